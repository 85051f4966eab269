import { silenceError, transferError } from './faults';
import type { Inbound } from './inbound';
import { Slabs } from './slabs';
import { within, type Timing } from './timing';
import type { Outcome, Status, Transfer, Transport } from './transport';

interface Write {
  transfer: Transfer;
  slab?: Buffer;
}

/** The queue of writes on the bulk-out endpoint. */
export class Outbound {
  readonly slabs: Slabs = new Slabs();
  readonly #transport: Transport;
  readonly #inbound: Inbound;
  readonly #timing: Timing;
  readonly #queue: Write[] = [];

  constructor(transport: Transport, inbound: Inbound, timing: Timing) {
    this.#transport = transport;
    this.#inbound = inbound;
    this.#timing = timing;
  }

  /** Settles if a queued write fails, and else never. */
  failure(): Promise<Outcome> {
    return new Promise((resolve) => {
      for (const { transfer } of this.#queue) {
        void transfer.done.then((outcome) => outcome.status === 'ok' || resolve(outcome));
      }
    });
  }

  /** `slab` is the buffer behind `bytes`, if it came from `slabs`. */
  queue(bytes: Buffer, slab?: Buffer): Transfer {
    const transfer = this.#transport.transfer('out', bytes);
    this.#queue.push({ transfer, slab });
    return transfer;
  }

  /** Queues the end of a container: if its last packet is full, an empty one must follow. */
  queueLast(bytes: Buffer, slab?: Buffer): Transfer {
    const transfer = this.queue(bytes, slab);
    if (bytes.length > 0 && bytes.length % this.#transport.packetSizes.out === 0) this.queue(Buffer.alloc(0));
    return transfer;
  }

  /** Takes over a write that was started elsewhere. */
  adopt(transfer: Transfer): void {
    this.#queue.push({ transfer });
  }

  /** Waits until no more than `count` writes are queued. */
  async drainTo(count: number, signal?: AbortSignal): Promise<void> {
    for (let write = this.#queue[0]; write && this.#queue.length > count; write = this.#queue[0]) {
      const { status } = write.transfer.outcome ?? (await this.#finish(write.transfer, signal));
      if (status !== 'ok') throw transferError(status);
      this.slabs.give(this.#queue.shift()?.slab);
    }
  }

  /** Lets the queued writes finish if they do so soon, and cancels the rest. Gives how each ended. */
  async stop(): Promise<Status[]> {
    const writes = this.#queue.splice(0);
    const all = Promise.all(writes.map(({ transfer }) => transfer.done));
    if (this.#inbound.idle) await within(all, this.#timing.quiet);
    // From the back, so that the device gets no data from beyond a gap.
    for (const { transfer } of writes.toReversed()) transfer.cancel();
    const outcomes = await all;
    for (const { slab } of writes) this.slabs.give(slab);
    return outcomes.map(({ status }) => status);
  }

  /**
   * A device that refuses data may answer early, and take no more until that is read. The answer is left alone while
   * writes are queued: Android would take the next of them for a command, and end its server.
   */
  async #finish({ done }: Transfer, signal: AbortSignal | undefined): Promise<Outcome> {
    const outcome = await within(done, this.#timing.data, signal, this.#timing.grace);
    if (!outcome) throw silenceError();
    return outcome;
  }
}
