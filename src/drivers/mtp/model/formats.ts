// MTP's format codes as WPD's formats and content types.
import { FILE_TYPES, fileTypeOf, GENERIC_FILE } from '../../../protocol/formats';
import { guidDigits, guidFromDigits, type Guid } from '../../../protocol/names';
import { Format } from '../wire/codes';

/** WPD's format is the MTP code followed by this. */
const SUFFIX = '0000-AE6C-4804-98BA-C57B46965FE7';
/** The one format with a GUID of its own. */
const M4A: number = 0xb215;

const RANGES: [first: number, last: number, contentType: Guid][] = [
  [Format.Association, Format.Association, 'WPD_CONTENT_TYPE_FOLDER'],
  [0x3800, 0x38ff, 'WPD_CONTENT_TYPE_IMAGE'],
  [0xb900, 0xb97f, 'WPD_CONTENT_TYPE_AUDIO'],
  [0xb980, 0xb9ff, 'WPD_CONTENT_TYPE_VIDEO'],
  [0xba03, 0xba03, 'WPD_CONTENT_TYPE_AUDIO_ALBUM'],
  [0xba05, 0xba05, 'WPD_CONTENT_TYPE_PLAYLIST'],
  [0xba09, 0xba09, 'WPD_CONTENT_TYPE_PLAYLIST'],
  [0xba80, 0xba8f, 'WPD_CONTENT_TYPE_DOCUMENT'],
  [0xbb81, 0xbb83, 'WPD_CONTENT_TYPE_CONTACT'],
];

const guids: Map<number, Guid> = new Map([[M4A, 'WPD_OBJECT_FORMAT_M4A']]);

export function formatGuid(code: number): Guid {
  const guid = guids.get(code) ?? guidFromDigits(`${code.toString(16).padStart(4, '0')}${SUFFIX}`);
  guids.set(code, guid);
  return guid;
}

export function formatCode(guid: Guid): number | undefined {
  if (guid === 'WPD_OBJECT_FORMAT_M4A') return M4A;
  const digits = guidDigits(guid) as string | undefined;
  return digits?.endsWith(SUFFIX) ? parseInt(digits.slice(0, 4), 16) : undefined;
}

export function contentTypeOfFormat(code: number): Guid {
  if (code === Format.Undefined) return GENERIC_FILE.contentType;
  const ranged = RANGES.find(([first, last]) => code >= first && code <= last)?.[2];
  const guid = formatGuid(code);
  return ranged ?? ([...FILE_TYPES.values()].find(({ format }) => format === guid) ?? GENERIC_FILE).contentType;
}

/** Devices call most files "undefined", so the extension has its say. */
export function contentTypeOfObject(code: number, name: string): Guid {
  const byName = code === Format.Association ? GENERIC_FILE : fileTypeOf(name);
  return byName === GENERIC_FILE ? contentTypeOfFormat(code) : byName.contentType;
}
