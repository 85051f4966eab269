// USB in memory, with its rules on packets: the driver is at one end, and a scripted responder at the other.
import {
  Transfer,
  type Endpoint,
  type Outcome,
  type Status,
  type Transport,
} from '../../../../src/drivers/mtp/session/transport';

interface Pending {
  buffer: Buffer;
  length: number;
  resolve(outcome: Outcome): void;
}

/** Thrown into whatever the device was sending or receiving when it was cancelled. */
export class Interrupted extends Error {}

export class Bus implements Transport {
  readonly packetSizes: Record<Endpoint, number>;
  gone = false;
  closed = false;
  onControl: (request: number, data: Buffer | number) => Buffer | undefined = () => undefined;
  readonly halted = new Set<Endpoint>();
  /** The length of each write that the device took. */
  readonly writes: number[] = [];
  readonly #host: Record<Endpoint, Pending[]> = { in: [], out: [], interrupt: [] };
  readonly #toSend: Record<'in' | 'interrupt', { bytes: Buffer; sent(): void }[]> = { in: [], interrupt: [] };
  #receiver: ((bytes: Buffer) => void) | undefined;
  #most = Infinity;
  #interrupt: (() => void) | undefined;

  constructor(packetSize: number, eventPacketSize: number) {
    this.packetSizes = { in: packetSize, out: packetSize, interrupt: eventPacketSize };
  }

  transfer(endpoint: Endpoint, buffer: Buffer): Transfer {
    if (endpoint !== 'out' && buffer.length % this.packetSizes[endpoint]) throw new Error('A read could overflow');
    const queue = this.#host[endpoint];
    const transfer = new Transfer(buffer, () => {
      if (queue.includes(pending)) queue.splice(queue.indexOf(pending), 1);
      pending.resolve({ status: 'cancelled', length: pending.length });
    });
    // As on a real bus, no transfer ends within the call that starts or cancels it.
    const resolve = (outcome: Outcome) => queueMicrotask(() => transfer.outcome ?? transfer.end(outcome));
    const pending: Pending = { buffer, length: 0, resolve };
    queue.push(pending);
    this.#pump();
    return transfer;
  }

  async control(request: number, data: Buffer | number) {
    return this.gone ? undefined : this.onControl(request, data);
  }

  async clearHalt(endpoint: Endpoint) {
    this.halted.delete(endpoint);
  }

  async close() {
    this.closed = true;
    for (const endpoint of ['in', 'out', 'interrupt'] as const) this.#fail(endpoint, 'cancelled');
  }

  // The device's end.

  /** Resolves when the host has read it. Unless it ends on a packet boundary, it ends the host's read. */
  send(bytes: Buffer, endpoint: 'in' | 'interrupt' = 'in') {
    return new Promise<void>((sent, reject) => {
      if (endpoint === 'in') this.#interrupt = () => reject(new Interrupted());
      this.#toSend[endpoint].push({ bytes, sent });
      this.#pump();
    });
  }

  /** The host's next write, or as much of it as fits. */
  receive(most = Infinity) {
    this.#most = most;
    return new Promise<Buffer>((resolve, reject) => {
      this.#interrupt = () => reject(new Interrupted());
      this.#receiver = resolve;
      this.#pump();
    });
  }

  /** What the device has already handed to its controller stays queued, as it does on a phone. */
  interrupt() {
    this.#receiver = undefined;
    this.#interrupt?.();
  }

  stall() {
    this.halted.add('in').add('out');
    this.#pump();
  }

  unplug() {
    this.gone = true;
    this.#pump();
  }

  /** As when the program dies: its transfers vanish, and it hears no more. */
  abandon() {
    for (const queue of Object.values(this.#host)) queue.length = 0;
  }

  #fail(endpoint: Endpoint, status: Status) {
    for (const { resolve, length } of this.#host[endpoint].splice(0)) resolve({ status, length });
  }

  #pump() {
    for (const endpoint of ['in', 'out', 'interrupt'] as const) {
      if (this.gone || this.halted.has(endpoint)) this.#fail(endpoint, this.gone ? 'gone' : 'stalled');
    }
    this.#deliver('in');
    this.#deliver('interrupt');
    const write = this.#receiver && this.#host.out[0];
    if (!write) return;
    const bytes = Buffer.from(write.buffer.subarray(write.length, write.length + this.#most));
    write.length += bytes.length;
    this.#receiver?.(bytes);
    this.#receiver = undefined;
    if (write.length < write.buffer.length) return;
    this.#host.out.shift();
    this.writes.push(write.length);
    write.resolve({ status: 'ok', length: write.length });
  }

  #deliver(endpoint: 'in' | 'interrupt') {
    const [reads, sends] = [this.#host[endpoint], this.#toSend[endpoint]];
    while (reads.length > 0 && sends.length > 0) {
      const [read, send] = [reads[0], sends[0]];
      const count = send.bytes.copy(read.buffer, read.length);
      read.length += count;
      send.bytes = send.bytes.subarray(count);
      if (send.bytes.length === 0) sends.shift()?.sent();
      const short = count === 0 || count % this.packetSizes[endpoint] !== 0;
      if (short || read.length === read.buffer.length) reads.shift()?.resolve({ status: 'ok', length: read.length });
    }
  }
}
