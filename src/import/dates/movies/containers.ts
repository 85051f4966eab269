// Reads the creation time from the headers of Matroska, ASF and MXF files.
import { headerAt, type Findings } from '../capture';
import type { FileWindow } from '../file-window';
import { wallFromFields } from '../metadata/date-text';

const MOST_ELEMENTS = 500;
/** The way to Matroska's date: Segment, Info, DateUTC. */
const MATROSKA_PATH: number[] = [0x18538067, 0x1549a966, 0x4461];
const ASF_FILE_PROPERTIES = 'a1dcab8c47a9cf118ee400c00c205365';
/** The keys of MXF's material package and source package, and their field for the time of creation. */
const MXF_PACKAGE: RegExp = /^060e2b34025301010d01010101013[67]00$/;
const MXF_CREATION_DATE = 0x4405;

/** The leading zeros of a Matroska number's first byte give its length. */
function lengthAt(parent: FileWindow, at: number): number {
  return Math.clz32(parent.uint(at, 1)) - 23;
}

function matroskaElement(parent: FileWindow | undefined, wanted: number): FileWindow | undefined {
  for (let at = 0, left = MOST_ELEMENTS; parent && at < parent.size && left > 0; left--) {
    const sizeAt = at + lengthAt(parent, at);
    const length = lengthAt(parent, sizeAt);
    const size =
      (parent.uint(sizeAt, 1) & (0xff >> length)) * 256 ** (length - 1) + parent.uint(sizeAt + 1, length - 1);
    // A recorder that does not know the size yet sets all its bits.
    const isOpen = size >= 2 ** (7 * length) - 1;
    if (parent.uint(at, sizeAt - at) === wanted) return parent.part(sizeAt + length, isOpen ? Infinity : size);
    at = sizeAt + length + size;
  }
  return undefined;
}

/** MKV and WebM count nanoseconds from 2001, and some writers leave that at zero. */
export function readMatroska(file: FileWindow): Findings {
  const nanoseconds = MATROSKA_PATH.reduce<FileWindow | undefined>(matroskaElement, file)?.uint(0, 8);
  return nanoseconds ? { header: headerAt(Date.UTC(2001, 0) + Math.round(nanoseconds / 1e6), 'utc') } : {};
}

/** WMV counts tenths of a microsecond from 1601. */
export function readAsf(file: FileWindow): Findings {
  for (let at = 30, left = MOST_ELEMENTS; left > 0; at += file.uint(at + 16, 8, true), left--)
    if (file.read(at, 16).toString('hex') === ASF_FILE_PROPERTIES)
      return { header: headerAt(Date.UTC(1601, 0) + Math.round(file.uint(at + 48, 8, true) / 1e4)) };
  return {};
}

function mxfCreationTime(fields: FileWindow): number | undefined {
  for (let at = 0, left = MOST_ELEMENTS; at < fields.size && left > 0; at += 4 + fields.uint(at + 2, 2), left--)
    if (fields.uint(at, 2) === MXF_CREATION_DATE)
      return wallFromFields([fields.uint(at + 4, 2), ...fields.read(at + 6, 5)])?.wall;
  return undefined;
}

/** Each element has a key of 16 bytes, a length and a value. */
export function readMxf(file: FileWindow): Findings {
  for (let at = 0, left = MOST_ELEMENTS; at < file.size && left > 0; left--) {
    const first = file.uint(at + 16, 1);
    const length = first < 0x80 ? 0 : Math.min(first & 0x7f, 8);
    const value = file.part(at + 17 + length, length === 0 ? first : file.uint(at + 17, length));
    const time = MXF_PACKAGE.test(file.read(at, 16).toString('hex')) ? mxfCreationTime(value) : undefined;
    if (time !== undefined) return { header: headerAt(time) };
    at += 17 + length + value.size;
  }
  return {};
}
