// Takes the checksums of many files. The next chunks, also of the next file, are read while the last is summed.
import { closeSync, openSync, read } from 'node:fs';
import type { LocalEntry } from '../../files/local/entries';
import { attempt } from '../../helpers/attempt';
import { throwIfAborted } from '../../protocol/errors';
import { Digest, digestOfFile } from '../contents/digest';

const CHUNK_BYTES: number = 1 << 20;
const CHUNKS_AHEAD = 4;
/** Below this size, handing a read to another thread costs more than it saves. */
const SMALL_FILE_BYTES: number = 128 << 10;

interface Chunk {
  file: LocalEntry;
  descriptor: number;
  position: number;
  isLast: boolean;
  buffer: Buffer;
  /** Undefined if the read has failed or was short. */
  data: Promise<Buffer | undefined>;
}

const isLarge = (file: LocalEntry): boolean => (attempt(() => file.size) ?? 0) > SMALL_FILE_BYTES;

export class ReadAhead {
  readonly #chunks: Generator<Chunk>;
  readonly #started: Chunk[] = [];
  readonly #spareBuffers: Buffer[] = [];
  readonly #open: Set<number> = new Set();

  /** `digestOf` must be called for these files in this order, and then `close`. */
  constructor(files: LocalEntry[]) {
    this.#chunks = this.#startReads(files);
  }

  async digestOf(file: LocalEntry, signal: AbortSignal | undefined, onBytes: (done: number) => void): Promise<string> {
    const digest = new Digest();
    let [isWhole, isRead] = [true, false];
    while (isLarge(file) && this.#next()?.file === file) {
      throwIfAborted(signal);
      const chunk = this.#started[0] as Chunk;
      const data = await chunk.data;
      if (data) digest.add(data, chunk.position);
      else isWhole = false;
      this.#started.shift();
      this.#spareBuffers.push(chunk.buffer);
      if (data) onBytes(chunk.position + data.length);
      if ((isRead = chunk.isLast)) {
        this.#close(chunk.descriptor);
        break;
      }
    }
    // A plain read serves small files, and gives the error where reading ahead has failed.
    return isRead && isWhole ? digest.finish() : digestOfFile(file.path, { signal, onBytes });
  }

  /** A file is closed only after its reads have ended, since the system gives its descriptor to the next one. */
  async close(): Promise<void> {
    await Promise.all(this.#started.splice(0).map(({ data }) => data));
    for (const descriptor of this.#open) this.#close(descriptor);
  }

  #close(descriptor: number): void {
    this.#open.delete(descriptor);
    attempt(() => closeSync(descriptor));
  }

  #next(): Chunk | undefined {
    while (this.#started.length < CHUNKS_AHEAD) {
      const next = this.#chunks.next();
      if (next.done) break;
      this.#started.push(next.value);
    }
    return this.#started[0];
  }

  /** The reads are started in order, so that a spinning disk need not seek between them. */
  *#startReads(files: LocalEntry[]): Generator<Chunk> {
    for (const file of files) {
      const descriptor = isLarge(file) ? attempt(() => openSync(file.path, 'r')) : undefined;
      if (descriptor === undefined) continue;
      this.#open.add(descriptor);
      for (let position = 0; position < file.size; position += CHUNK_BYTES) {
        const buffer = this.#spareBuffers.pop() ?? Buffer.allocUnsafeSlow(CHUNK_BYTES);
        const length = Math.min(CHUNK_BYTES, file.size - position);
        const data = new Promise<Buffer | undefined>((resolve) =>
          read(descriptor, buffer, 0, length, position, (error, got) =>
            resolve(error || got < length ? undefined : buffer.subarray(0, length)),
          ),
        );
        yield { file, descriptor, position, isLast: position + length === file.size, buffer, data };
      }
    }
  }
}
