import { readSync } from 'node:fs';

/** A stretch of an open file, of which only what is asked for is read. */
export class FileWindow {
  readonly size: number;
  readonly #file: number;
  readonly #start: number;

  constructor(file: number, start: number, size: number) {
    this.#file = file;
    this.#start = start;
    this.size = Math.max(0, size);
  }

  part(offset: number, size: number = Infinity): FileWindow {
    return new FileWindow(this.#file, this.#start + offset, Math.min(size, this.size - offset));
  }

  /** Fewer bytes at its end. */
  read(offset: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, this.size - offset)));
    return bytes.subarray(0, this.readInto(bytes, offset));
  }

  readInto(bytes: Uint8Array, offset: number): number {
    return readSync(this.#file, bytes, 0, bytes.length, this.#start + offset);
  }
}
