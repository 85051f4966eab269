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

/** The queue of reads on the bulk-in endpoint. */
export class Inbound {
  readonly slabs: Slabs = new Slabs();
  readonly #transport: Transport;
  readonly #timing: Timing;
  readonly #queue: Transfer[] = [];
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
    for (const { buffer } of this.#queue) {
      if (uncovered < 0) return;
      uncovered -= buffer.length;
    }
    while (uncovered >= 0 && this.#queue.length < QUEUE_DEPTH) uncovered -= this.queue(uncovered + 1);
    if (uncovered < 0) this.queue(1);
  }

  /** Queues one read, and gives its size. */
  queue(length: number): number {
    const buffer = this.bufferFor(length);
    this.#queue.push(this.#transport.transfer('in', buffer));
    return buffer.length;
  }

  /** Of whole packets, as USB demands, and a power of two, so that the same few sizes recur. */
  bufferFor(length: number): Buffer {
    let size = this.#transport.packetSizes.in;
    while (size < length && size < SLAB_SIZE) size *= 2;
    return this.slabs.take(size);
  }

  /** Takes over reads that were started elsewhere. */
  adopt(...reads: Transfer[]): void {
    this.#queue.push(...reads);
  }

  /** Settles when the next chunk is there to take. */
  #arrival(): Promise<Outcome> {
    if (this.idle) this.queue(1);
    return (this.#queue[0] as Transfer).done;
  }

  /** Undefined if nothing comes in time; the read stays queued. */
  async next(limit: number, signal?: AbortSignal): Promise<Chunk | undefined> {
    const outcome = this.#queue[0]?.outcome ?? (await within(this.#arrival(), limit, signal, this.#timing.grace));
    const buffer = outcome && this.#queue.shift()?.buffer;
    if (!outcome || !buffer) return undefined;
    this.slabs.give(this.#lent);
    this.#lent = buffer;
    return { status: outcome.status, bytes: buffer.subarray(0, outcome.length), short: outcome.length < buffer.length };
  }

  /** Cancels the queued reads, and gives the number of bytes that they had caught. */
  async stop(): Promise<number> {
    let caught = 0;
    // One by one, from the front: QEMU's USB controller halts the endpoint if a read in mid-queue is cancelled.
    for (const read of this.#queue.splice(0)) {
      read.cancel();
      caught += (await read.done).length;
      this.slabs.give(read.buffer);
    }
    return caught;
  }
}
