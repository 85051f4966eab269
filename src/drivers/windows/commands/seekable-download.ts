// A file on an MTP device, open for reading: WPD's stream from its start, or partial reads after a seek.
import type { Cancellable, SendOptions } from '../../../protocol/driver';
import { SeekOrigin } from '../../../protocol/enums';
import { unlessRefused, WpdError } from '../../../protocol/errors';
import type { ListedFile, PartialReads, ReadAt } from '../extensions/partial-reads';
import { CHUNK, type OpenData, type Stream } from './stream';

/** The stream opens only at the first read: dropping one that has begun cancels a transfer, which can hang Android. */
export class SeekableDownload implements OpenData {
  readonly bufferSize: number = CHUNK;
  readonly #file: ListedFile;
  readonly #partialReads: PartialReads;
  readonly #openStream: (options: Cancellable) => Promise<Stream>;
  #stream: Stream | undefined;
  #readAt: ReadAt | undefined;
  #position = 0;
  /** How far the stream has been read. After a refused seek, a new one has to catch up. */
  #streamed = 0;

  constructor(file: ListedFile, partialReads: PartialReads, openStream: (options: Cancellable) => Promise<Stream>) {
    this.#file = file;
    this.#partialReads = partialReads;
    this.#openStream = openStream;
  }

  /** Reads in parts from the start too, if the device allows it, so that closing early cancels no transfer. */
  async preferParts(options: Cancellable): Promise<void> {
    this.#readAt = await unlessRefused(this.#partialReads.open(this.#file, options));
  }

  async read(length: number, buffer: Uint8Array | undefined, options: SendOptions): Promise<Uint8Array> {
    const wanted = Math.min(length, buffer?.length ?? CHUNK);
    if (wanted <= 0) return new Uint8Array();
    const data = this.#readAt
      ? await this.#readAt(this.#position, Math.min(wanted, CHUNK), options)
      : await this.#readStream(wanted, buffer, options);
    this.#position += data.length;
    return data;
  }

  write(): Promise<number> {
    return Promise.reject(new WpdError('access-denied', 'The stream is open for reading'));
  }

  async seek(offset: bigint, origin: number, options: Cancellable): Promise<bigint> {
    const { size } = this.#file;
    const bases: Record<number, number> = {
      [SeekOrigin.start]: 0,
      [SeekOrigin.current]: this.#position,
      [SeekOrigin.end]: size,
    };
    const position = (bases[origin] ?? NaN) + Number(offset);
    if (position === this.#position) return BigInt(position);
    if (!(position >= 0 && position <= size)) throw new WpdError('invalid', 'That position is outside the data');
    // An open stream keeps the device busy.
    await this.abandon();
    this.#readAt ??= await this.#partialReads.open(this.#file, options);
    return BigInt((this.#position = position));
  }

  close(): Promise<void> {
    return this.abandon();
  }

  async abandon(): Promise<void> {
    const stream = this.#stream;
    this.#stream = undefined;
    this.#streamed = 0;
    await stream?.abandon();
  }

  async #readStream(length: number, buffer: Uint8Array | undefined, options: SendOptions): Promise<Uint8Array> {
    const stream = (this.#stream ??= await this.#openStream(options));
    for (;;) {
      const behind = this.#position - this.#streamed;
      const data = await (behind > 0
        ? stream.read(behind, undefined, { signal: options.signal })
        : stream.read(length, buffer, options));
      this.#streamed += data.length;
      if (behind === 0 || data.length === 0) return data;
    }
  }
}
