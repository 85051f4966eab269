import { dayText, twoDigits } from '../../../helpers/text';

const TAGS = { model: 0x0110, exifDirectory: 0x8769, taken: 0x9003 } as const;
const TYPES = { text: 2, long: 4 } as const;

/** One entry of a TIFF directory, in big-endian order. */
function entry(tag: number, type: number, count: number, value: number): Buffer {
  const bytes = Buffer.alloc(12);
  bytes.writeUInt16BE(tag);
  bytes.writeUInt16BE(type, 2);
  bytes.writeUInt32BE(count, 4);
  bytes.writeUInt32BE(value, 8);
  return bytes;
}

function directory(entries: Buffer[]): Buffer {
  return Buffer.concat([Buffer.from([0, entries.length]), ...entries, Buffer.alloc(4)]);
}

/** Gives a JPEG the time at which it was taken, in local time, and its camera's model, of four letters or more. */
export function withExif(jpeg: Buffer, taken: Date, model: string): Buffer {
  const clock = [taken.getHours(), taken.getMinutes(), taken.getSeconds()].map(twoDigits).join(':');
  const [date, name] = [`${dayText(taken).replaceAll('-', ':')} ${clock}\0`, `${model}\0`];
  // The header, a directory of two entries and one of one come before the texts.
  const [second, texts] = [8 + 30, 8 + 30 + 18];
  const body = Buffer.concat([
    Buffer.from('Exif\0\0MM\0*\0\0\0\x08', 'latin1'),
    directory([
      entry(TAGS.model, TYPES.text, name.length, texts + date.length),
      entry(TAGS.exifDirectory, TYPES.long, 1, second),
    ]),
    directory([entry(TAGS.taken, TYPES.text, date.length, texts)]),
    Buffer.from(date + name, 'latin1'),
  ]);
  const marker = Buffer.from([0xff, 0xe1, (body.length + 2) >> 8, (body.length + 2) & 255]);
  // After the JFIF segment, which must come first.
  const at = 4 + jpeg.readUInt16BE(4);
  return Buffer.concat([jpeg.subarray(0, at), marker, body, jpeg.subarray(at)]);
}
