import { numberAt, type ReadAt, type Span } from './photo';

const ENTRY_BYTES = 12;
const MOST_ENTRIES = 512;
const MOST_VALUES = 8;
const SHORT_TYPE = 3;

/** Where a TIFF structure's offsets count from, and its byte order. */
export interface Tiff {
  read: ReadAt;
  base: number;
  isLittleEndian: boolean;
}

/** One image file directory (IFD). A missing tag reads as 0. */
export class Directory {
  readonly tiff: Tiff;
  /** The offset of the directory that follows, or 0. */
  readonly next: number;
  readonly #entries: Map<number, Buffer> = new Map();

  private constructor(tiff: Tiff, bytes: Buffer, count: number) {
    this.tiff = tiff;
    this.next = this.#numberAt(bytes, count * ENTRY_BYTES, 4);
    for (let at = 0; at + ENTRY_BYTES <= bytes.length; at += ENTRY_BYTES)
      this.#entries.set(this.#numberAt(bytes, at, 2), bytes.subarray(at, at + ENTRY_BYTES));
  }

  /** An offset of 0 gives an empty directory. */
  static async at(tiff: Tiff, offset: number): Promise<Directory> {
    const start = tiff.base + offset;
    const count = offset && numberAt(await tiff.read(start, 2), 0, 2, tiff.isLittleEndian);
    if (count === 0 || count > MOST_ENTRIES) return new Directory(tiff, Buffer.alloc(0), 0);
    return new Directory(tiff, await tiff.read(start + 2, count * ENTRY_BYTES + 4), count);
  }

  /** The first directory after a TIFF header. The header's magic number is ignored, as ORF and RW2 have their own. */
  static async first(read: ReadAt, base: number): Promise<Directory> {
    const header = await read(base, 8);
    const order = header.toString('latin1', 0, 2);
    const isLittleEndian = order === 'II';
    const offset = isLittleEndian || order === 'MM' ? numberAt(header, 4, 4, isLittleEndian) : 0;
    return Directory.at({ read, base, isLittleEndian }, offset);
  }

  count(tag: number): number {
    return this.#field(tag, 4, 4);
  }

  /** The tag's one number, or the offset of its data. */
  value(tag: number): number {
    return this.#field(tag, 8, this.#field(tag, 2, 2) === SHORT_TYPE && this.count(tag) <= 2 ? 2 : 4);
  }

  /** The first few of a list of offsets. */
  async offsets(tag: number): Promise<number[]> {
    const count = Math.min(this.count(tag), MOST_VALUES);
    if (count <= 1) return count === 1 ? [this.value(tag)] : [];
    const bytes = await this.tiff.read(this.tiff.base + this.value(tag), 4 * count);
    return Array.from({ length: count }, (_, index) => this.#numberAt(bytes, 4 * index, 4));
  }

  child(tag: number): Promise<Directory> {
    return Directory.at(this.tiff, this.value(tag));
  }

  /** The bytes that a tag holds itself. */
  data(tag: number): Span {
    return { start: this.tiff.base + this.value(tag), length: this.count(tag) };
  }

  /** The bytes that a pair of tags points to. */
  span(offsetTag: number, lengthTag: number): Span {
    return { start: this.tiff.base + this.value(offsetTag), length: this.value(lengthTag) };
  }

  #field(tag: number, at: number, size: number): number {
    const entry = this.#entries.get(tag);
    return entry ? this.#numberAt(entry, at, size) : 0;
  }

  #numberAt(bytes: Buffer, at: number, size: number): number {
    return numberAt(bytes, at, size, this.tiff.isLittleEndian);
  }
}
