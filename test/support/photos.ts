// Photos that hold thumbnails and previews, laid out as cameras lay them out.
import { mosaicJpeg, type Colour } from '../../src/drivers/virtual/demo/jpeg';
import { box } from './media';

const u16 = (value: number) => Buffer.from([value >> 8, value & 255]);
const u32 = (value: number) => Buffer.concat([u16(value >>> 16), u16(value & 0xffff)]);
const bytes = (...parts: (Buffer | string)[]) =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part)));
const segment = (marker: number, body: Buffer) => bytes(Buffer.from([0xff, marker]), u16(body.length + 2), body);

/** From a place in the stored picture to the place where each orientation shows it. */
const SHOWN_AT: Record<number, (x: number, y: number) => number[]> = {
  1: (x, y) => [x, y],
  2: (x, y) => [1 - x, y],
  3: (x, y) => [1 - x, 1 - y],
  4: (x, y) => [x, 1 - y],
  5: (x, y) => [y, x],
  6: (x, y) => [1 - y, x],
  7: (x, y) => [1 - y, 1 - x],
  8: (x, y) => [y, 1 - x],
};

/** Under `orientation` it shows blue above green, and red in the top left corner. It is padded to `length` bytes. */
export function picture(width: number, height: number, { orientation = 1, length = 0 } = {}) {
  const jpeg = mosaicJpeg(width / 8, height / 8, (storedX, storedY): Colour => {
    const [x, y] = SHOWN_AT[orientation](storedX, storedY);
    return y > 0.6 ? [40, 140, 60] : x < 0.3 && y < 0.3 ? [230, 40, 40] : [90, 160, 240];
  });
  // Any number of fill bytes may stand before a marker.
  return bytes(jpeg.subarray(0, -2), Buffer.alloc(Math.max(0, length - jpeg.length), 0xff), jpeg.subarray(-2));
}

/** A tag holds a number, bytes, directories, or the offset of bytes. */
type Value = number | Buffer | Tags[] | { at: Buffer };
type Tags = Record<number, Value>;

/** A chain of directories, each followed by its data. Offsets count from the start of `header`. */
export function tiff(chain: Tags[], header = 'II*\0', { hasPointer = true } = {}) {
  const isLittleEndian = !header.startsWith('MM');
  const ordered = (number: Buffer) => (isLittleEndian ? number.reverse() : number);
  const parts: Buffer[] = [];
  let size = 0;
  const add = (part: Buffer) => (parts.push(part), (size += part.length) - part.length);
  const entryOf = (value: Value) => {
    if (typeof value === 'number') return [value < 0x10000 ? 3 : 4, 1, value];
    if (Buffer.isBuffer(value)) return [7, value.length, add(value)];
    if (!Array.isArray(value)) return [4, 1, add(value.at)];
    const offsets = value.map((tags) => addChain([tags]));
    return [4, value.length, value.length === 1 ? offsets[0] : add(bytes(...offsets.map((at) => ordered(u32(at)))))];
  };
  const addChain = ([tags, ...rest]: Tags[]) => {
    const entries = Object.entries(tags);
    const directory = Buffer.alloc(6 + 12 * entries.length);
    const offset = add(directory);
    const fields = entries.flatMap(([tag, value]) => {
      const [type, count, number] = entryOf(value);
      return [u16(Number(tag)), u16(type), u32(count), ...(type === 3 ? [u16(number), u16(0)] : [u32(number)])];
    });
    bytes(...[u16(entries.length), ...fields, u32(rest.length > 0 ? addChain(rest) : 0)].map(ordered)).copy(directory);
    return offset;
  };
  add(bytes(header, hasPointer ? ordered(u32(header.length + 4)) : ''));
  addChain(chain);
  return Buffer.concat(parts);
}

const pointsTo = (jpeg: Buffer): Tags => ({ 0x103: 6, 0x201: { at: jpeg }, 0x202: jpeg.length });
const strip = (data: Buffer, more: Tags): Tags => ({ 0x111: { at: data }, 0x117: data.length, ...more });

/** As a phone's: a maker note of 40 kB stands between the first directory and the thumbnail. */
function exifBlock(orientation: number, thumbnail: Buffer | null, size: Tags = {}) {
  const first = { 0x112: orientation, 0x8769: [{ 0x927c: Buffer.alloc(40_000), ...size }] };
  return bytes('Exif\0\0', tiff([first, ...(thumbnail ? [pointsTo(thumbnail)] : [])], 'MM\0*'));
}

const withSegment = (jpeg: Buffer, exif: Buffer) => bytes(jpeg.subarray(0, 2), segment(0xe1, exif), jpeg.subarray(2));

/** A JPEG of `length` bytes that browsers can show. Its Exif thumbnail has 160 by 120 pixels and 15 kB; null leaves it out. */
export function photo({
  orientation = 1,
  length = 3_000_000,
  width = 640,
  height = 480,
  thumbnail = picture(160, 120, { orientation, length: 15_000 }) as Buffer | null,
} = {}) {
  const exif = exifBlock(orientation, thumbnail, { 0xa002: width, 0xa003: height });
  return withSegment(picture(width, height, { orientation, length: length - exif.length - 4 }), exif);
}

interface Contents {
  orientation: number;
  small: Buffer;
  large: Buffer;
}

