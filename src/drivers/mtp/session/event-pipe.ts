import { setTimeout as sleep } from 'node:timers/promises';
import { ContainerType, HEADER_SIZE, LONGEST_MESSAGE, parseMessage, type Message } from '../wire/container';
import type { Transfer, Transport } from './transport';

export interface EventSink {
  onEvent(event: Message): void;
  onUnplugged(): void;
}

const PAUSE_AFTER_ERROR = 200;

/** Reads the interrupt endpoint for as long as a session is open: a device whose events go unread can stop answering. */
export class EventPipe {
  sink: EventSink | undefined;
  readonly #transport: Transport;
  readonly #running: Promise<void>;
  readonly #stopped: AbortController = new AbortController();
  #transfer: Transfer | undefined;
  #partial: Buffer = Buffer.alloc(0);

  constructor(transport: Transport) {
    this.#transport = transport;
    this.#running = transport.packetSizes.interrupt > 0 ? this.#run() : Promise.resolve();
  }

  async stop(): Promise<void> {
    this.#stopped.abort();
    this.#transfer?.cancel();
    await this.#running;
  }

  async #run(): Promise<void> {
    const { signal } = this.#stopped;
    // A packet at a time: an event that fills its last packet is not followed by an empty one.
    const packet = Buffer.alloc(this.#transport.packetSizes.interrupt);
    while (!signal.aborted) {
      this.#transfer = this.#transport.transfer('interrupt', packet);
      const { status, length } = await this.#transfer.done;
      if (status === 'gone') return this.sink?.onUnplugged();
      if (status === 'ok') this.#take(packet.subarray(0, length), length < packet.length);
      if (status === 'stalled') await this.#transport.clearHalt('interrupt');
      if (status !== 'ok') await sleep(PAUSE_AFTER_ERROR, undefined, { signal }).catch(() => undefined);
    }
  }

  #take(packet: Buffer, last: boolean): void {
    const bytes = Buffer.concat([this.#partial, packet]);
    const event = parseMessage(bytes, ContainerType.event);
    const hopeless =
      bytes.length >= LONGEST_MESSAGE || (bytes.length >= HEADER_SIZE && bytes[4] !== ContainerType.event);
    this.#partial = event || last || hopeless ? Buffer.alloc(0) : bytes;
    if (event) this.sink?.onEvent(event);
  }
}
