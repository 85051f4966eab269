import { fold } from '../helpers/text';
import { quietly } from '../protocol/errors';
import { isWithin, type Names } from './http/address';

/** A write takes several steps on the device, so those on one path, or above or below it, run one after another. */
export class WriteOrder {
  readonly #writes: Set<{ paths: Names[]; done: Promise<unknown> }> = new Set();

  get isIdle(): boolean {
    return this.#writes.size === 0;
  }

  async run(spelled: Names[], work: () => Promise<void>): Promise<void> {
    const paths = spelled.map((names) => names.map(fold));
    const overlaps = (other: Names): boolean => paths.some((own) => isWithin(own, other) || isWithin(other, own));
    const earlier = [...this.#writes].filter((write) => write.paths.some(overlaps));
    const write = { paths, done: Promise.all(earlier.map(({ done }) => quietly(done))).then(work) };
    this.#writes.add(write);
    try {
      await write.done;
    } finally {
      this.#writes.delete(write);
    }
  }
}
