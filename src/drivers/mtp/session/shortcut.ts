import { ResponseCode } from '../wire/codes';
import {
  codeOf,
  ContainerType,
  encodeCommand,
  HEADER_SIZE,
  isWholeContainer,
  LONGEST_MESSAGE,
  rewriteCommand,
} from '../wire/container';
import type { BulkPipes } from './bulk-pipes';
import { SLAB_SIZE } from './slabs';
import type { Transfer } from './transport';

/** Transactions that differ only in their parameters' values. */
export interface Series {
  operation: number;
  parameterLists: readonly (readonly number[])[];
  /** About how many bytes of data each will bring. */
  length: number;
  /** Longer data is not for the shortcut. */
  most?: number;
}

interface Run {
  series: Series;
  firstId: number;
  signal: AbortSignal | undefined;
  onAnswer: ((index: number, bytes: number) => void) | undefined;
  /** The data is good until the next run. If `isUnderWay`, the transaction after these stands in the pipes' queues. */
  onEnd: (datasets: Buffer[], isUnderWay: boolean) => void;
}

interface Step {
  id: number;
  command: Transfer;
  data: Transfer;
  response: Transfer;
}

/**
 * Carries out small transactions for as long as each goes by the book: the data in one transfer, then OK in the next.
 * A long listing is thousands of these, and a timer, an abort listener and a dozen promises for each would cost more
 * than the bus does. At anything else, and at any delay, it hands the transaction over as it stands.
 */
export class Shortcut {
  readonly #pipes: BulkPipes;
  #run: Run | undefined;
  #step: Step | undefined;
  #answers: Transfer[] = [];
  #clock: NodeJS.Timeout | undefined;
  #stepAtLastTick: Step | undefined;

  constructor(pipes: BulkPipes) {
    this.#pipes = pipes;
  }

  get running(): boolean {
    return this.#run !== undefined;
  }

  /** Each command must fit in a packet, and the data in a read. */
  suits({ length }: Series): boolean {
    const { transport, inbound } = this.#pipes;
    return transport.packetSizes.out > LONGEST_MESSAGE && HEADER_SIZE + length < SLAB_SIZE && inbound.idle;
  }

  start(run: Run): void {
    const { inbound, timing } = this.#pipes;
    for (const { buffer } of this.#answers.splice(0)) inbound.slabs.give(buffer);
    this.#run = run;
    this.#clock ??= setInterval(() => this.#tick(), timing.quiet / 2);
    const { operation, parameterLists } = run.series;
    this.#ask(run, encodeCommand(operation, run.firstId, parameterLists[0] ?? []), inbound.bufferFor(1));
  }

  /** Hands over what is under way, at once. */
  stop(): void {
    clearInterval(this.#clock);
    this.#clock = undefined;
    this.#handOver();
  }

  #tick(): void {
    if (!this.#run || this.#step === this.#stepAtLastTick) this.stop();
    this.#stepAtLastTick = this.#step;
  }

  #ask(run: Run, commandBytes: Buffer, responseBytes: Buffer): void {
    const { transport, inbound } = this.#pipes;
    const command = transport.transfer('out', commandBytes);
    const data = transport.transfer('in', inbound.bufferFor(HEADER_SIZE + run.series.length + 1));
    const response = transport.transfer('in', responseBytes);
    this.#step = { id: run.firstId + this.#answers.length, command, data, response };
    command.onEnd = data.onEnd = response.onEnd = this.#check;
    // A transfer that could not be started has ended already.
    if (command.outcome ?? data.outcome ?? response.outcome) this.#handOver();
  }

  readonly #check = (): void => {
    const run = this.#run;
    if (!run) return;
    const { id, command, data, response } = this.#step as Step;
    if (command.outcome && command.outcome.status !== 'ok') return this.#handOver();
    if (!data.outcome) return;
    if (!holds(data, ContainerType.data, id)) return this.#handOver();
    if (!response.outcome || !command.outcome) return;
    const bytes = data.outcome.length - HEADER_SIZE;
    const isOk = holds(response, ContainerType.response, id) && codeOf(response.buffer) === ResponseCode.OK;
    if (!isOk || bytes > (run.series.most ?? Infinity)) return this.#handOver();

    run.onAnswer?.(this.#answers.length, bytes);
    const parameters = run.series.parameterLists[this.#answers.push(data)];
    if (parameters && !run.signal?.aborted) {
      rewriteCommand(command.buffer, id + 1, parameters);
      return this.#ask(run, command.buffer, response.buffer);
    }
    this.#pipes.inbound.slabs.give(response.buffer);
    this.#end(run, false);
  };

  #handOver(): void {
    if (!this.#run) return;
    const { command, data, response } = this.#step as Step;
    command.onEnd = data.onEnd = response.onEnd = undefined;
    this.#pipes.outbound.adopt(command);
    this.#pipes.inbound.adopt(data, response);
    this.#end(this.#run, true);
  }

  #end({ onEnd }: Run, isUnderWay: boolean): void {
    this.#run = this.#step = undefined;
    onEnd(
      this.#answers.map(({ buffer, outcome }) => buffer.subarray(HEADER_SIZE, outcome?.length)),
      isUnderWay,
    );
  }
}

function holds({ outcome, buffer }: Transfer, type: number, id: number): boolean {
  return outcome?.status === 'ok' && isWholeContainer(buffer, outcome.length, type, id);
}
