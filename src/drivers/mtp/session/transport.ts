// All that the driver needs of USB. The tests put a scripted responder behind it.

export type Status = 'ok' | 'cancelled' | 'stalled' | 'gone' | 'failed';

export interface Outcome {
  status: Status;
  /** The bytes that crossed, whatever the status. */
  length: number;
}

export interface Transfer {
  /** Never rejects. */
  done: Promise<Outcome>;
  cancel(): void;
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
