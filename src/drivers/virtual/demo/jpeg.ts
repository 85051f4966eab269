// Writes a valid baseline JPEG in which every 8 by 8 block has one colour, so that it needs no cosine transform.

export type Colour = [red: number, green: number, blue: number];

const COMPONENTS: number[] = [1, 2, 3];

function segment(marker: number, bytes: number[]): number[] {
  return [0xff, marker, (bytes.length + 2) >> 8, (bytes.length + 2) & 255, ...bytes];
}

/** All of its codes are `bits` long, and stand for 0, 1, 2 and so on. */
function huffmanTable(tableId: number, bits: number, symbols: number): number[] {
  const counts = Array.from({ length: 16 }, (_, index) => (index + 1 === bits ? symbols : 0));
  return segment(0xc4, [tableId, ...counts, ...Array.from({ length: symbols }, (_, symbol) => symbol)]);
}

function toYCbCr([red, green, blue]: Colour): number[] {
  const luma = 0.299 * red + 0.587 * green + 0.114 * blue;
  return [luma - 128, 0.564 * (blue - luma), 0.713 * (red - luma)].map(Math.round);
}

/** The change in a block's level, then the end-of-block code. */
function blockBits(change: number): string {
  const size = 32 - Math.clz32(Math.abs(change));
  const digits = size === 0 ? '' : (change < 0 ? change + 2 ** size - 1 : change).toString(2).padStart(size, '0');
  return `${size.toString(2).padStart(4, '0')}${digits}0`;
}

/** `paint` gets a block's place, from 0 to 1 across and down. */
export function mosaicJpeg(columns: number, rows: number, paint: (x: number, y: number) => Colour): Buffer {
  let bits = '';
  let previous = [0, 0, 0];
  for (let block = 0; block < columns * rows; block++) {
    const levels = toYCbCr(paint((block % columns) / columns, Math.floor(block / columns) / rows));
    bits += levels.map((level, component) => blockBits(level - (previous[component] ?? 0))).join('');
    previous = levels;
  }
  const scan = (bits.match(/.{1,8}/g) ?? []).map((byte) => parseInt(byte.padEnd(8, '1'), 2));
  const size = [rows >> 5, (rows * 8) & 255, columns >> 5, (columns * 8) & 255];
  return Buffer.from([
    ...[0xff, 0xd8],
    ...segment(0xe0, [...Buffer.from('JFIF\0'), 1, 1, 0, 0, 1, 0, 1, 0, 0]),
    ...segment(0xdb, [0, ...new Array<number>(64).fill(8)]),
    ...segment(0xc0, [8, ...size, 3, ...COMPONENTS.flatMap((component) => [component, 0x11, 0])]),
    ...huffmanTable(0x00, 4, 12),
    ...huffmanTable(0x10, 1, 1),
    ...segment(0xda, [3, ...COMPONENTS.flatMap((component) => [component, 0]), 0, 63, 0]),
    ...scan.flatMap((byte) => (byte === 0xff ? [0xff, 0] : [byte])),
    ...[0xff, 0xd9],
  ]);
}
