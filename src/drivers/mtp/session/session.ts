import { setTimeout as sleep } from 'node:timers/promises';
import { hasKind, quietly, throwIfAborted, unlessRefused, WpdError } from '../../../protocol/errors';
import { ClassRequest, Operation, ResponseCode } from '../wire/codes';
import type { Message } from '../wire/container';
import { parseDeviceInfo, type DeviceDescription } from '../wire/device-datasets';
import { EventPipe } from './event-pipe';
import { responseError, transferError } from './faults';
import { createLink, type Link } from './link';
import { SLAB_SIZE } from './slabs';
import type { Timing } from './timing';
import { Transaction, type Request } from './transaction';
import type { Transport } from './transport';

const SESSION_ID: number = 1;
const ATTEMPTS: number = 4;
const PAUSE_WHEN_BUSY: number = 250;
/** Most datasets come in one read of this size. */
const USUAL_DATASET: number = 4000;
/** Enough for the property list of half a million files. */
const LARGEST_DATASET: number = 256 * 1024 * 1024;

export function checked(operation: number, response: Message): Message {
  if (response.code !== ResponseCode.OK) throw responseError(operation, response.code);
  return response;
}

async function receiveDataset(transaction: Transaction, operation: number, signal?: AbortSignal): Promise<Buffer> {
  await transaction.receive(USUAL_DATASET, signal);
  const pieces: Buffer[] = [];
  for (let size = 0; transaction.reply.left > 0;) {
    // The length that the device claims is no reason to allocate it.
    const piece = Buffer.allocUnsafe(Math.min(transaction.reply.left, SLAB_SIZE));
    pieces.push(piece.subarray(0, await transaction.read(piece, signal)));
    if ((size += piece.length) <= LARGEST_DATASET) continue;
    await transaction.abandon();
    throw new WpdError('limit', `The device's answer is longer than ${LARGEST_DATASET >> 20} MiB`);
  }
  checked(operation, await transaction.finish(signal));
  return pieces.length === 1 ? (pieces[0] as Buffer) : Buffer.concat(pieces);
}

/** An MTP session: one transaction at a time. */
export class Session {
  readonly events: EventPipe;
  readonly timing: Timing;
  readonly #link: Link;
  readonly #onWire: ((text: string) => void) | undefined;
  #last: Transaction | undefined;
  #nextId: number = 0;
  #open: boolean = false;

  constructor(transport: Transport, timing: Timing, onWire?: (text: string) => void) {
    this.#link = createLink(transport, timing);
    this.#onWire = onWire;
    this.timing = timing;
    this.events = new EventPipe(transport);
  }

  /** A program that was killed may have left the device anywhere, even in the middle of a file. */
  async open(signal?: AbortSignal): Promise<DeviceDescription> {
    for (let attempt = 1; !this.#open; attempt++) {
      try {
        await this.#openSession(signal);
      } catch (error) {
        if (attempt === ATTEMPTS || !hasKind(error, 'transient', 'not-responding', 'busy')) throw error;
        // Silence: it may be waiting for the rest of an upload, and have taken our command for a part of it.
        if (hasKind(error, 'not-responding')) await this.#resetProtocol();
        if (hasKind(error, 'busy')) await sleep(PAUSE_WHEN_BUSY);
      }
    }
    const description = parseDeviceInfo(await this.get(Operation.GetDeviceInfo, [], signal));
    this.#link.splitsHeaders = this.#last?.reply.headerCameAlone ?? false;
    return description;
  }

  /** Has the device forget its session, and opens another. */
  async reset(signal?: AbortSignal): Promise<void> {
    this.#open = false;
    await this.#resetProtocol();
    await this.open(signal);
  }

