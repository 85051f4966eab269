// Sources that are in no tree: bytes in memory, and a stream.
import { Spool } from '../host/spool';
import { WpdError } from '../protocol/errors';
import type { Reader, Source } from './tree';

const CHUNK_BYTES: number = 1 << 20;

/** Data on this computer. Reading it needs no retries, and nothing but `size` states its length. */
export abstract class PlainSource implements Source {
  readonly fingerprint: string = '0'.repeat(16);
  abstract readonly size: number | null;
  abstract readonly modified: Date | null;

  abstract open(): Promise<Reader>;

  canSeek(): Promise<boolean> {
    return Promise.resolve(false);
  }

  requireSameVersion(): Promise<void> {
    return Promise.resolve();
  }

  statedLengths(): Promise<number[]> {
    return Promise.resolve([this.size ?? 0]);
  }

  protected readerOn(
    readAt: (into: Uint8Array, position: number) => Uint8Array | Promise<Uint8Array>,
    close: () => Promise<void> = () => Promise.resolve(),
  ): Reader {
    let position = 0;
    return {
      bufferSize: Math.min(CHUNK_BYTES, (this.size ?? Infinity) + 1),
      async read(into) {
        const chunk = await readAt(into, position);
        position += chunk.length;
        return chunk;
      },
      seek: () => Promise.resolve(false),
      close,
    };
  }
}

export class BytesSource extends PlainSource {
  readonly size: number;
  readonly modified: Date | null;
  readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array, modified: Date | null) {
    super();
    this.size = bytes.length;
    this.modified = modified;
    this.bytes = bytes;
  }

  open(): Promise<Reader> {
    return Promise.resolve(this.readerOn((into, position) => this.bytes.subarray(position, position + into.length)));
  }
}

/** A stream can be read only once, so it is kept in a temporary file as it comes. Its owner must `clear` it. */
export class StreamSource extends PlainSource {
  size: number | null;
  readonly modified: Date | null;
  readonly spool: Spool = new Spool();
  #chunks: AsyncIterable<Uint8Array> | undefined;

  constructor(chunks: AsyncIterable<Uint8Array>, size: number | null, modified: Date | null) {
    super();
    this.size = size;
    this.modified = modified;
    this.#chunks = chunks;
  }

  /** The stream itself, for the first caller, who should add what it reads to `spool`. */
  take(): AsyncIterable<Uint8Array> | undefined {
    const chunks = this.#chunks;
    this.#chunks = undefined;
    return chunks;
  }

  /** Waits for all of the data. Rejects if it has been taken and was not kept. */
  async collect(): Promise<void> {
    const chunks = this.take();
    for await (const chunk of chunks ?? []) {
      this.spool.append(chunk);
      if (this.spool.size > (this.size ?? Infinity)) break;
    }
    this.size ??= this.spool.size;
    if (this.size === this.spool.size) return;
    if (chunks) throw new WpdError('invalid', `${this.size} bytes were announced, but ${this.spool.size} came`);
    throw new WpdError('limit', 'The data must be sent again, and there was no room to keep it on this computer');
  }

  async open(): Promise<Reader> {
    await this.collect();
    return this.readerOn((into, position) => this.spool.read(into, position));
  }

  clear(): void {
    this.spool.clear();
  }
}
