import { hasKind, throwIfAborted, toWpdError, WpdError } from '../../../protocol/errors';
import { nameOf, Operation, ResponseCode } from '../wire/codes';
import { ContainerType, encodeCommand, HEADER_SIZE, writeHeader, type Message } from '../wire/container';
import type { BulkPipes } from './bulk-pipes';
import { responseError, transferError } from './faults';
import { recover, SHORT_REMAINDER, type Unfinished } from './recovery';
import { Reply, type Expectation } from './reply';
import { QUEUE_DEPTH, SLAB_SIZE } from './slabs';
import type { Transfer } from './transport';
import { wireLine } from './wire-trace';

export interface Request extends Partial<Omit<Expectation, 'transaction'>> {
  operation: number;
  parameters?: readonly number[];
}

/** One command with its data and response. Whatever goes wrong in it, it tries to leave the device at rest. */
export class Transaction {
  readonly reply: Reply;
  /** Once it has been abandoned: whether the device had taken its command. */
  wasHeard = false;
  readonly #pipes: BulkPipes;
  readonly #request: Request;
  readonly #id: number;
  readonly #onWire: ((text: string) => void) | undefined;
  readonly #began: number = performance.now();
  #state: 'new' | 'sending' | 'sent' | 'over' = 'new';
  #unfinished: Unfinished | undefined;
  #command: Transfer | undefined;
  #bytes = 0;
  #header: Buffer | undefined;
  #slab: Buffer | undefined;
  #filled = 0;

  constructor(pipes: BulkPipes, request: Request, id: number, onWire?: (text: string) => void) {
    this.#pipes = pipes;
    this.#request = request;
    this.#id = id;
    this.#onWire = onWire;
    const { patience = pipes.timing.answer, huge, strict } = request;
    this.reply = new Reply(pipes, { transaction: id, patience, huge, strict });
  }

  /** Its command and its first reads are in the pipes' queues already. */
  adopt(): this {
    this.#state = 'sent';
    return this;
  }

  /** Sends the command, unless that is done. `length` is a guess at the data's size. */
  ask(length: number | undefined): void {
    if (this.#state !== 'new') return;
    this.#sendCommand();
    this.#state = 'sent';
    // The reads wait behind the command, which saves a round through the event loop for each.
    if (length === undefined) this.#pipes.inbound.queue(1);
    else this.#pipes.inbound.expect(HEADER_SIZE + length);
  }

  /** Asks, and waits for the data or the response to begin. */
  receive(length: number | undefined, signal?: AbortSignal): Promise<void> {
    return this.#guard(async () => {
      const { inbound, outbound } = this.#pipes;
      this.ask(length);
      let failure: WpdError | undefined;
      void outbound.failure().then(({ status }) => {
        if (this.#state === 'over') return undefined;
        failure = transferError(status);
        return inbound.stop();
      });
      await this.reply.begin(signal).catch((error: unknown) => Promise.reject(failure ?? toWpdError(error)));
    });
  }

