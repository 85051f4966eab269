// The smallest file of each format that states 31 May 2024, 23:29:05.
import { brotliCompressSync, deflateSync } from 'node:zlib';
import { box, clip } from './media';

export const STATED = '2024-05-31T23:29:05';
const EXIF_DATE = '2024:05:31 23:29:05';
const TIME = Date.parse(`${STATED}Z`);

type Part = Buffer | string | number[];
export const bytes = (...parts: Part[]) =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : Buffer.from(part))));
const hex = (digits: string) => Buffer.from(digits, 'hex');
const zeros = (length: number) => Buffer.alloc(length);
const big = (value: number | bigint, length = 4) => hex(value.toString(16).padStart(2 * length, '0'));
const little = (value: number | bigint, length = 4) => big(value, length).reverse();

/** A function is given the offset at which its bytes will lie. */
type Field = string | number | Buffer | { [tag: number]: Field } | ((offset: number) => Buffer);

/** A big-endian TIFF directory that will lie at `offset`, followed by its values. */
function directory(fields: Record<number, Field>, offset: number): Buffer {
  const entries = Object.entries(fields);
  let values = zeros(0);
  const table = entries.map(([tag, value]) => {
    const at = offset + 6 + 12 * entries.length + values.length;
    const head = (type: number, count: number) => bytes(big(Number(tag), 2), big(type, 2), big(count));
    if (typeof value === 'number') return bytes(head(4, 1), big(value));
    const isDirectory = typeof value === 'object' && !Buffer.isBuffer(value);
    const data = isDirectory ? directory(value, at) : typeof value === 'function' ? value(at) : bytes(value, '\0');
    values = bytes(values, data, zeros(data.length % 2));
    return bytes(isDirectory ? head(4, 1) : head(typeof value === 'string' ? 2 : 7, data.length), big(at));
  });
  return bytes(big(entries.length, 2), ...table, big(0), values);
}

const tiff = (fields: Record<number, Field>) => bytes('MM\0*', big(8), directory(fields, 8));
const exif = (more: Record<number, Field> = {}, make = 'Test', model = 'Test camera') =>
  tiff({ 0x010f: make, 0x0110: model, 0x8769: { 0x9003: EXIF_DATE, ...more } });
const segment = (marker: number, ...parts: Part[]) =>
  bytes([0xff, marker], big(bytes(...parts).length + 2, 2), ...parts);
const jpegOf = (...segments: Buffer[]) => bytes('\xff\xd8', ...segments, segment(0xda, zeros(10)), '\xff\xd9');
const exifJpeg = (block = exif()) => jpegOf(segment(0xe1, 'Exif\0\0', block));
const IPTC = bytes('\x1c\x02\x37\0\x0820240531', '\x1c\x02\x3c\0\x0b232905+0200');
const resource = (id: number, body: Buffer) =>
  bytes('8BIM', big(id, 2), '\0\0', big(body.length), body, zeros(body.length % 2));
