import { setTimeout as sleep } from 'node:timers/promises';
import { closedError, hasKind, quietly, throwIfAborted, unlessRefused, WpdError } from '../../../protocol/errors';
import { quirksOf } from '../quirks';
import { ClassRequest, Operation, ResponseCode } from '../wire/codes';
import type { Message } from '../wire/container';
import { parseDeviceInfo, type DeviceDescription } from '../../../ptp/device-datasets';
import { createBulkPipes, type BulkPipes } from './bulk-pipes';
import { receiveDataset, USUAL_DATASET } from './dataset';
import { EventPipe } from './event-pipe';
import { checked, ignoreRefusal, transferError } from './faults';
import { Shortcut, type Series } from './shortcut';
import type { Timing } from './timing';
import { Transaction, type Request } from './transaction';
import type { Transport } from './transport';
import { answerTracer } from './wire-trace';

const SESSION_ID = 1;
const ATTEMPTS = 4;
const PAUSE_WHEN_BUSY = 250;

interface Begun {
  datasets: Buffer[];
  next: Transaction | undefined;
}

/** A transaction that was begun before anyone asked for it. */
interface Ahead {
  series: Series;
  goodUntil: number;
  begun: Promise<Begun>;
}

function answers({ series: asked, goodUntil }: Ahead, wanted: Series): boolean {
  const isSame = asked.operation === wanted.operation && asked.parameterLists.join() === wanted.parameterLists.join();
  return isSame && (asked.most ?? Infinity) <= (wanted.most ?? Infinity) && performance.now() < goodUntil;
}

/** An MTP session: one transaction at a time. */
export class Session {
  readonly events: EventPipe;
  readonly timing: Timing;
  readonly #pipes: BulkPipes;
  readonly #shortcut: Shortcut;
  readonly #onWire: ((text: string) => void) | undefined;
  #last: Transaction | undefined;
  #ahead: Ahead | undefined;
  #description: DeviceDescription | undefined;
  #nextId = 0;
  #open = false;
  #closed = false;

  constructor(transport: Transport, timing: Timing, onWire?: (text: string) => void) {
    this.#pipes = createBulkPipes(transport, timing);
    this.#shortcut = new Shortcut(this.#pipes);
    this.#onWire = onWire;
    this.timing = timing;
    this.events = new EventPipe(transport);
  }

