import { ALL_ONES } from '../wire/codes';
import {
  closingResponse,
  ContainerType,
  HEADER_SIZE,
  parseHeader,
  parseMessage,
  type Message,
} from '../wire/container';
import type { BulkPipes } from './bulk-pipes';
import { outOfStepError, silenceError, transferError } from './faults';

export interface Expectation {
  transaction: number;
  /** How long the device may think before it answers. */
  patience: number;
  /** The object is known to be too large for a container's length, which uMTP-Responder then lets wrap around. */
  huge?: boolean;
  /** Whether another transaction's answer is an error. Otherwise it is a late one, and is passed over. */
  strict?: boolean;
}

/** Empty packets and late answers, in a row. */
const MOST_STRAYS = 16;
const NOTHING: Buffer = Buffer.alloc(0);

/** What the device sends in one transaction: perhaps data, then a response. */
export class Reply {
  /** The size that the data's header gave; Infinity for 4 GiB or more. Undefined if there is no data. */
  size: number | undefined;
  /** Bytes of data still to come. */
  left = 0;
  /** Whether the response came before all the data that was promised. */
  cutShort = false;
  headerCameAlone = false;
  /** Whether the header's length could be used. If not, the data ends at its first short packet. */
  hasLength = false;
  readonly #pipes: BulkPipes;
  readonly #expected: Expectation;
  #response: Message | undefined;
  #rest: Buffer = NOTHING;
  #short = false;
  #strays = 0;

  constructor(pipes: BulkPipes, expected: Expectation) {
    this.#pipes = pipes;
    this.#expected = expected;
  }

  /** Waits until the data or the response begins. */
  async begin(signal?: AbortSignal): Promise<void> {
    const { transaction, patience, strict } = this.#expected;
    for (;;) {
      // A few devices send one stray byte in place of an empty packet.
      while (this.#rest.length < HEADER_SIZE) await this.#pull(patience, signal);
      const response = parseMessage(this.#rest, ContainerType.response);
      const header = response ?? parseHeader(this.#rest, ContainerType.data);
      if (!header || (strict && header.transaction !== transaction)) throw outOfStepError();
      if (response) this.#rest = this.#rest.subarray(response.length);
      else this.#beginData(header.length);

      if (header.transaction === transaction) {
        if (response) this.#response = response;
        else if (this.size === undefined) this.size = this.left;
        else throw outOfStepError();
        return;
      }
      if (++this.#strays > MOST_STRAYS) throw outOfStepError();
      const strays = this.#strays;
      while (await this.next(signal));
      this.#strays = strays;
    }
  }

  /** The next piece of data, which is good until the next call. Undefined at its end. */
  async next(signal?: AbortSignal, most: number = Infinity): Promise<Buffer | undefined> {
    while (this.left > 0 && this.#rest.length === 0) await this.#pullData(signal);
    if (this.left === 0) return undefined;
    const piece = this.#rest.subarray(0, Math.min(this.left, this.#rest.length, most));
    this.#rest = this.#rest.subarray(piece.length);
    this.left -= piece.length;
    return piece;
  }

  /** Passes over any data that was not read. */
  async response(signal?: AbortSignal): Promise<Message> {
    while (!this.#response) {
      while (this.left > 0) await this.next(signal);
      await this.begin(signal);
    }
    return this.#response;
  }

  #beginData(length: number): void {
    const unbounded = length === ALL_ONES || this.#expected.huge;
    if (!unbounded && length < HEADER_SIZE) throw outOfStepError();
    this.hasLength = !unbounded;
    this.left = unbounded ? Infinity : length - HEADER_SIZE;
    this.headerCameAlone = this.#rest.length === HEADER_SIZE && this.left > 0;
    if (unbounded && this.#short && !this.headerCameAlone) this.left = this.#lengthOfLastPiece() - HEADER_SIZE;
    else if (this.#short) this.#noticeEarlyEnd(HEADER_SIZE);
    this.#rest = this.#rest.subarray(HEADER_SIZE);
  }

  async #pullData(signal: AbortSignal | undefined): Promise<void> {
    this.#pipes.inbound.expect(this.left);
    await this.#pull(this.#pipes.timing.data, signal);
    if (!this.#short) return;
    if (this.left === Infinity) this.left = this.#lengthOfLastPiece();
    else this.#noticeEarlyEnd(0);
  }

  /** A device that cannot read on in its own file ends the data early, and sends its response. */
  #noticeEarlyEnd(header: number): void {
    const data = this.#lengthOfLastPiece();
    // A piece that is just as long as what is due may be the end of a file that looks like a response.
    if (data === this.#rest.length || data - header >= this.left || this.#rest.length - header === this.left) return;
    this.left = data - header;
    this.cutShort = true;
  }

  /** A device that sends no empty packet after a full one lets its response run on from the data. */
  #lengthOfLastPiece(): number {
    const response = closingResponse(this.#rest, this.#pipes.transport.packetSizes.in, this.#expected.transaction);
    return this.#rest.length - (response?.length ?? 0);
  }

  async #pull(limit: number, signal: AbortSignal | undefined): Promise<void> {
    const chunk = await this.#pipes.inbound.next(limit, signal);
    if (!chunk) throw silenceError();
    if (chunk.status !== 'ok') throw transferError(chunk.status);
    if (this.left > 0 && chunk.bytes.length > 0) this.#strays = 0;
    else if (chunk.bytes.length < HEADER_SIZE && ++this.#strays > MOST_STRAYS) throw outOfStepError();
    this.#rest = chunk.bytes;
    this.#short = chunk.short;
  }
}