const XMP = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmp:CreateDate="${STATED}"/></rdf:RDF></x:xmpmeta>`;

/** Nothing that reads these files checks a chunk's CRC. */
const pngChunk = (type: string, ...parts: Part[]) => bytes(big(bytes(...parts).length), type, ...parts, zeros(4));
export const png = (type: string, ...parts: Part[]) =>
  bytes(
    '\x89PNG\r\n\x1a\n',
    pngChunk('IHDR', big(1), big(1), [8, 0, 0, 0, 0]),
    pngChunk('IDAT', deflateSync(zeros(2))),
    pngChunk(type, ...parts),
    pngChunk('IEND'),
  );

const chunk = (type: string, ...parts: Part[]) => {
  const body = bytes(...parts);
  return bytes(type, little(body.length), body, zeros(body.length % 2));
};
const avi = (...chunks: Buffer[]) => chunk('RIFF', 'AVI ', ...chunks, chunk('LIST', 'movi'));

/** Laid out like a Samsung motion photo: the picture's data with Exif at its end, then `meta`, then a video. */
export function heic(pictureBytes = 16, videoBytes = 16) {
  const type = box('ftyp', 'heic', big(0), 'mif1heic');
  const item = bytes(big(6), 'Exif\0\0', exif());
  const meta = box(
    'meta',
    big(0),
    box('hdlr', zeros(8), 'pict', zeros(13)),
    box('iinf', big(0), big(1, 2), box('infe', big(2 << 24), big(7, 2), big(0, 2), 'Exif\0')),
    box(
      'iloc',
      bytes(
        [1, 0, 0, 0, 0x44, 0],
        big(1, 2),
        big(7, 2),
        zeros(4),
        big(1, 2),
        big(type.length + 8 + pictureBytes),
        big(item.length),
      ),
    ),
  );
  return bytes(type, box('mdat', zeros(pictureBytes), item), meta, box('mpvd', zeros(videoBytes)));
}

/** The camcorder's fields begin in one packet and end in the next, and the last of them holds an escape byte. */
function avchd() {
  const packet = (id: number, isFirst: boolean, body: Buffer) =>
    bytes(zeros(4), 'G', big(id | (isFirst ? 0x4000 : 0), 2), [0x10], body, Buffer.alloc(184 - body.length, 0xff));
  const fields = bytes(
    hex('17ee8c60f84d11d98cd60800200c9a66'),
    'MDPM',
    hex('03' + '1804202405' + '1931232905' + '7000000301ff'),
  );
  const video = bytes(
    hex('000001e00000800000'),
    hex('0000000109'),
    Buffer.alloc(140, 0xf0),
    hex('000000010605'),
    [fields.length - 1],
    fields,
    hex('800000000109f0'),
  );
  return bytes(
    packet(0, true, hex('0000b00d0000c100000001e10000000000')),
    packet(0x100, true, hex('0002b0120001c10000f011f0001bf011f00000000000')),
    packet(0x1011, true, video.subarray(0, 184)),
    packet(0x1011, false, video.subarray(184)),
    packet(0x1fff, false, zeros(0)),
  );
}

function dv() {
  const frame = Buffer.alloc(12_000, 0xff);
  hex('1f07003f').copy(frame);
  hex('3f0700').copy(frame, 80);
  for (const block of [3, 4, 5]) hex('5f0700').copy(frame, 80 * block);
  hex('62fff1e524' + '63ff85a9e3').copy(frame, 5 * 80 + 3);
  return frame;
}

function crw() {
  const heap = (tag: number, value: Buffer) =>
    bytes(value, little(1, 2), little(tag, 2), little(value.length), little(0), little(value.length));
  return bytes(
    'II',
    little(26),
    'HEAPCCDR',
    zeros(12),
    heap(0x300a, heap(0x180e, bytes(little(TIME / 1000), zeros(8)))),
  );
}

function x3f() {
  const words = Buffer.from(`TIME\0${TIME / 1000}\0`, 'utf16le');
  const properties = bytes(
    'SECp',
    little(0x20000),
    little(1),
    zeros(8),
    little(words.length / 2),
    little(0),
    little(5),
    words,
  );
  const head = bytes('FOVb', little(0x20000), zeros(252));
  const list = bytes('SECd', little(0x20000), little(1), little(head.length), little(properties.length), 'PROP');
  return bytes(head, properties, list, little(head.length + properties.length));
}

const element = (id: string, ...parts: Part[]) => bytes(hex(id), [0x80 | bytes(...parts).length], ...parts);
const mxfElement = (key: string, value: Buffer) => bytes(hex(`060e2b34${key}`), [0x83], big(value.length, 3), value);

export const SONY_XML = `<?xml version="1.0" encoding="UTF-8"?>
<NonRealTimeMeta><CreationDate value="${STATED}-07:00"/><Device manufacturer="Sony" modelName="ILCE-7M3" serialNo="5012345"/></NonRealTimeMeta>`;

export const DATED_FILES: Record<string, Buffer> = {
  'exif.jpg': exifJpeg(),
  'late-exif.jpg': jpegOf(...Array(3).fill(segment(0xe2, zeros(60_000))), segment(0xe1, 'Exif\0\0', exif())),
  'iptc.jpg': jpegOf(segment(0xed, 'Photoshop 3.0\0', resource(0x0404, IPTC))),
  'xmp.jpg': jpegOf(segment(0xe1, 'http://ns.adobe.com/xap/1.0/\0', XMP)),
  'iptc.tif': tiff({ 0x83bb: IPTC }),
  'rfc1123.png': png('tEXt', 'Creation Time\0Fri, 31 May 2024 23:29:05 +0200'),
  'xmp.png': png('iTXt', 'XML:com.adobe.xmp\0\x01\0\0\0', deflateSync(XMP)),
  'profile.png': png(
    'zTXt',
    'Raw profile type exif\0\0',
    deflateSync(`\nexif\n  ${exif().length}\n${exif().toString('hex')}\n`),
  ),
  'a.webp': chunk('RIFF', 'WEBP', chunk('VP8X', zeros(10)), chunk('EXIF', exif())),
  'a.heic': heic(),
  'a.jxl': bytes(
    box('JXL ', '\r\n\x87\n'),
    box('ftyp', 'jxl ', big(0), 'jxl '),
    box('brob', 'Exif', brotliCompressSync(bytes(big(0), exif()))),
  ),
  'a.jp2': bytes(
    box('jP  ', '\r\n\x87\n'),
    box('ftyp', 'jp2 ', big(0), 'jp2 '),
    box('uuid', 'JpgTiffExif->JP2', exif()),
  ),
  'a.psd': bytes('8BPS\0\x01', zeros(24), big(resource(0x0422, exif()).length), resource(0x0422, exif()), zeros(8)),
  'a.raf': bytes(
    'FUJIFILMCCD-RAW 0201',
    zeros(40),
    '0100',
    zeros(20),
    big(148),
    big(exifJpeg().length),
    zeros(56),
    exifJpeg(),
  ),
  'a.mrw': bytes('\0MRM', big(exif().length + 8), '\0TTW', big(exif().length), exif()),
  'a.crw': crw(),
  'a.x3f': x3f(),
  'idit.avi': avi(chunk('LIST', 'hdrl', chunk('IDIT', 'FRI MAY 31 23:29:05 2024\n\0'))),
  'pentax.avi': avi(chunk('JUNK', 'PENTDigital Camera', zeros(113), EXIF_DATE, zeros(40))),
  'a.mts': avchd(),
  'a.dv': dv(),
  'a.moi': bytes('V6', big(256), big(2024, 2), [5, 31, 23, 29], big(5000, 2), zeros(242)),
  'day.mp4': clip('2025-01-02T03:04', { userData: [box('\xa9day', big(20, 2), big(0x55c4, 2), `${STATED}Z`)] }),
  'nikon.mov': clip('2025-01-02T03:04', {
    userData: [box('NCDT', box('NCTG', big(0x12), big(2, 2), big(20, 2), `${EXIF_DATE}\0`))],
  }),
  'trailer.jpg': bytes(
    jpegOf(),
    'AXS!\0\x01\0\x01',
    zeros(4),
    'IPTC',
    big(IPTC.length),
    big(jpegOf().length + 24),
    IPTC,
    'AXS!',
    big(jpegOf().length),
    zeros(4),
  ),
  'kyocera.raw': bytes(zeros(25), 'ARECOYK\0', bytes(EXIF_DATE, ' ').reverse(), zeros(120)),
  'a.pmp': bytes(zeros(8), big(124), zeros(64), [24, 5, 31, 23, 29, 5], zeros(42), jpegOf(segment(0xdb, zeros(65)))),
  'a.dpx': bytes('SDPX', zeros(132), '2024:05:31:23:29:05', zeros(2000)),
  'a.r3d': bytes(
    big(1024),
    'RED2',
    zeros(60),
    big(300, 2),
    '\0\x0d\x10\x2320240531\0',
    '\0\x0b\x10\x24232905\0',
    zeros(930),
  ),
  'a.mkv': bytes(
    element('1a45dfa3', element('4282', 'matroska')),
    element('18538067', element('1549a966', element('4461', big(BigInt(TIME - Date.UTC(2001, 0)) * 1_000_000n, 8)))),
  ),
  'a.wmv': bytes(
    ...[hex('3026b2758e66cf11a6d900aa0062ce6c'), little(134, 8), little(1), [1, 2]],
    ...[hex('a1dcab8c47a9cf118ee400c00c205365'), little(104, 8), zeros(24)],
    ...[little(BigInt(TIME - Date.UTC(1601, 0)) * 10_000n, 8), zeros(48)],
  ),
  'a.mxf': bytes(
    mxfElement('020501010d01020101020400', zeros(88)),
    mxfElement('025301010d01010101013600', bytes(hex('44050008'), big(2024, 2), [5, 31, 23, 29, 5, 0])),
  ),
};

const withNote = (make: string, note: (offset: number) => Buffer, model?: string) =>
  exifJpeg(exif({ 0x927c: note }, make, model));
const noteAfter = (mark: string, fields: Record<number, Field>) => (offset: number) =>
  bytes(mark, directory(fields, offset + mark.length));

export const SERIAL = '1234567890';
/** Each has that serial number where its maker puts it. */
export const FILES_WITH_SERIAL: Record<string, Buffer> = {
  'body.jpg': exifJpeg(exif({ 0xa431: SERIAL })),
  'a.dng': tiff({ 0xc62f: SERIAL }),
  'gopro.mp4': clip('2024-05-31T23:29', { userData: [box('GPMF', 'CASNc\x01\0\x0a', SERIAL, '\0\0')] }),
  'canon.jpg': withNote('Canon', noteAfter('', { 0x000c: Number(SERIAL) })),
  'nikon.jpg': withNote('NIKON', () => bytes('Nikon\0\x02\x10\0\0', tiff({ 0x001d: SERIAL }))),
  'olympus.jpg': withNote('OLYMPUS', () => bytes('OLYMPUS\0MM\x03\0', directory({ 0x2010: { 0x0101: SERIAL } }, 12))),
  'panasonic.jpg': withNote('Panasonic', noteAfter('Panasonic\0\0\0', { 0x0025: SERIAL })),
  'pentax.jpg': withNote('PENTAX', noteAfter('AOC\0MM', { 0x0229: SERIAL })),
  'sony.jpg': withNote('SONY', noteAfter('SONY DSC \0\0\0', { 0x2031: '7856341290' })),
};

/** Its internal serial number is `0000020304ff`. */
export const SONY_WITH_INTERNAL_SERIAL = withNote(
  'SONY',
  noteAfter('SONY DSC \0\0\0', { 0x9050: bytes(zeros(0x8a), [8, 27, 64, 255], zeros(600)) }),
  'ILCE-7M3',
);
