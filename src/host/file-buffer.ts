/** A large allocation begins just after the start of a page, so this puts the data near its middle. */
const SKIPPED = 2032;

/**
 * A buffer for reading and writing files. AMD's Zen 3 copies several times more slowly when the target lies a few
 * bytes beyond the source, counted within their pages, as a plain buffer does beside the system's file cache.
 */
export function fileBuffer(size: number): Buffer {
  return Buffer.allocUnsafeSlow(SKIPPED + size).subarray(SKIPPED);
}

/** Three buffers take turns: one is with the disk, one with the device, and one waits for the device. */
export class BufferRing {
  readonly #buffers: Buffer[] = [];

  get(turn: number, size: number): Buffer {
    const known = this.#buffers[turn % 3];
    return known?.length === size ? known : (this.#buffers[turn % 3] = fileBuffer(size));
  }
}
