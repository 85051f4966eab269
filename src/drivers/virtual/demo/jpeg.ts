// Writes a valid baseline JPEG in which every 8 by 8 block has one colour, so that it needs no cosine transform.

export type Colour = [red: number, green: number, blue: number];

const COMPONENTS: number[] = [1, 2, 3];
const { clz32, round } = Math;

function segment(marker: number, bytes: number[]): number[] {
  return [0xff, marker, (bytes.length + 2) >> 8, (bytes.length + 2) & 255, ...bytes];
}

/** All of its codes are `bits` long, and stand for 0, 1, 2 and so on. */
function huffmanTable(tableId: number, bits: number, symbols: number): number[] {
  const counts = Array.from({ length: 16 }, (_, index) => (index + 1 === bits ? symbols : 0));
  return segment(0xc4, [tableId, ...counts, ...Array.from({ length: symbols }, (_, symbol) => symbol)]);
}

/** The change in each block's luma, blue and red levels from the block before it. */
function levelChanges(colours: Float64Array): Int16Array {
  const changes = new Int16Array(colours.length);
  for (let at = 0, y = 0, cb = 0, cr = 0; at < colours.length; at += 3) {
    const red = colours[at] as number;
    const blue = colours[at + 2] as number;
    const luma = 0.299 * red + 0.587 * (colours[at + 1] as number) + 0.114 * blue;
    y += changes[at] = (round(luma - 128) | 0) - y;
    cb += changes[at + 1] = (round(0.564 * (blue - luma)) | 0) - cb;
    cr += changes[at + 2] = (round(0.713 * (red - luma)) | 0) - cr;
  }
  return changes;
}

/** For each change: its size in four bits, its digits, and the end-of-block code. Gives the number of bytes. */
function writeScan(changes: Int16Array, bytes: Uint8Array): number {
  let length = 0;
  for (let at = 0, bits = 0, count = 0; at <= changes.length; at++) {
    const isEnd = at === changes.length;
    const change = isEnd ? 0 : (changes[at] as number);
    const size = 32 - clz32(change < 0 ? -change : change);
    const code = ((size << size) | (change < 0 ? change + (1 << size) - 1 : change)) << 1;
    // The last byte is filled up with ones.
    const added = isEnd ? 7 : size + 5;
    bits = (bits << added) | (isEnd ? 0x7f : code);
    for (count += added; count >= 8; count -= 8) {
      const byte = (bytes[length] = (bits >> (count - 8)) & 255);
      // A zero follows 0xff, so that it is no marker.
      length += byte === 0xff ? 2 : 1;
    }
  }
  return length;
}

/** `colours` holds the red, green and blue of each block, row by row. */
export function blocksToJpeg(columns: number, rows: number, colours: Float64Array): Buffer {
  const scan = new Uint8Array(4 * colours.length + 2);
  const length = writeScan(levelChanges(colours), scan);
  const size = [rows >> 5, (rows * 8) & 255, columns >> 5, (columns * 8) & 255];
  const header = Buffer.from([
    ...[0xff, 0xd8],
    ...segment(0xe0, [...Buffer.from('JFIF\0'), 1, 1, 0, 0, 1, 0, 1, 0, 0]),
    ...segment(0xdb, [0, ...new Array<number>(64).fill(8)]),
    ...segment(0xc0, [8, ...size, 3, ...COMPONENTS.flatMap((component) => [component, 0x11, 0])]),
    ...huffmanTable(0x00, 4, 12),
    ...huffmanTable(0x10, 1, 1),
    ...segment(0xda, [3, ...COMPONENTS.flatMap((component) => [component, 0]), 0, 63, 0]),
  ]);
  return Buffer.concat([header, scan.subarray(0, length), Buffer.from([0xff, 0xd9])]);
}

/** `paint` gets a block's place, from 0 to 1 across and down. */
export function mosaicJpeg(columns: number, rows: number, paint: (x: number, y: number) => Colour): Buffer {
  const colours = new Float64Array(3 * columns * rows);
  for (let block = 0; block < columns * rows; block++)
    colours.set(paint((block % columns) / columns, Math.floor(block / columns) / rows), 3 * block);
  return blocksToJpeg(columns, rows, colours);
}
