import { hasKind, isFatal, WpdError } from '../../../../protocol/errors';
import { checked, isRefusal } from '../../session/faults';
import { WINDOW } from '../../session/recovery';
import type { Series } from '../../session/shortcut';
import { BUFFER_SIZE } from '../../session/slabs';
import type { Request, Transaction } from '../../session/transaction';
import { ALL_ONES, Operation } from '../../wire/codes';
import { HEADER_SIZE } from '../../wire/container';
import type { MtpDevice } from '../device';
import { contentTypeOfObject } from '../formats';
import type { MtpObject } from '../mtp-object';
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

/** Begins on a file that will probably be read next, if it can be dropped again without a cancel. */
export function askAheadFor({ session, sending }: MtpDevice, { handle, size, isFolder }: MtpObject): void {
  if (!size || isFolder || size > WINDOW || sending.needsParts(size)) return;
  session.askAhead(wholeFile(handle, size, Math.min(size, BUFFER_SIZE)));
}

/** A file's data: in one GetObject, or in parts if it is large, starts from an offset or is refused whole. */
export class Download implements Source {
  position = 0;
  size: number | undefined;
  readonly #device: MtpDevice;
  readonly #handle: number;
  readonly #next: MtpObject | undefined;
  /** A part is then no longer than the read that asks for it, until the caller has read on for a while. */
  readonly #hasShortParts: boolean;
  /** A camera lists a large clip as empty, and may then send nothing. Android's sizes are true. */
  readonly #cannotBeEmpty: boolean;
  #current: Part | undefined;
  #inParts: boolean;
  #soughtTo = 0;
  #ended = false;

  /** If this file comes in one read, `next` is asked for at once. */
  constructor(
    device: MtpDevice,
    { handle, size, format, name }: MtpObject,
    next?: MtpObject,
    readsParts: boolean = false,
  ) {
    this.#next = next;
    this.#device = device;
    this.#handle = handle;
    this.#cannotBeEmpty = !device.quirks.refusesLate && contentTypeOfObject(format, name) === 'WPD_CONTENT_TYPE_VIDEO';
    this.#hasShortParts = readsParts && Boolean(size) && device.sending.partialOperation(size) !== undefined;
    this.#inParts = this.#hasShortParts || device.sending.needsParts(size);
    this.size = size;
  }

  async read(target: Uint8Array, signal?: AbortSignal): Promise<number> {
    try {
      return await this.#read(target, signal);
    } catch (refusal) {
      if (!this.#mayComeOtherwise(refusal)) throw refusal;
      this.#inParts = !this.#inParts;
      const length = await this.#read(target, signal).catch((error: unknown) => {
        throw isFatal(error) ? error : refusal;
      });
      if (this.#inParts) this.#device.sending.noteRefusedWhole(this.size);
      else this.#device.sending.noteRefusedParts();
      return length;
    }
  }

  async seek(position: number, signal?: AbortSignal): Promise<void> {
    if (position === this.position) return;
    if (position > 0) this.#partialOperation();
    await this.close();
    if (position > 0) await this.#requireWithin(position, signal);
    this.position = this.#soughtTo = position;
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
    if (this.#ended && this.position === 0) this.#askForNext(length);
    this.position += length;
    return length;
  }

  /** Cameras refuse a large file whole, each in a way of its own. Other devices list a partial read that they lack. */
  #mayComeOtherwise(error: unknown): boolean {
    if (this.position > 0 || isFatal(error) || hasKind(error, 'not-found', 'access-denied', 'busy')) return false;
    if (this.#inParts) return isRefusal(error);
    return (this.size ?? Infinity) > CAMERA_PART && this.#device.sending.partialOperation(this.size) !== undefined;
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
      const left = size !== undefined && from < size ? size - from : Infinity;
      const run = from - this.#soughtTo;
      const most = this.#hasShortParts ? Math.max(room, run < BUFFER_SIZE ? 0 : run) : Infinity;
      const request = sending.part(this.#partialOperation(), this.#handle, from, left, most);
      const transaction = await session.begin(request, signal);
      await transaction.receive(request.length, signal);
      this.#current = { request, transaction, from, length: request.length };
      return undefined;
    }
    const length = Math.min(WINDOW, size ?? Infinity);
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
    if (whole.length === 0 && this.#cannotBeEmpty) throw sentNothing();
    target.set(whole);
    this.#ended = true;
    this.#device.sending.noteSent(this.#handle, this.size, whole.length);
    this.#askForNext(whole.length);
    return (this.position = whole.length);
  }

  /** After an empty file, or one of another size than listed, the caller has more questions. */
  #askForNext(length: number): void {
    if (this.#next && length > 0 && length === this.size) askAheadFor(this.#device, this.#next);
  }

  async #finish(position: number, signal: AbortSignal | undefined): Promise<void> {
    const { request, transaction, from, length } = this.#current as Part;
    checked(request.operation, await transaction.finish(signal));
    this.#current = undefined;
    const { size } = this;
    if (length !== undefined) {
      if (position === from && position < (size ?? HUGE)) throw endedEarly();
      const isShort = position - from < length;
      this.#ended = position >= (size ?? HUGE) && (isShort || position === size);
      if (this.#ended && isShort) this.#device.sending.noteSent(this.#handle, size, position);
      return;
    }
    if (position === 0 && this.#cannotBeEmpty) throw sentNothing();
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

function sentNothing(): WpdError {
  return new WpdError('failed', 'The device sent no data for this video', {
    advice: 'It may be too large for the camera to send. Copy it with a card reader.',
  });
}

function endedEarly(): WpdError {
  return new WpdError('transient', 'The device sent only part of the file');
}