  /** A program that was killed may have left the device anywhere, even in the middle of a file. */
  async open(signal?: AbortSignal): Promise<DeviceDescription> {
    for (let attempt = 1, wasReset = false; !this.#open; attempt++) {
      try {
        await this.#openSession(signal);
      } catch (error) {
        if (attempt === ATTEMPTS || !hasKind(error, 'transient', 'not-responding', 'busy')) throw error;
        if (hasKind(error, 'busy')) await sleep(PAUSE_WHEN_BUSY);
        if (!hasKind(error, 'not-responding')) continue;
        // One that took our command may have taken it for part of an upload. One that did not is busy or starting.
        if (wasReset || !this.#last?.wasHeard) throw error;
        await this.#resetProtocol();
        wasReset = true;
      }
    }
    const description = await this.#describe(signal);
    this.#pipes.splitsHeaders = this.#last?.reply.headerCameAlone ?? false;
    return description;
  }

  /** Has the device forget its session, and opens another. */
  async reset(signal?: AbortSignal): Promise<void> {
    const request = { operation: Operation.ResetDevice, patience: this.timing.opening };
    const response = this.#description?.operations.includes(request.operation)
      ? await this.exchange(request, undefined, signal).catch(() => throwIfAborted(signal))
      : undefined;
    this.#open = false;
    if (response?.code !== ResponseCode.OK) await this.#resetProtocol();
    await this.open(signal);
  }

  /** The caller carries the transaction through, or abandons it. */
  async begin(request: Request, signal?: AbortSignal): Promise<Transaction> {
    const resting = this.#comeToRest(signal);
    if (resting) await resting;
    return this.#newTransaction(request);
  }

  /**
   * Tries the shortcut. Gives the data of the transactions that it finished, which is good until the next call, and
   * perhaps the one after them, which the caller carries through from `receive`.
   */
  async beginSeries(series: Series, signal?: AbortSignal): Promise<Begun> {
    const ahead = this.#ahead;
    if (ahead && answers(ahead, series)) {
      this.#ahead = undefined;
      return ahead.begun;
    }
    const resting = this.#comeToRest(signal);
    if (resting) await resting;
    const requestAt = (index: number): Request => ({
      operation: series.operation,
      parameters: series.parameterLists[index],
    });
    if (!this.#shortcut.suits(series)) {
      const next = this.#newTransaction(requestAt(0));
      next.ask(series.length);
      return { datasets: [], next };
    }
    return new Promise((resolve) => {
      const onEnd = (datasets: Buffer[], isUnderWay: boolean): void => {
        this.#last = undefined;
        this.#nextId += datasets.length;
        resolve({ datasets, next: isUnderWay ? this.#newTransaction(requestAt(datasets.length)).adopt() : undefined });
      };
      const onAnswer = this.#onWire && answerTracer(requestAt, this.#onWire);
      this.#shortcut.start({ series, firstId: this.#nextId, signal, onAnswer, onEnd });
    });
  }

  /** Begins a series that only reads, and that `beginSeries` will probably be asked for next. Else it is dropped. */
  askAhead(series: Series): void {
    const begun = this.beginSeries(series);
    void quietly(begun);
    this.#ahead = { series, goodUntil: performance.now() + this.timing.ahead, begun };
  }

  /** Whether that series was asked ahead a moment ago, and nothing has been asked since. */
  isAhead(series: Series): boolean {
    return this.#ahead !== undefined && answers(this.#ahead, series);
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

  /** A transaction that fetches a dataset of about `length` bytes. */
  get(
    operation: number,
    parameters: readonly number[],
    signal?: AbortSignal,
    length: number = USUAL_DATASET,
  ): Promise<Buffer> {
    return this.#whenNotBusy(async () => {
      const series = { operation, parameterLists: [parameters], length };
      const { datasets, next } = await this.beginSeries(series, signal);
      return next ? receiveDataset(next, operation, signal) : Buffer.from(datasets[0] as Buffer);
    });
  }

  /** Fetches a dataset for each list, which `take` must not keep. One that is refused is left out: `get` tells why. */
  async getEach(
    operation: number,
    parameterLists: readonly number[][],
    take: (dataset: Buffer, index: number) => void,
    signal?: AbortSignal,
  ): Promise<void> {
    for (let done = 0; done < parameterLists.length;) {
      const series = { operation, parameterLists: parameterLists.slice(done), length: USUAL_DATASET };
      const { datasets, next } = await this.beginSeries(series, signal);
      const last = next && (await unlessRefused(receiveDataset(next, operation, signal)));
      for (const dataset of datasets) take(dataset, done++);
      if (last) take(last, done);
      if (next) done++;
    }
  }

  /** Never rejects. What cannot be tidied in a few seconds is left to the next `open`. */
  async close(): Promise<void> {
    this.#closed = true;
    this.#shortcut.stop();
    await this.#last?.abandon();
    if (this.#open && this.#mayClose && this.#last?.atRest !== false && !this.#pipes.transport.gone) {
      const last = this.#newTransaction({ operation: Operation.CloseSession, patience: this.timing.grace });
      await quietly(last.receive(undefined).then(() => last.finish()));
    }
    this.#open = false;
    await this.events.stop();
    await quietly(this.#pipes.transport.close());
  }

  /** Gives a promise only if an earlier transaction has left something to tidy. */
  #comeToRest(signal: AbortSignal | undefined): Promise<unknown> | undefined {
    throwIfAborted(signal);
    if (this.#closed) throw closedError();
    if (this.#pipes.transport.gone) throw transferError('gone');
    if (this.#ahead) return this.#dropAhead(this.#ahead, signal);
    if (this.#shortcut.running || this.#last?.running)
      throw new WpdError('invalid', 'The device can do nothing else while a stream is open');
    return this.#last?.atRest === false ? this.#last.settle(this.timing.answer, signal) : undefined;
  }

  async #dropAhead({ begun }: Ahead, signal: AbortSignal | undefined): Promise<void> {
    this.#ahead = undefined;
    await (await begun).next?.abandon();
    await this.#comeToRest(signal);
  }

  #newTransaction(request: Request): Transaction {
    return (this.#last = new Transaction(this.#pipes, request, this.#nextId++, this.#onWire));
  }

  async #openSession(signal: AbortSignal | undefined): Promise<void> {
    const patience = this.timing.opening;
    const request = { operation: Operation.OpenSession, parameters: [SESSION_ID], patience, strict: true };
    // Kindles refuse any other transaction id here.
    this.#nextId = 0;
    let response = await this.exchange(request, undefined, signal);
    const isOpen = response.code === ResponseCode.SessionAlreadyOpen;
    if (isOpen) await this.#describe(signal).catch(ignoreRefusal);
    if (isOpen ? !this.#keepsSession : response.code === ResponseCode.InvalidTransactionID) {
      // The old session has its own count of transactions, which some cameras hold us to.
      const closed = await this.exchange({ operation: Operation.CloseSession, patience }, undefined, signal);
      if (closed.code !== ResponseCode.OK) await this.#resetProtocol();
      this.#nextId = 0;
      response = await this.exchange(request, undefined, signal);
    }
    if (response.code !== ResponseCode.SessionAlreadyOpen) checked(Operation.OpenSession, response);
    this.#open = true;
  }

  async #describe(signal: AbortSignal | undefined): Promise<DeviceDescription> {
    return (this.#description = parseDeviceInfo(await this.get(Operation.GetDeviceInfo, [], signal)));
  }

  get #keepsSession(): boolean {
    return this.#description !== undefined && quirksOf(this.#description).keepsSession === true;
  }

  /** Until the device has said what it is, it may be one that must keep its session. */
  get #mayClose(): boolean {
    return this.#description !== undefined && !this.#keepsSession;
  }

  /** The last resort: if it finds Android idle, the next upload hangs until the phone is plugged in again. */
  async #resetProtocol(): Promise<void> {
    await this.#pipes.transport.control(ClassRequest.DeviceReset, Buffer.alloc(0));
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
