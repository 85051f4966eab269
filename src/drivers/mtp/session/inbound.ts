import { QUEUE_DEPTH, SLAB_SIZE, Slabs } from './slabs';
import { within, type Timing } from './timing';
import type { Outcome, Status, Transfer, Transport } from './transport';

interface Chunk {
  status: Status;
  /** Good until the next chunk is asked for. */
  bytes: Buffer;
  /** Whether the device ended the transfer, with a short or empty packet. */
  short: boolean;
}

interface Read {
  transfer: Transfer;
  slab: Buffer;
  size: number;
  outcome?: Outcome;
}

/** The queue of reads on the bulk-in endpoint. */
export class Inbound {
  readonly #transport: Transport;
  readonly #timing: Timing;
  readonly #slabs: Slabs = new Slabs();
  readonly #queue: Read[] = [];
  #lent: Buffer | undefined;

  constructor(transport: Transport, timing: Timing) {
    this.#transport = transport;
    this.#timing = timing;
  }

  get idle(): boolean {
    return this.#queue.length === 0;
  }

  /** Queues reads for about this many bytes, the packet that ends them, and the response behind them. */
  expect(length: number): void {
    let uncovered = length;
    for (const { size } of this.#queue) {
      if (uncovered < 0) return;
      uncovered -= size;
    }
    while (uncovered >= 0 && this.#queue.length < QUEUE_DEPTH) uncovered -= this.queue(uncovered + 1);
    if (uncovered < 0) this.queue(1);
  }

  /** Queues one read, of whole packets as USB demands, and gives its size. */
  queue(length: number): number {
    const packet = this.#transport.packetSizes.in;
    const size = Math.min(SLAB_SIZE, Math.ceil(length / packet) * packet);
    const slab = this.#slabs.take();
    const read: Read = { transfer: this.#transport.transfer('in', slab.subarray(0, size)), slab, size };
    void read.transfer.done.then((outcome) => (read.outcome = outcome));
    this.#queue.push(read);
    return size;
  }

  /** Settles when the next chunk is there to take. */
  arrival(): Promise<Outcome> {
    if (this.idle) this.queue(1);
    return (this.#queue[0] as Read).transfer.done;
  }

  /** Undefined if nothing comes in time; the read stays queued. */
  async next(limit: number, signal?: AbortSignal): Promise<Chunk | undefined> {
    const outcome = this.#queue[0]?.outcome ?? (await within(this.arrival(), limit, signal, this.#timing.grace));
    const read = outcome && this.#queue.shift();
    if (!outcome || !read) return undefined;
    this.#slabs.give(this.#lent);
    this.#lent = read.slab;
    return { status: outcome.status, bytes: read.slab.subarray(0, outcome.length), short: outcome.length < read.size };
  }

  /** Cancels the queued reads, and gives the number of bytes that they had caught. */
  async stop(): Promise<number> {
    let caught = 0;
    // One by one, from the front: QEMU's USB controller halts the endpoint if a read in mid-queue is cancelled.
    for (const { transfer, slab } of this.#queue.splice(0)) {
      transfer.cancel();
      caught += (await transfer.done).length;
      this.#slabs.give(slab);
    }
    return caught;
  }
}
