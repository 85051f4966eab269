import { WpdError } from '../../../protocol/errors';
import { SHORT_REMAINDER } from '../session/recovery';
import { checked } from '../session/faults';
import type { Request, Transaction } from '../session/transaction';
import { ALL_ONES, Operation } from '../wire/codes';
import { HEADER_SIZE } from '../wire/container';
import type { Responder } from './responder';

/** An open resource. */
export interface Source {
  readonly position: number;
  /** Undefined if the device does not know it. */
  readonly size: number | undefined;
  /** Gives the number of bytes, which is 0 only at the end. */
  read(target: Uint8Array, signal?: AbortSignal): Promise<number>;
  seek(position: number): Promise<void>;
  close(): Promise<void>;
}

/** A resource that was fetched whole, as a thumbnail is. */
export function sourceOf(bytes: Buffer): Source {
  let position = 0;
  return {
    size: bytes.length,
    get position(): number {
      return position;
    },
    read(target) {
      const length = bytes.copy(target, 0, position);
      position += length;
      return Promise.resolve(length);
    },
    seek: (to) => Promise.resolve(void (position = to)),
    close: () => Promise.resolve(),
  };
}

interface Part {
  request: Request;
  transaction: Transaction;
  from: number;
}

/** A file's data: one GetObject from the start, or from an offset, partial reads small enough never to need a cancel. */
export class Download implements Source {
  position: number = 0;
  readonly size: number | undefined;
  readonly #responder: Responder;
  readonly #handle: number;
  #current: Part | undefined;
  #ended: boolean = false;

  constructor(responder: Responder, handle: number, size: number | undefined) {
    this.#responder = responder;
    this.#handle = handle;
    this.size = size;
  }

  async read(target: Uint8Array, signal?: AbortSignal): Promise<number> {
    let length = 0;
    try {
      while (length === 0 && target.length > 0 && !this.#ended) {
        const whole = this.#current ? undefined : await this.#start(target.length, signal);
        if (whole) return this.#take(whole, target);
        const { transaction } = this.#current as Part;
        length = await transaction.read(target, signal);
        if (transaction.reply.left === 0) await this.#finish(this.position + length, signal);
      }
    } catch (error) {
      await this.close();
      throw error;
    }
    this.position += length;
    return length;
  }

  async seek(position: number): Promise<void> {
    if (position === this.position) return;
    if (position > 0) this.#partialOperation();
    await this.close();
    this.position = position;
    this.#ended = position === this.size;
  }

  async close(): Promise<void> {
    await this.#current?.transaction.abandon();
    this.#current = undefined;
  }

  #partialOperation(): number {
    if (this.#responder.has(Operation.GetPartialObject64)) return Operation.GetPartialObject64;
    // The standard one has an offset of 32 bits.
    if ((this.size ?? Infinity) > ALL_ONES) this.#responder.require(Operation.GetPartialObject64, 'Seeking this far');
    this.#responder.require(Operation.GetPartialObject, 'Seeking');
    return Operation.GetPartialObject;
  }

  #request(length: number): Request {
    const { position, size = 0 } = this;
    if (position === 0) {
      return { operation: Operation.GetObject, parameters: [this.#handle], huge: size + HEADER_SIZE >= ALL_ONES };
    }
    const operation = this.#partialOperation();
    const offset =
      operation === Operation.GetPartialObject ? [position] : [position % 2 ** 32, Math.floor(position / 2 ** 32)];
    return { operation, parameters: [this.#handle, ...offset, length] };
  }

  /** Gives a small file whole, if it fits in `room`. Otherwise a transaction is under way. */
  async #start(room: number, signal: AbortSignal | undefined): Promise<Buffer | undefined> {
    const length = Math.max(0, Math.min(SHORT_REMAINDER, (this.size ?? Infinity) - this.position));
    const request = this.#request(length);
    const { session } = this.#responder;
    const series = { operation: request.operation, parameterLists: [[this.#handle]], length, most: room };
    const { datasets, next: transaction } =
      this.position === 0 && !request.huge
        ? await session.beginSeries(series, signal)
        : { datasets: [], next: await session.begin(request, signal) };
    if (!transaction) return datasets[0];
    await transaction.receive(length, signal);
    this.#current = { request, transaction, from: this.position };
    return undefined;
  }

  #take(whole: Buffer, target: Uint8Array): number {
    target.set(whole);
    this.#ended = true;
    return (this.position = whole.length);
  }

  async #finish(position: number, signal: AbortSignal | undefined): Promise<void> {
    if (!this.#current) return;
    const { request, transaction, from } = this.#current;
    checked(request.operation, await transaction.finish(signal));
    this.#current = undefined;
    // Data with no length ends at the first short packet, so only the listed size shows that it ended too soon.
    if (request.huge && position < (this.size ?? 0))
      throw new WpdError('transient', 'The device sent only part of the file');
    const windowWasFull = position - from === SHORT_REMAINDER;
    this.#ended = from === 0 || position === from || (this.size === undefined ? !windowWasFull : position >= this.size);
  }
}
