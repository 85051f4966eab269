// Makes a name into one that is safe in a local folder, or on any device.
import { statfsSync } from 'node:fs';
import { splitExtension } from '../../protocol/formats';
import { shortHash } from '../../stored/short-hash';
import { LONGEST_NAME_BYTES, unfinishedFor } from './temporary-names';

const LONGEST_EXTENSION = 16;
/** MTP counts a name's characters, and the null after them, in one byte. */
const LONGEST_MTP_NAME = 254;

/** Linux's numbers for FAT, exFAT, NTFS (two drivers), CIFS, SMB2 and 9P, which is how WSL reaches Windows disks. */
const WINDOWS_FILE_SYSTEMS: number[] = [0x4d44, 0x2011bab0, 0x5346544e, 0x7366746e, 0xff534d42, 0xfe534d42, 0x01021997];

export interface NameRules {
  windows: boolean;
  foldsCase: boolean;
}

export function localNameRules(folder: string): NameRules {
  const windows =
    process.platform === 'win32' ||
    (process.platform === 'linux' && WINDOWS_FILE_SYSTEMS.includes(statfsSync(folder).type >>> 0));
  return { windows, foldsCase: windows || process.platform === 'darwin' };
}

/** Puts `mark` before the extension, and cuts the name to a length that every disk takes. */
function withEnding(name: string, mark: string): string {
  const [stem, extension] = splitExtension(name);
  const isExtension = extension.length <= LONGEST_EXTENSION;
  const ending = mark + (isExtension ? extension : '');
  return cutTo(isExtension ? stem : name, LONGEST_NAME_BYTES - Buffer.byteLength(ending)) + ending;
}

/** `a~1f3c9e20.jpg`. */
export function withSuffix(name: string, distinction: string): string {
  return withEnding(name, `~${shortHash(distinction).slice(0, 8)}`);
}

export function cutTo(text: string, bytes: number): string {
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read);
}

export function safeName(name: string, { windows }: NameRules): string {
  let safe = name.replace(/[/\p{Cc}\p{Cs}]/gu, '_');
  if (windows) {
    safe = safe
      .replace(/[<>:"\\|?*]/g, '_')
      .replace(/[. ]$/, '_')
      .replace(/^(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)/i, '_$&');
  }
  if (/^\.{0,2}$/.test(safe) || unfinishedFor(safe)) safe = `_${safe.replaceAll('.', '_')}`;
  return safe.length > LONGEST_NAME_BYTES / 3 && Buffer.byteLength(safe) > LONGEST_NAME_BYTES
    ? withSuffix(safe, name)
    : safe;
}

/** Devices store on FAT and exFAT, or keep to their rules, which are those of Windows. */
export function nameForDevices(name: string): string {
  const safe = safeName(name, { windows: true, foldsCase: true });
  if (safe.length <= LONGEST_MTP_NAME) return safe;
  const [stem, extension] = splitExtension(safe);
  return withSuffix(stem.slice(0, LONGEST_MTP_NAME / 2) + extension.slice(0, LONGEST_EXTENSION), name);
}

/** `a.jpg`, then `a-2.jpg` and so on. */
export function numberedName(name: string, number: number): string {
  return number === 1 ? name : withEnding(name, `-${number}`);
}
