// A read at its consumer's pace, which blocks nobody.
import { fileBuffer } from '../../host/file-buffer';
import { Spool } from '../../host/spool';
import { explain } from '../../protocol/errors';
import type { SharedChannel } from '../connection/shared-channel';
import type { ObjectInfo } from '../objects/description';
import { ObjectReader, type ReadOptions } from './object-reader';
import { TurnSharing } from './turn-sharing';

/** Where it can go on from an offset, even a busy stream lets others in after this long. */
const TURN_MS = 500;
const CHUNK_BYTES: number = 1 << 20;
/** Where it cannot, it reads this far ahead, or as far again as it has come: so starting over stays linear. */
const LEAST_READ_AHEAD: number = 64 << 20;

export class SharingReader {
  readonly #path: string;
  readonly #source: ObjectReader;
  readonly #turns: TurnSharing;
  readonly #ahead: Spool = new Spool();
  #given = 0;
  #isClosed = false;

  private constructor(channel: SharedChannel, path: string, source: ObjectReader) {
    this.#path = path;
    this.#source = source;
    this.#turns = new TurnSharing(
      channel.queue,
      () => source.isOpen,
      () => this.#releasing(() => this.#giveUp()),
    );
  }

  /** Also gives the version of the object that it will read. */
  static async open(
    channel: SharedChannel,
    object: ObjectInfo,
    options: ReadOptions,
    reuses: boolean = false,
  ): Promise<[SharingReader, ObjectInfo]> {
    try {
      const source = new ObjectReader(channel, object, options, reuses);
      return [new SharingReader(channel, object.path, source), await source.watchForChanges()];
    } catch (error) {
      throw explain(error, `Cannot read ${object.path}`);
    }
  }

  /** Empty at the end. */
  next(): Promise<Uint8Array> {
    return this.#turns.step(() => this.#releasing(() => this.#next()));
  }

  close(): Promise<void> {
    this.#isClosed = true;
    return this.#turns.always(async () => {
      this.#ahead.clear();
      await this.#source.close();
    });
  }

  async #next(): Promise<Uint8Array> {
    const [source, ahead] = [this.#source, this.#ahead];
    if (this.#given < ahead.size) {
      const chunk = ahead.read(fileBuffer(CHUNK_BYTES), this.#given);
      this.#given += chunk.length;
      return chunk;
    }
    ahead.clear();
    this.#given = 0;
    if (source.seeks && this.#turns.waitedMs > TURN_MS) await source.close();
    if (!source.isOpen) this.#turns.restart();
    return source.next();
  }

  async #giveUp(): Promise<void> {
    const source = this.#source;
    const readAhead = !source.seeks
      ? Math.max(LEAST_READ_AHEAD, source.position)
      : source.bytesLeft < CHUNK_BYTES
        ? CHUNK_BYTES
        : 0;
    // The consumer may still be using the last chunk.
    source.dropBuffer();
    while (this.#ahead.size < readAhead && !source.hasEnded && !this.#isClosed) {
      const rewind = source.mark();
      const chunk = await source.next();
      try {
        this.#ahead.append(chunk);
      } catch {
        // With no room to wait in, the data is read again later.
        rewind();
        break;
      }
    }
    await source.close();
  }

  /** A failure lets go of the device at once, whether or not the consumer is there to hear of it. */
  async #releasing<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      await this.#source.close();
      throw explain(error, `Cannot read ${this.#path}`);
    }
  }
}
