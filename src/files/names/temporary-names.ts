// The names under which unfinished files stand. See docs/stored-formats.md.
import { shortHash, SHORT_HASH_PATTERN } from '../../stored/short-hash';

const HASH: string = `(${SHORT_HASH_PATTERN})`;
const DOWNLOAD: RegExp = new RegExp(`^\\.wpd1-${HASH}-${HASH}-(\\d+)\\.part$`);
const UPLOAD: RegExp = new RegExp(`^wpd1-(?:part|old)-${HASH}-(.*)`, 's');

export const LONGEST_NAME_BYTES = 255;
/** With the prefix, this many characters of any script fit in 255 bytes. */
const KEPT_CHARACTERS = 56;

interface PartName {
  nameHash: string;
  /** Of the file on the device, so that a changed file is not resumed. */
  fingerprint: string;
  pid: number;
}

export function downloadName({ nameHash, fingerprint, pid }: PartName): string {
  return `.wpd1-${nameHash}-${fingerprint}-${pid}.part`;
}

export function parseDownloadName(name: string): PartName | undefined {
  const [, nameHash, fingerprint, pid] = DOWNLOAD.exec(name) ?? [];
  return nameHash && fingerprint ? { nameHash, fingerprint, pid: Number(pid) } : undefined;
}

/** It ends as the real name does: devices go by the extension, and should refuse a bad name before the data is sent. */
export function uploadName(name: string): string {
  return `wpd1-part-${shortHash(name)}-${[...name].slice(-KEPT_CHARACTERS).join('')}`;
}

/** The old file, while a new one takes its place. Where the whole name fits, a later run can put it back unaided. */
export function asideName(name: string): string {
  const whole = `wpd1-old-${shortHash(name)}-${name}`;
  return Buffer.byteLength(whole) <= LONGEST_NAME_BYTES ? whole : uploadName(name).replace('part', 'old');
}

export function isAsideName(name: string): boolean {
  return name.startsWith('wpd1-old-') && UPLOAD.test(name);
}

/** The name that an upload or an old file stands in for, unless it had to be cut. */
export function realNameIn(name: string): string | undefined {
  const [, hash, rest = ''] = UPLOAD.exec(name) ?? [];
  return hash === shortHash(rest) ? rest : undefined;
}

/** The hash of the name that an unfinished file is meant to get; undefined for any other file. */
export function unfinishedFor(name: string): string | undefined {
  return name.includes('wpd1-') ? (DOWNLOAD.exec(name) ?? UPLOAD.exec(name))?.[1] : undefined;
}

/** Killed just as an upload begins, Android goes on listing an empty file. That is no proof of a finished replacement. */
export function mayBeGhost(file: { size: number | null } | undefined): boolean {
  return file?.size === 0;
}

/** For an object that is halfway through a rename or a move. It is no unfinished name, so nothing ever clears it away. */
export function detourName(path: string, name: string): string {
  return `${shortHash(path)}-${[...name].slice(-KEPT_CHARACTERS).join('')}`;
}
