import { quietly } from '../../protocol/errors';
import type { Thumbnail } from './fetch-thumbnail';

const MOST_BYTES: number = 64 << 20;
/** An entry with no picture takes memory too. */
const ENTRY_BYTES = 512;

function bytesOf({ picture }: Thumbnail): number {
  return ENTRY_BYTES + (picture?.length ?? 0);
}

/** When it is full, the thumbnail that was used least recently goes. */
export class ThumbnailCache {
  readonly #mostBytes: number;
  readonly #kept: Map<string, Thumbnail> = new Map();
  readonly #fetching: Map<string, Promise<Thumbnail>> = new Map();
  #bytes = 0;

  constructor(mostBytes: number = MOST_BYTES) {
    this.#mostBytes = mostBytes;
  }

  async get(key: string, fetch: () => Promise<Thumbnail>): Promise<Thumbnail> {
    // Another request's fetch may be abandoned, and then this one makes its own.
    for (let other = this.#fetching.get(key); other; other = this.#fetching.get(key)) await quietly(other);
    const kept = this.#kept.get(key);
    if (kept) return this.#keep(key, kept);
    const fetching = fetch()
      .then((thumbnail) => (thumbnail.isFinal ? this.#keep(key, thumbnail) : thumbnail))
      .finally(() => this.#fetching.delete(key));
    this.#fetching.set(key, fetching);
    return fetching;
  }

  #keep(key: string, thumbnail: Thumbnail): Thumbnail {
    if (!this.#kept.delete(key)) this.#bytes += bytesOf(thumbnail);
    this.#kept.set(key, thumbnail);
    for (const [oldKey, old] of this.#kept) {
      if (this.#bytes <= this.#mostBytes) break;
      this.#kept.delete(oldKey);
      this.#bytes -= bytesOf(old);
    }
    return thumbnail;
  }
}
