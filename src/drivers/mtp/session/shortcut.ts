import { ResponseCode } from '../wire/codes';
import { codeOf, ContainerType, HEADER_SIZE, isWholeContainer } from '../wire/container';
import type { Inbound } from './inbound';
import type { Outbound } from './outbound';
import type { Timing } from './timing';
import type { Transfer } from './transport';

interface Wait {
  transaction: number;
  most: number;
  resolve: (data?: Buffer) => void;
  isOverdue: boolean;
}

/**
 * Takes a small answer that goes by the book: the data in one transfer, then OK in the next. A long listing is
 * thousands of these, and a timer, an abort listener and a dozen promises for each would cost more than the bus does.
 * At anything else, and at any delay, it steps aside with the queues untouched, and `Reply` deals with it.
 */
export class Shortcut {
  readonly #inbound: Inbound;
  readonly #outbound: Outbound;
  readonly #timing: Timing;
  #wait: Wait | undefined;
  #clock: NodeJS.Timeout | undefined;

  constructor(inbound: Inbound, outbound: Outbound, timing: Timing) {
    this.#inbound = inbound;
    this.#outbound = outbound;
    this.#timing = timing;
    inbound.onTransferEnd = outbound.onTransferEnd = (): void => this.#check();
  }

  /** The command and two reads must be queued. Gives at most `most` bytes, which are good until the next read. */
  answer(transaction: number, most: number): Promise<Buffer | undefined> {
    this.#clock ??= setInterval(() => this.#tick(), this.#timing.quiet / 2);
    return new Promise((resolve) => {
      this.#wait = { transaction, most, resolve, isOverdue: false };
      this.#check();
    });
  }

  stop(): void {
    clearInterval(this.#clock);
    this.#clock = undefined;
    this.#end();
  }

  #tick(): void {
    if (this.#wait?.isOverdue === false) this.#wait.isOverdue = true;
    else this.stop();
  }

  #check(): void {
    const wait = this.#wait;
    if (!wait) return;
    const command = this.#outbound.reap();
    if (command !== 'ok') return command && this.#end();
    const data = this.#inbound.peek(0);
    if (!data?.outcome) return;
    const { length } = data.outcome;
    if (length - HEADER_SIZE > wait.most || !holds(data, ContainerType.data, wait)) return this.#end();
    const response = this.#inbound.peek(1);
    if (!response?.outcome) return;
    if (!holds(response, ContainerType.response, wait) || codeOf(response.buffer) !== ResponseCode.OK)
      return this.#end();
    this.#inbound.drop();
    this.#inbound.drop();
    this.#end(data.buffer.subarray(HEADER_SIZE, length));
  }

  #end(data?: Buffer): void {
    this.#wait?.resolve(data);
    this.#wait = undefined;
  }
}

function holds({ outcome, buffer }: Transfer, type: number, { transaction }: Wait): boolean {
  return outcome?.status === 'ok' && isWholeContainer(buffer, outcome.length, type, transaction);
}
