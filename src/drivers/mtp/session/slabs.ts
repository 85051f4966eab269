import { addToGroup } from '../../../helpers/group-by';

/** The size of a large transfer. Linux gives all USB programs together 16 MiB, so a rack of phones must fit in that. */
export const SLAB_SIZE: number = 256 * 1024;
/** Transfers queued at once, so that the bus never waits for JavaScript. */
export const QUEUE_DEPTH = 4;

/** What callers read and write at a time. */
export const BUFFER_SIZE: number = SLAB_SIZE * QUEUE_DEPTH;

/** Transfer buffers, used again and again so that memory stays flat. */
export class Slabs {
  /** By size. */
  readonly #free: Map<number, Buffer[]> = new Map();

  take(size: number = SLAB_SIZE): Buffer {
    return this.#free.get(size)?.pop() ?? Buffer.allocUnsafeSlow(size);
  }

  give(slab: Buffer | undefined): void {
    if (slab) addToGroup(this.#free, slab.length, slab);
  }
}
