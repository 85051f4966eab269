import type { FileWindow } from '../file-window';

const MOST_ENTRIES = 512;
const ENTRY_BYTES = 12;
/** By the number of a field's type. */
const TYPE_BYTES: number[] = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];

/** One of TIFF's image file directories (IFDs), of which Exif and most makers' notes consist. */
export class TiffDirectory {
  /** What the directory's offsets count from. */
  readonly base: FileWindow;
  readonly isLittleEndian: boolean;
  readonly #entries: Map<number, number> = new Map();

  constructor(base: FileWindow, offset: number, isLittleEndian: boolean) {
    this.base = base;
    this.isLittleEndian = isLittleEndian;
    const count = Math.min(base.uint(offset, 2, isLittleEndian), MOST_ENTRIES);
    const table = base.read(offset + 2, count * ENTRY_BYTES);
    for (let at = 0; at + ENTRY_BYTES <= table.length; at += ENTRY_BYTES) {
      const tag = isLittleEndian ? table.readUInt16LE(at) : table.readUInt16BE(at);
      if (!this.#entries.has(tag)) this.#entries.set(tag, offset + 2 + at);
    }
  }

  /** The number after the byte order is not checked, since Olympus and Panasonic write their own there. */
  static first(tiff: FileWindow): TiffDirectory | undefined {
    const order = tiff.latin1(0, 2);
    if (order !== 'II' && order !== 'MM') return undefined;
    return new TiffDirectory(tiff, tiff.uint(4, 4, order === 'II'), order === 'II');
  }

  /** The four bytes in the entry itself: a 32-bit number, or the offset of a longer value. */
  long(tag: number): number | undefined {
    const entry = this.#entries.get(tag);
    return entry === undefined ? undefined : this.base.uint(entry + 8, 4, this.isLittleEndian);
  }

  value(tag: number): FileWindow | undefined {
    const entry = this.#entries.get(tag);
    if (entry === undefined) return undefined;
    const { base, isLittleEndian } = this;
    const size = (TYPE_BYTES[base.uint(entry + 2, 2, isLittleEndian)] ?? 0) * base.uint(entry + 4, 4, isLittleEndian);
    return base.part(size <= 4 ? entry + 8 : (this.long(tag) ?? 0), size);
  }

  text(tag: number): string | undefined {
    return this.value(tag)?.text();
  }

  child(tag: number): TiffDirectory | undefined {
    const offset = this.long(tag);
    return offset ? new TiffDirectory(this.base, offset, this.isLittleEndian) : undefined;
  }
}
