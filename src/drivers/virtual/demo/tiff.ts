// Writes the TIFF structure that both Exif and DNG are made of, in big-endian order.

const TYPES = {
  byte: [1, 1],
  text: [2, 1],
  short: [3, 2],
  long: [4, 4],
  ratio: [5, 4],
  signedRatio: [10, 4],
  bytes: [7, 1],
} as const;
const HEADER: Buffer = Buffer.from('MM\0*\0\0\0\x08', 'latin1');

/** A ratio takes two numbers. `at` is the place of another directory, or of other data. */
export type Field =
  | [tag: number, type: keyof typeof TYPES, value: number[] | string]
  | [tag: number, type: 'at', value: Field[] | Buffer];

function bytesOf(type: keyof typeof TYPES, value: number[] | string): Buffer {
  if (typeof value === 'string') return Buffer.from(type === 'text' ? `${value}\0` : value, 'latin1');
  const [, width] = TYPES[type];
  const bytes = Buffer.alloc(width * value.length);
  value.forEach((number, index) => bytes[number < 0 ? 'writeIntBE' : 'writeUIntBE'](number, width * index, width));
  return bytes;
}

/** A directory that begins at `start`, and after it all that it points to. */
function directory(fields: Field[], start: number): Buffer {
  const table = Buffer.alloc(2 + 12 * fields.length + 4);
  const parts: Buffer[] = [table];
  let end = start + table.length;
  table.writeUInt16BE(fields.length);
  const sorted = fields.toSorted(([a], [b]) => a - b);
  // The demo phone's pictures must keep their bytes, in which a directory comes before the texts.
  for (const field of sorted.toSorted(([, a], [, b]) => Number(b === 'at') - Number(a === 'at'))) {
    const [tag, type, value] = field;
    const [at, place] = [2 + 12 * sorted.indexOf(field), end + (end % 2)];
    const data = type !== 'at' ? bytesOf(type, value) : Array.isArray(value) ? directory(value, place) : value;
    const [code, width] = TYPES[type === 'at' ? 'long' : type];
    table.writeUInt16BE(tag, at);
    table.writeUInt16BE(code, at + 2);
    table.writeUInt32BE(type === 'at' ? 1 : data.length / width / (/ratio/i.test(type) ? 2 : 1), at + 4);
    if (type !== 'at' && data.length <= 4) {
      data.copy(table, at + 8);
      continue;
    }
    table.writeUInt32BE(place, at + 8);
    parts.push(Buffer.alloc(place - end), data);
    end = place + data.length;
  }
  return Buffer.concat(parts);
}

export function tiff(fields: Field[]): Buffer {
  return Buffer.concat([HEADER, directory(fields, HEADER.length)]);
}
