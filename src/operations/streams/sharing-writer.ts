// An upload at its producer's pace, which blocks nobody. A device cannot take up an upload again, so the data is also
// kept in a spool: if the stream has to give way, it is reverted, and sent from the spool once it is complete.
import { fileBuffer } from '../../host/file-buffer';
import { LARGEST_SPOOL, type Spool } from '../../host/spool';
import { WpdError } from '../../protocol/errors';
import type { SharedChannel } from '../connection/shared-channel';
import type { Writer } from './open-streams';
import { TurnSharing } from './turn-sharing';

/** An upload that cannot give way without failing may stall for this long. */
const UNSPOOLED_PATIENCE_MS = 30_000;

export class SharingWriter {
  /** Hears how many bytes the device has taken, which starts again from 0 if the stream had to give way. */
  onBytes: ((done: number) => void) | undefined;
  readonly #open: () => Promise<Writer>;
  readonly #size: number;
  readonly #turns: TurnSharing;
  /** Gone once the data has outgrown it. */
  #spool: Spool | undefined;
  #writer: Writer | undefined;
  #received = 0;
  #lastData: number = Date.now();

  /** Without a spool it never gives way, which suits data that is at hand. The spool is the caller's to clear. */
  constructor(channel: SharedChannel, size: number, open: () => Promise<Writer>, spool: Spool | undefined) {
    this.#open = open;
    this.#size = size;
    this.#spool = size <= LARGEST_SPOOL ? spool : undefined;
    this.#turns = new TurnSharing(
      channel.queue,
      () => this.#writer !== undefined,
      () => this.#giveUp(),
    );
  }

  begin(): Promise<void> {
    return this.#step(async () => void (this.#writer = await this.#open()));
  }

  write(data: Uint8Array): Promise<void> {
    return this.#step(async () => {
      if ((this.#received += data.length) > this.#size) throw this.#wrongSize();
      try {
        this.#spool?.append(data);
      } catch (error) {
        if (!this.#writer) throw error;
        this.#spool?.clear();
        this.#spool = undefined;
      }
      await this.#writer?.write(data, (done) => this.onBytes?.(this.#received - data.length + done));
      this.#lastData = Date.now();
    });
  }

  /** Gives the object's id. */
  commit(): Promise<string> {
    return this.#step(async () => {
      if (this.#received !== this.#size) throw this.#wrongSize();
      if (!this.#writer) await sendSpool(this.#spool as Spool, (this.#writer = await this.#open()), this.onBytes);
      const id = await this.#writer.commit();
      await this.#letGo();
      return id;
    });
  }

  /** Does nothing after a commit. */
  revert(): Promise<void> {
    return this.#turns.always(() => this.#letGo());
  }

  #step<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.#turns.step(() =>
      work().catch(async (error: unknown) => {
        await this.#letGo();
        throw error;
      }),
    );
  }

  async #giveUp(): Promise<void> {
    if (!this.#spool && Date.now() - this.#lastData < UNSPOOLED_PATIENCE_MS) return this.#turns.restart();
    await this.#letGo();
    if (!this.#spool)
      throw new WpdError('limit', 'The upload stalled while others waited, and is too large to wait on disk');
  }

  async #letGo(): Promise<void> {
    const writer = this.#writer;
    this.#writer = undefined;
    await writer?.revert();
  }

  #wrongSize(): WpdError {
    return new WpdError('invalid', `${this.#size} bytes were announced, but ${this.#received} came`);
  }
}

async function sendSpool(spool: Spool, writer: Writer, onBytes?: (done: number) => void): Promise<void> {
  const buffer = fileBuffer(Math.min(writer.bufferSize, spool.size));
  for (let sent = 0; sent < spool.size;) {
    const chunk = spool.read(buffer, sent);
    if (chunk.length === 0) throw new WpdError('local', 'A temporary file has lost its data');
    await writer.write(chunk, (done) => onBytes?.(sent + done));
    sent += chunk.length;
  }
}