  /** Fills `target` unless the data ends first, and gives the number of bytes. */
  read(target: Uint8Array, signal?: AbortSignal): Promise<number> {
    return this.#guard(async () => {
      let filled = 0;
      while (filled < target.length && this.reply.left > 0) {
        if (filled > 0) throwIfAborted(signal);
        const piece = (await this.reply.next(signal, target.length - filled)) ?? [];
        target.set(piece, filled);
        filled += piece.length;
      }
      this.#bytes += filled;
      return filled;
    });
  }

  /** Begins data for the device. Nothing is sent until a transfer is full. */
  announce(size: number): void {
    const header = { length: HEADER_SIZE + size, type: ContainerType.data, code: this.#request.operation };
    this.#slab = this.#pipes.outbound.slabs.take();
    if (this.#pipes.splitsHeaders) this.#header = Buffer.alloc(HEADER_SIZE);
    else this.#filled = HEADER_SIZE;
    writeHeader(this.#header ?? this.#slab, { ...header, transaction: this.#id });
  }

  /** The last transfer is held back for `finish`, so that until then the device cannot think that it has it all. */
  write(data: Uint8Array, signal?: AbortSignal): Promise<void> {
    return this.#guard(async () => {
      const { outbound } = this.#pipes;
      for (let offset = 0; offset < data.length && this.#slab;) {
        if (this.#filled === SLAB_SIZE) {
          this.#beginSending();
          outbound.queue(this.#slab, this.#slab);
          this.#slab = outbound.slabs.take();
          this.#filled = 0;
          await outbound.drainTo(QUEUE_DEPTH - 1, signal);
          throwIfAborted(signal);
        }
        const piece = data.subarray(offset, offset + SLAB_SIZE - this.#filled);
        this.#slab.set(piece, this.#filled);
        this.#filled += piece.length;
        offset += piece.length;
      }
      this.#bytes += data.length;
    });
  }

  /** Gives the response, whatever its code. */
  finish(signal?: AbortSignal): Promise<Message> {
    return this.#guard(async () => {
      const { inbound, outbound, transport } = this.#pipes;
      if (this.#slab) {
        this.#beginSending();
        if (this.#filled > 0) outbound.queueLast(this.#slab.subarray(0, this.#filled), this.#slab);
        else outbound.slabs.give(this.#slab);
        this.#slab = undefined;
        // A device reads a whole dataset before it answers. Only a file can be refused unread, which `Outbound` minds.
        if (this.#bytes < transport.packetSizes.out - HEADER_SIZE && this.#request.operation !== Operation.SendObject)
          inbound.queue(1);
        await outbound.drainTo(0, signal);
        this.#state = 'sent';
      }
      const response = await this.reply.response(signal);
      await outbound.drainTo(0, signal);
      if (this.reply.cutShort && response.code === ResponseCode.OK) response.code = ResponseCode.IncompleteTransfer;
      this.#end(nameOf(ResponseCode, response.code));
      if (!inbound.idle) await inbound.stop();
      return response;
    });
  }

  /** Stops it wherever it is, within a few seconds. What is left to do then falls to `settle`. */
  async abandon(reason: string = 'abandoned'): Promise<Message | undefined> {
    const state = this.#state;
    if (state === 'over') return undefined;
    this.#end(reason);
    if (state === 'new') return undefined;
    const { left } = this.reply;
    const writes = await this.#pipes.outbound.stop();
    const allSent = !this.#slab && writes.every((status) => status === 'ok');
    this.wasHeard = this.#command?.outcome?.status !== 'cancelled';
    this.#unfinished = {
      transaction: this.#id,
      stalled: writes.includes('stalled'),
      // A cancel that finds Android idle makes its next upload hang.
      midData: state === 'sending' ? this.wasHeard && !allSent : left > 0,
      allowance: left > SHORT_REMAINDER ? 0 : SHORT_REMAINDER,
      patient: state === 'sent' && (reason === 'abandoned' || reason === 'cancelled'),
    };
    return this.settle(this.#pipes.timing.tidying).catch(() => undefined);
  }

  /** Resolves once the device is ready for another command. */
  async settle(limit: number, signal?: AbortSignal): Promise<Message | undefined> {
    const response = this.#unfinished && (await recover(this.#pipes, this.#unfinished, limit, signal));
    this.#unfinished = undefined;
    return response;
  }

  get running(): boolean {
    return this.#state !== 'over';
  }

  get atRest(): boolean {
    return this.#state === 'over' && !this.#unfinished;
  }

  #sendCommand(): void {
    const { operation, parameters = [] } = this.#request;
    this.#command = this.#pipes.outbound.queueLast(encodeCommand(operation, this.#id, parameters));
  }

  #beginSending(): void {
    if (this.#state !== 'new') return;
    this.#state = 'sending';
    this.#sendCommand();
    if (this.#header) this.#pipes.outbound.queue(this.#header);
  }

  #end(outcome: string): void {
    this.#state = 'over';
    this.#onWire?.(wireLine(this.#request, outcome, this.#bytes, performance.now() - this.#began));
  }

  async #guard<Result>(step: () => Promise<Result>): Promise<Result> {
    if (this.#state === 'over') throw new WpdError('invalid', 'The transfer has already ended');
    try {
      return await step();
    } catch (thrown) {
      const error = toWpdError(thrown);
      const wasSending = this.#state === 'sending';
      const response = await this.abandon(error.kind);
      if (!hasKind(error, 'transient', 'not-responding')) throw error;
      if (this.#pipes.transport.gone) throw transferError('gone');
      // A device that refuses data stalls or answers early, and then its response says why.
      throw wasSending && response && response.code !== ResponseCode.OK
        ? responseError(this.#request.operation, response.code)
        : error;
    }
  }
}
