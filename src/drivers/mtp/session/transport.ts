// All that the driver needs of USB. The tests put a scripted responder behind it.

export type Status = 'ok' | 'cancelled' | 'stalled' | 'gone' | 'failed';

export interface Outcome {
  status: Status;
  /** The bytes that crossed, whatever the status. */
  length: number;
}

/** One read or write. Most are over before anyone waits for them, so the promise is made only on demand. */
export class Transfer {
  outcome: Outcome | undefined;
  onEnd: (() => void) | undefined;
  readonly buffer: Buffer;
  readonly #cancel: () => void;
  #done: Promise<Outcome> | undefined;
  #resolve: ((outcome: Outcome) => void) | undefined;

  constructor(buffer: Buffer, cancel: () => void) {
    this.buffer = buffer;
    this.#cancel = cancel;
  }

  /** Never rejects. */
  get done(): Promise<Outcome> {
    return (this.#done ??= this.outcome
      ? Promise.resolve(this.outcome)
      : new Promise((resolve) => (this.#resolve = resolve)));
  }

  cancel(): void {
    if (!this.outcome) this.#cancel();
  }

  /** For the transport to call, once. */
  end(outcome: Outcome): void {
    this.outcome = outcome;
    this.#resolve?.(outcome);
    this.onEnd?.();
  }
}

export type Endpoint = 'in' | 'out' | 'interrupt';

/** Transfers on one endpoint run in the order in which they were started, and never time out. */
export interface Transport {
  /** From the endpoint descriptors; 0 for the interrupt endpoint of a device that has none. */
  readonly packetSizes: Record<Endpoint, number>;
  /** True once a transfer has found the device unplugged. */
  readonly gone: boolean;
  /** A read ends when the buffer is full, or at a short packet. */
  transfer(endpoint: Endpoint, buffer: Buffer): Transfer;
  /** A class request that sends these bytes, or asks for this many. Undefined if it was refused or failed. */
  control(request: number, data: Buffer | number): Promise<Buffer | undefined>;
  clearHalt(endpoint: Endpoint): Promise<void>;
  /** Cancels whatever is pending. */
  close(): Promise<void>;
}
