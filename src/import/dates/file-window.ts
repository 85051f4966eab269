import { fstatSync, readSync } from 'node:fs';

/** Most files have all their metadata this near to the start, so one system call is enough for them. */
const HEAD_BYTES: number = 64 << 10;
const BLOCK_BYTES: number = 4 << 10;
/** A damaged file may point in circles. Past these limits it reads as if it had ended. */
const MOST_READS = 100_000;
export const MOST_BYTES: number = 64 << 20;
const NOTHING: Buffer = Buffer.alloc(0);

type Read = (position: number, length: number) => Buffer;

/** Keeps the file's head and the block last read, since parsers ask for a few bytes at a time. */
function cached(read: Read): Read {
  const head = read(0, HEAD_BYTES);
  let block: Buffer = NOTHING;
  let [blockStart, reads, bytes] = [0, 0, 0];
  return (position, length) => {
    if (++reads > MOST_READS || bytes > MOST_BYTES) return NOTHING;
    bytes += length;
    if (position + length <= head.length) return head.subarray(position, position + length);
    if (position < blockStart || position + length > blockStart + block.length) {
      [block, blockStart] = [read(position, Math.max(length, BLOCK_BYTES)), position];
      bytes += BLOCK_BYTES;
    }
    return block.subarray(position - blockStart, position - blockStart + length);
  };
}

/** A part of a file, of which only what is asked for is read. Nothing outside the part can be read, and trying is no error. */
export class FileWindow {
  readonly size: number;
  readonly #read: Read;
  readonly #start: number;

  private constructor(read: Read, start: number, size: number) {
    this.#read = read;
    this.#start = start;
    this.size = size > 0 ? size : 0;
  }

  static ofFile(descriptor: number): FileWindow {
    const { size } = fstatSync(descriptor);
    const read: Read = (position, length) => {
      const bytes = Buffer.allocUnsafeSlow(Math.min(length, size - position));
      return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, position));
    };
    return new FileWindow(cached(read), 0, size);
  }

  static ofBytes(bytes: Buffer): FileWindow {
    return new FileWindow(
      cached((position, length) => bytes.subarray(position, position + length)),
      0,
      bytes.length,
    );
  }

  part(offset: number, size: number = Infinity): FileWindow {
    return new FileWindow(this.#read, this.#start + offset, offset < 0 ? 0 : Math.min(size, this.size - offset));
  }

  /** Returns fewer bytes at the window's end. They are shared, so the caller must not change them. */
  read(offset: number, length: number): Buffer {
    const available = Math.min(length, this.size - offset);
    return offset >= 0 && available > 0 ? this.#read(this.#start + offset, available) : NOTHING;
  }

  /** One character for each byte, for comparing signatures. */
  latin1(offset: number, length: number): string {
    return this.read(offset, length).toString('latin1');
  }

  /** UTF-8 up to the first zero byte, trimmed; undefined if that is empty. */
  text(offset: number = 0, length: number = 256): string | undefined {
    return this.read(offset, length).toString().replace(/\0.*/s, '').trim() || undefined;
  }

  /** An unsigned integer of up to 8 bytes; 0 past the window's end. */
  uint(offset: number, length: number, isLittleEndian: boolean = false): number {
    const bytes = this.read(offset, length);
    let value = 0;
    if (bytes.length === length)
      for (let at = 0; at < length; at++) value = 256 * value + (bytes[isLittleEndian ? length - 1 - at : at] ?? 0);
    return value;
  }
}