  /** The caller carries the transaction through, or abandons it. A promise means that the device must first come to rest. */
  begin(request: Request, signal?: AbortSignal): Transaction | Promise<Transaction> {
    throwIfAborted(signal);
    if (this.#link.transport.gone) throw transferError('gone');
    const last = this.#last;
    if (!last || last.atRest) return (this.#last = new Transaction(this.#link, request, this.#nextId++, this.#onWire));
    if (last.running) throw new WpdError('invalid', 'The device can do nothing else while a stream is open');
    return last.settle(this.timing.answer, signal).then(() => this.begin(request, signal));
  }

  /** A transaction with no data from the device. Gives the response, whatever its code. */
  async exchange(request: Request, data?: Uint8Array, signal?: AbortSignal): Promise<Message> {
    const transaction = await this.begin(request, signal);
    if (data) {
      transaction.announce(data.length);
      await transaction.write(data, signal);
    } else {
      await transaction.receive(undefined, signal);
    }
    return transaction.finish(signal);
  }

  /** Like `exchange`, but gives the response's parameters, and throws unless it is OK. */
  run(request: Request, data?: Uint8Array, signal?: AbortSignal): Promise<number[]> {
    return this.#whenNotBusy(async () => {
      return checked(request.operation, await this.exchange(request, data, signal)).parameters;
    });
  }

  /** A transaction that fetches a dataset. */
  get(operation: number, parameters: readonly number[], signal?: AbortSignal): Promise<Buffer> {
    return this.#whenNotBusy(async () => {
      const transaction = await this.begin({ operation, parameters }, signal);
      const whole = await transaction.shortcut(USUAL_DATASET);
      return whole ? Buffer.from(whole) : receiveDataset(transaction, operation, signal);
    });
  }

  /**
   * Fetches a dataset for each list of parameters, with as little as can be between one answer and the next command.
   * A refusal leaves a gap, and `get` can then tell its cause.
   */
  async getEach(operation: number, parameterLists: number[][], signal?: AbortSignal): Promise<(Buffer | undefined)[]> {
    const datasets: (Buffer | undefined)[] = [];
    for (const parameters of parameterLists) {
      const begun = this.begin({ operation, parameters }, signal);
      const transaction = begun instanceof Transaction ? begun : await begun;
      const whole = await transaction.shortcut(USUAL_DATASET);
      datasets.push(whole ? Buffer.from(whole) : await unlessRefused(receiveDataset(transaction, operation, signal)));
    }
    return datasets;
  }

  /** Never rejects. What cannot be tidied in a few seconds is left to the next `open`. */
  async close(): Promise<void> {
    await this.#last?.abandon();
    if (this.#open && this.#last?.atRest) {
      const request = { operation: Operation.CloseSession, patience: this.timing.grace };
      await quietly(this.exchange(request));
    }
    this.#open = false;
    this.#link.shortcut.stop();
    await this.events.stop();
    await quietly(this.#link.transport.close());
  }

  async #openSession(signal: AbortSignal | undefined): Promise<void> {
    const patience = this.timing.opening;
    const request = { operation: Operation.OpenSession, parameters: [SESSION_ID], patience, strict: true };
    // Kindles refuse any other transaction id here.
    this.#nextId = 0;
    let response = await this.exchange(request, undefined, signal);
    if (response.code === ResponseCode.SessionAlreadyOpen || response.code === ResponseCode.InvalidTransactionID) {
      // The old session has its own count of transactions, which some cameras hold us to.
      const closed = await this.exchange({ operation: Operation.CloseSession, patience }, undefined, signal);
      if (closed.code !== ResponseCode.OK) await this.#resetProtocol();
      this.#nextId = 0;
      response = await this.exchange(request, undefined, signal);
    }
    if (response.code !== ResponseCode.SessionAlreadyOpen) checked(Operation.OpenSession, response);
    this.#open = true;
  }

  async #resetProtocol(): Promise<void> {
    await this.#link.transport.control(ClassRequest.DeviceReset, Buffer.alloc(0));
  }

  /** A camera is busy for a moment while it writes to its card. */
  async #whenNotBusy<Result>(work: () => Promise<Result>): Promise<Result> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await work();
      } catch (error) {
        if (attempt === ATTEMPTS || !hasKind(error, 'busy')) throw error;
        await sleep(PAUSE_WHEN_BUSY * attempt);
      }
    }
  }
}
