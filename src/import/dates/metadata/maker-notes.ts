// Finds the body's serial number in a maker's note, where cameras put it before Exif had a field for it.
import type { Findings } from '../capture';
import type { FileWindow } from '../file-window';
import { wallFromFields } from './date-text';
import { TiffDirectory } from './tiff-directory';

const MAKER_NOTE = 0x927c;

interface Note {
  bytes: FileWindow;
  model: string;
  /** The directory at this offset in the note, whose own offsets count from the start of the Exif block. */
  inExif(offset: number): TiffDirectory;
  /** The same, where they count from the start of the note. */
  inNote(offset: number): TiffDirectory;
}

interface Maker {
  /** Is matched against the note's first bytes, a line end, and the Make field. */
  pattern: RegExp;
  read(note: Note): Findings;
}

const serialAt = (directory: TiffDirectory | undefined, ...tags: number[]): Findings => ({
  serial: tags.map((tag) => directory?.text(tag)).find(Boolean),
});

const olympus = (directory: TiffDirectory): Findings => ({
  serial: directory.child(0x2010)?.text(0x0101) ?? serialAt(directory, 0x0404, 0x101a).serial,
});

/** The number on the body has ten digits. Some files have only the internal one. */
function canon(directory: TiffDirectory): Findings {
  return { serial: directory.long(0x000c)?.toString().padStart(10, '0') ?? directory.text(0x0096) };
}

function nikon({ bytes }: Note): Findings {
  return { serial: serialAt(TiffDirectory.first(bytes.part(10)), 0x001d, 0x00a0).serial?.replace(/^NO= */, '') };
}

/** Zeros may come before the number, and stray bytes after it. */
function panasonic(note: Note): Findings {
  return { serial: /\w+/.exec(note.inExif(12).value(0x0025)?.latin1(0, 16) ?? '')?.[0] };
}

/** Older bodies have only an internal number, the fifth of a list. */
function pentax(directory: TiffDirectory): Findings {
  return {
    serial: directory.text(0x0229) ?? directory.value(0x0215)?.uint(16, 4, directory.isLittleEndian).toString(),
  };
}

/** Where a body's internal number stands in the field 0x9050. It is not guessed for other models. */
const SONY_PLACES: [models: RegExp, offset: number, length: number][] = [
  [/^ILCE-(7|7R|7S|7M2|3000|3500|5000|5100|6000|QX1)$/, 0x7c, 4],
  [/^(ILCE-(6[13456]00A?|7C|7M[34]|7RM[2-5]A?|7SM[23]|9|9M2)|ILCA-99M2|ILME-FX3|ZV-E10)$/, 0x88, 6],
  [/^ILCE-1$/, 0x8a, 6],
  [/^(ILCE-(6700|7CM2|7CR)|ZV-E1)$/, 0x38, 6],
];

/** Sony stores each byte below 249 as its cube, modulo 249. */
function decodeSony(stored: number): number {
  for (let byte = 0; byte < 249; byte++) if (byte ** 3 % 249 === stored) return byte;
  return stored;
}

function sony(directory: TiffDirectory, model: string): Findings {
  const [, offset = 0, length = 0] = SONY_PLACES.find(([models]) => models.test(model)) ?? [];
  const internal = Buffer.from([...(directory.value(0x9050)?.read(offset, length) ?? [])].map(decodeSony));
  // The number on the body is stored with its pairs of digits in reverse order.
  const onBody = directory
    .text(0x2031)
    ?.replace(/^(\d\d)(\d\d)(\d\d)(\d\d)/, '$4$3$2$1')
    .replace(/^0/, '');
  return { serial: onBody ?? internal.toString('hex') };
}

/** These trail cameras write no date into Exif itself. */
function reconyx({ bytes }: Note): Findings {
  const words = [16, 14, 15, 13, 12, 11].map((index) => bytes.uint(2 * index, 2, true));
  return { taken: wallFromFields(words), serial: bytes.read(42, 30).toString('utf16le').replace(/\0.*/s, '') };
}

const MAKERS: Maker[] = [
  { pattern: /^Nikon\0/, read: nikon },
  { pattern: /^OLYMPUS\0/, read: (note) => olympus(note.inNote(12)) },
  { pattern: /^OM SYSTEM\0/, read: (note) => olympus(note.inNote(16)) },
  { pattern: /^OLYMP\0/, read: (note) => olympus(note.inExif(8)) },
  { pattern: /^Panasonic\0/, read: panasonic },
  { pattern: /^FUJIFILM/, read: (note) => serialAt(note.inNote(note.bytes.uint(8, 4, true)), 0x0010) },
  { pattern: /^AOC\0/, read: (note) => pentax(note.inExif(6)) },
  { pattern: /^PENTAX \0/, read: (note) => pentax(note.inNote(10)) },
  { pattern: /^(SIGMA|FOVEON)\0/, read: (note) => serialAt(note.inExif(10), 0x0002) },
  { pattern: /^SONY (DSC|CAM) /, read: (note) => sony(note.inExif(12), note.model) },
  { pattern: /\nSONY$/, read: (note) => sony(note.inExif(0), note.model) },
  { pattern: /\nCanon$/, read: (note) => canon(note.inExif(0)) },
  { pattern: /^.\xf1.*\n(RECONYX)?$/is, read: reconyx },
];

/** A note keeps its byte order when an editor changes that of the Exif block. The number of its entries shows which it is. */
function directoryAt(base: FileWindow, offset: number): TiffDirectory {
  return new TiffDirectory(base, offset, base.uint(offset, 2, true) < base.uint(offset, 2));
}

export function readMakerNote(exif: TiffDirectory, make: string = '', model: string = ''): Findings | undefined {
  const bytes = exif.value(MAKER_NOTE);
  if (!bytes) return undefined;
  const marks = `${bytes.latin1(0, 12)}\n${make}`;
  return MAKERS.find(({ pattern }) => pattern.test(marks))?.read({
    bytes,
    model,
    inExif: (offset) => directoryAt(exif.base, (exif.long(MAKER_NOTE) ?? 0) + offset),
    inNote: (offset) => directoryAt(bytes, offset),
  });
}
