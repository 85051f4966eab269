import { hasKind, isFatal, WpdError } from '../../../protocol/errors';
import { checked } from '../session/faults';
import { SHORT_REMAINDER } from '../session/recovery';
import type { Series } from '../session/shortcut';
import type { Request, Transaction } from '../session/transaction';
import { ALL_ONES, Operation } from '../wire/codes';
import { HEADER_SIZE } from '../wire/container';
import type { MtpDevice } from './device';
import type { MtpObject } from './mtp-object';
import { CAMERA_PART } from './sending';

/** An open resource. */
export interface Source {
  readonly position: number;
  /** Undefined if the device does not know it. */
  readonly size: number | undefined;
  /** Gives the number of bytes, which is 0 only at the end. */
  read(target: Uint8Array, signal?: AbortSignal): Promise<number>;
  seek(position: number, signal?: AbortSignal): Promise<void>;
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
  /** What a partial read asked for. */
  length?: number;
}

/** A container's length cannot hold this size. */
const HUGE: number = ALL_ONES - HEADER_SIZE;

/** A file's data: in one GetObject, or in parts if it starts from an offset or the device refuses it whole. */
export class Download implements Source {
  position = 0;
  size: number | undefined;
  readonly #device: MtpDevice;
  readonly #handle: number;
  readonly #next: MtpObject | undefined;
  /** Each part is then no longer than the read that asks for it. */
  readonly #hasShortParts: boolean;
  #current: Part | undefined;
  #inParts: boolean;
  #ended = false;

  /** If this file and `next` are small, that one is asked for as soon as this one is here. */
  constructor(device: MtpDevice, { handle, size }: MtpObject, next?: MtpObject, readsParts: boolean = false) {
    this.#next = next;
    this.#device = device;
    this.#handle = handle;
    this.#hasShortParts = readsParts && Boolean(size) && device.sending.partialOperation(size) !== undefined;
    this.#inParts = this.#hasShortParts || device.sending.needsParts(size);
    this.size = size;
  }

  async read(target: Uint8Array, signal?: AbortSignal): Promise<number> {
    try {
      return await this.#read(target, signal);
    } catch (refusal) {
      if (!this.#mayComeInParts(refusal)) throw refusal;
      this.#inParts = true;
      const length = await this.#read(target, signal).catch((error: unknown) => {
        throw isFatal(error) ? error : refusal;
      });
      this.#device.sending.noteRefusedWhole(this.size);
      return length;
    }
  }

  async seek(position: number, signal?: AbortSignal): Promise<void> {
    if (position === this.position) return;
    if (position > 0) this.#partialOperation();
    await this.close();
    if (position > 0) await this.#requireWithin(position, signal);
    this.position = position;
    this.#ended = position > 0 && position === this.size;
  }

  async close(): Promise<void> {
    await this.#current?.transaction.abandon();
    this.#current = undefined;
  }

  async #read(target: Uint8Array, signal: AbortSignal | undefined): Promise<number> {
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

  /** Cameras refuse GetObject for a large file, each in a way of its own, and do send it in parts. */
  #mayComeInParts(error: unknown): boolean {
    if (this.#inParts || this.position > 0 || (this.size ?? Infinity) <= CAMERA_PART) return false;
    const mayBeAboutSize = !isFatal(error) && !hasKind(error, 'not-found', 'access-denied', 'busy');
    return mayBeAboutSize && this.#device.sending.partialOperation(this.size) !== undefined;
  }

  /** Asked for a part beyond the end of a file that has shrunk, a device may never answer. */
  async #requireWithin(position: number, signal: AbortSignal | undefined): Promise<void> {
    const { size } = await this.#device.catalog.read(this.#handle, signal);
    if (size !== undefined && position > size) throw new WpdError('invalid', `The file now has only ${size} bytes`);
    this.size = size;
  }

  #partialOperation(): number {
    const operation = this.#device.sending.partialOperation(this.size);
    if (operation !== undefined) return operation;
    this.#device.require(Operation.GetPartialObject, 'Seeking');
    throw new WpdError('unsupported', 'Seeking this far is not supported: the device has no GetPartialObject64');
  }

  /** Gives a small file whole, if it fits in `room`. Otherwise a transaction is under way. */
  async #start(room: number, signal: AbortSignal | undefined): Promise<Buffer | undefined> {
    const { session, sending } = this.#device;
    const { position: from, size } = this;
    if (from > 0 || this.#inParts) {
      const wanted = Math.min((size ?? Infinity) - from, this.#hasShortParts ? room : Infinity);
      const request = sending.part(this.#partialOperation(), this.#handle, from, wanted);
      const transaction = await session.begin(request, signal);
      await transaction.receive(request.length, signal);
      this.#current = { request, transaction, from, length: request.length };
      return undefined;
    }
    const length = Math.min(SHORT_REMAINDER, size ?? Infinity);
    const request = { operation: Operation.GetObject, parameters: [this.#handle], huge: (size ?? 0) >= HUGE };
    const series = wholeFile(this.#handle, length, room);
    const { datasets, next: transaction } = request.huge
      ? { datasets: [], next: await session.begin(request, signal) }
      : await session.beginSeries(series, signal);
    if (!transaction) return datasets[0];
    await transaction.receive(length, signal);
    this.#current = { request, transaction, from };
    return undefined;
  }

  #take(whole: Buffer, target: Uint8Array): number {
    target.set(whole);
    this.#ended = true;
    this.#device.sending.noteSent(this.#handle, this.size, whole.length);
    const { handle = 0, size } = this.#next ?? {};
    // After an empty file, or one of another size than listed, the caller has more questions.
    if (size && size <= target.length && whole.length > 0 && whole.length === this.size)
      this.#device.session.askAhead(wholeFile(handle, size, size));
    return (this.position = whole.length);
  }

  async #finish(position: number, signal: AbortSignal | undefined): Promise<void> {
    const { request, transaction, from, length } = this.#current as Part;
    checked(request.operation, await transaction.finish(signal));
    this.#current = undefined;
    const { size } = this;
    if (length !== undefined) {
      if (position === from && position < (size ?? HUGE)) throw endedEarly();
      this.#ended = size === undefined ? position - from < length && position >= HUGE : position >= size;
      return;
    }
    // Data with no length ends at the first short packet, so only the listed size shows that it ended too soon.
    const { hasLength } = transaction.reply;
    if (!hasLength && position < (size ?? HUGE)) throw endedEarly();
    this.#ended = true;
    this.#device.sending.noteSent(this.#handle, size, hasLength || position === size ? position : undefined);
  }
}

function wholeFile(handle: number, length: number, most: number): Series {
  return { operation: Operation.GetObject, parameterLists: [[handle]], length, most };
}

function endedEarly(): WpdError {
  return new WpdError('transient', 'The device sent only part of the file');
}
