// An IStream on the device. While it is open, the device is busy for everything else.
import type { Cancellable, SendOptions } from '../../../protocol/driver';
import { quietly, WpdError } from '../../../protocol/errors';
import { HR } from '../../../protocol/hresults';
import { Variant } from '../../../protocol/values';
import { OUT, type ComObject } from '../shim/com-object';
import type { Message } from '../shim/mailbox';

/** For a driver that names no optimal size. */
const USUAL_PIECE: number = 256 * 1024;
/** One call to the shim moves about this much. Each call costs two hand-offs, and larger buffers are slow to map. */
export const CHUNK: number = 4 * 1024 * 1024;
const STGC_DEFAULT = 0;

/** What the resource commands act on. */
export interface OpenData {
  readonly bufferSize: number;
  read(length: number, buffer: Uint8Array | undefined, options: SendOptions): Promise<Uint8Array>;
  write(length: number, data: Uint8Array, options: SendOptions): Promise<number>;
  seek(offset: bigint, origin: number, options: Cancellable): Promise<bigint>;
  close(options: Cancellable): Promise<unknown>;
  abandon(): Promise<void>;
}

function isSameMemory(one: Uint8Array, other: Uint8Array): boolean {
  return one.buffer === other.buffer && one.byteOffset === other.byteOffset && one.length === other.length;
}

export class Stream implements OpenData {
  readonly bufferSize: number;
  readonly #stream: ComObject;
  readonly #piece: number;
  readonly #writable: boolean;
  #ended = false;
  /** The next read or write, which waits in the shim so that the device does not. */
  #queued: { chunk: Uint8Array; reply: Promise<Message> } | undefined;

  constructor([stream, optimalSize]: [ComObject, number], writable: boolean) {
    this.#stream = stream;
    this.#piece = Math.min(optimalSize || USUAL_PIECE, 2 * CHUNK);
    this.#writable = writable;
    this.bufferSize = this.#piece * Math.ceil(CHUNK / this.#piece);
  }

  async read(length: number, buffer: Uint8Array | undefined, options: SendOptions): Promise<Uint8Array> {
    if (this.#ended || length <= 0 || buffer?.length === 0) return new Uint8Array();
    const chunk = buffer?.subarray(0, length) ?? Buffer.allocUnsafe(Math.min(length, this.bufferSize));
    const { hresult, values } = await this.#move('Read', chunk, options);
    this.#ended = hresult === HR.S_FALSE;
    return chunk.subarray(0, values[0] as number);
  }

  async write(length: number, data: Uint8Array, options: SendOptions): Promise<number> {
    const chunk = data.subarray(0, length);
    if (chunk.length === 0) return 0;
    const written = (await this.#move('Write', chunk, options)).values[0] as number;
    if (written === 0) throw new WpdError('transient', 'The device stopped taking data');
    return written;
  }

  async seek(offset: bigint, origin: number, options: Cancellable): Promise<bigint> {
    const [position] = await this.#stream.call<[bigint]>('Seek', [new Variant('VT_I8', offset), origin, OUT], options);
    this.#ended = false;
    return position;
  }

  /** Commits what was written, runs `afterwards`, and releases the stream whatever happens. */
  async close<Result>(
    options: Cancellable,
    afterwards?: (stream: ComObject) => Promise<Result>,
  ): Promise<Result | undefined> {
    try {
      if (this.#writable) await this.#stream.call('Commit', [STGC_DEFAULT], options);
    } catch (error) {
      await this.abandon();
      throw error;
    }
    try {
      return await afterwards?.(this.#stream);
    } finally {
      this.#stream.release();
    }
  }

  async abandon(): Promise<void> {
    if (this.#writable) await this.#stream.tidy('Revert');
    this.#stream.release();
  }

  async #move(method: 'Read' | 'Write', chunk: Uint8Array, { signal, nextChunk }: SendOptions): Promise<Message> {
    const start = (bytes: Uint8Array, isQueued: boolean): Promise<Message> =>
      this.#stream.attempt(method, [this.#piece, Number(isQueued)], { signal, chunk: bytes });
    const queued = this.#queued;
    this.#queued = undefined;
    if (queued && !isSameMemory(queued.chunk, chunk)) throw new WpdError('invalid', 'Another chunk was announced');
    const reply = queued?.reply ?? start(chunk, false);
    const next = nextChunk?.length ? { chunk: nextChunk, reply: start(nextChunk, true) } : undefined;
    if (next) void quietly(next.reply);
    const message = await reply;
    this.#stream.check(method, message.hresult);
    // Otherwise the shim passes over it.
    if (message.values[0] === chunk.length) this.#queued = next;
    return message;
  }
}