/** Sensor data, which CR2 and DNG store as a lossless JPEG. It is longer than the previews. */
const sensor = ({ large }: Contents) =>
  bytes('\xff\xd8', segment(0xc3, bytes('\x0e', u16(600), u16(800), '\x01\x01\x11\0')), Buffer.alloc(2 * large.length));
const made = (make: string, { orientation }: Contents): Tags => ({ 0x10f: bytes(make, '\0'), 0x112: orientation });
const withThumbnail = ({ orientation, small, large }: Contents) => withSegment(large, exifBlock(orientation, small));

function cr3(contents: Contents) {
  const { small, large } = contents;
  const uuid = (id: string, ...parts: Buffer[]) => box('uuid', Buffer.from(id, 'hex'), ...parts);
  const thumbnail = box('THMB', u32(0), u16(160), u16(120), u32(small.length), u32(0), small);
  const preview = box('PRVW', u32(0), u16(1), u16(640), u16(480), u16(1), u32(large.length), large);
  return bytes(
    box('ftyp', 'crx ', u32(1), 'crx isom'),
    box('moov', uuid('85c0b687820f11e08111f4ce462b6a48', box('CMT1', tiff([made('Canon', contents)])), thumbnail)),
    uuid('eaf42b5e1c984b88b9fbb7dc406e4d16', u32(0), u32(1), preview),
    box('mdat', sensor(contents)),
  );
}

function heic({ orientation, small, large }: Contents) {
  const items = Object.entries({ Exif: bytes(u32(6), exifBlock(orientation, small)), jpeg: large });
  const front = (start: number) => {
    const types = items.map(([type], index) => box('infe', u32(2 << 24), u16(index + 1), u16(0), type, '\0'));
    const places = items.map(([, { length }], index) =>
      bytes(u16(index + 1), u32(0), u16(1), u32((start += length) - length), u32(length)),
    );
    const tables = [box('iinf', u32(0), u16(2), ...types), box('iloc', u32(1 << 24), '\x44\0', u16(2), ...places)];
    const handler = box('hdlr', Buffer.alloc(8), 'pict', Buffer.alloc(13));
    return bytes(box('ftyp', 'heic', u32(0), 'mif1heic'), box('meta', u32(0), handler, ...tables));
  };
  return bytes(front(front(0).length + 8), box('mdat', ...items.map(([, data]) => data)));
}

function raf(contents: Contents) {
  const jpeg = withThumbnail(contents);
  const header = bytes('FUJIFILMCCD-RAW 0201FF000000'.padEnd(60, '\0'), '0100'.padEnd(24, '\0'));
  return bytes(header, u32(148), u32(jpeg.length), Buffer.alloc(56), jpeg, sensor(contents));
}

const FORMATS = {
  cr2: (it) =>
    tiff([strip(it.large, { ...made('Canon', it), 0x103: 6 }), pointsTo(it.small), strip(sensor(it), { 0x103: 6 })]),
  nef: (it) => {
    const note = bytes('Nikon\0\x02\x10\0\0', tiff([{ 0x11: [pointsTo(it.small)] }], 'MM\0*'));
    const pictures = [pointsTo(it.large), strip(sensor(it), { 0x103: 34713 })];
    return tiff([{ ...made('NIKON CORPORATION', it), 0x14a: pictures, 0x8769: [{ 0x927c: note }] }], 'MM\0*');
  },
  arw: (it) => tiff([{ ...made('SONY', it), ...pointsTo(it.large) }, pointsTo(it.small)]),
  dng: (it) => {
    const preview = (jpeg: Buffer) => strip(jpeg, { 0xfe: 1, 0x103: 7, 0x106: 6 });
    const pictures = [preview(it.large), strip(sensor(it), { 0xfe: 0, 0x103: 7, 0x106: 32803 })];
    return tiff([{ ...made('Google', it), ...preview(it.small), 0x14a: pictures, 0xc612: 0x401 }]);
  },
  orf: (it) => {
    const tags = { 0x100: it.small, 0x2020: [{ 0x100: 1, 0x101: { at: it.large }, 0x102: it.large.length }] };
    const note = tiff([tags], 'OLYMPUS\0II\x03\0', { hasPointer: false });
    return tiff([{ ...made('OLYMPUS IMAGING CORP.', it), 0x8769: [{ 0x927c: note }] }], 'IIRO');
  },
  rw2: (it) => tiff([{ 0x2e: withThumbnail(it), ...made('Panasonic', it) }], 'IIU\0'),
  pef: (it) =>
    tiff([strip(sensor(it), { ...made('PENTAX', it), 0x103: 65535 }), pointsTo(it.small), pointsTo(it.large)], 'MM\0*'),
  cr3,
  raf,
  heic,
} satisfies Record<string, (contents: Contents) => Buffer>;

export const PREVIEW_FORMATS = Object.keys(FORMATS) as (keyof typeof FORMATS)[];

/** A RAW or HEIC file with a thumbnail of 160 by 120 pixels and a preview of 640 by 480. */
export function withPreviews(
  format: keyof typeof FORMATS,
  {
    orientation = 1,
    small = picture(160, 120, { orientation }),
    large = picture(640, 480, { orientation, length: 100_000 }),
  }: Partial<Contents> = {},
) {
  return FORMATS[format]({ orientation, small, large });
}
