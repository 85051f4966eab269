// A passed-through transaction that a program sends command by command. It holds the device's turn until its end.
import type { Command, ParametersOf, ResultsOf } from '../../protocol/commands';
import type { Channel, SendOptions } from '../../protocol/driver';
import { quietly, WpdError } from '../../protocol/errors';
import { ALL_ONES } from '../../ptp/codes';
import { END, READ, readData, type BEGIN_READING } from '../../ptp/passthrough';
import type { Queue } from './queue';

/** Its owner may itself be waiting for a call that waits for the turn. */
const MOST_IDLE_MS = 500;
const MOST_BUFFERED: number = 64 << 20;

type Begun = Omit<ResultsOf<typeof BEGIN_READING>, 'size'> & { size?: bigint };

/** What was fetched ahead of its owner, so that others could have the device. */
interface Rest {
  data: Buffer;
  ending: ResultsOf<typeof END>;
}

export class HeldTransfer {
  readonly #channel: Channel;
  readonly #queue: Queue;
  readonly #begun: Begun;
  #received = 0;
  #holdsTurn = true;
  #steps: Promise<unknown> = Promise.resolve();
  #running = 0;
  #timer: NodeJS.Timeout | undefined;
  #rest: Promise<Rest> | undefined;

  /** The caller holds the turn, and hands it over. */
  constructor(channel: Channel, queue: Queue, begun: Begun) {
    this.#channel = channel;
    this.#queue = queue;
    this.#begun = begun;
    queue.onWanted = () => this.#watch();
    this.#watch();
  }

  send<C extends Command>(command: C, parameters: ParametersOf<C>, options?: SendOptions): Promise<ResultsOf<C>> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#running++;
    const result = this.#steps.then(() =>
      this.#rest ? this.#answerFrom(this.#rest, command, parameters) : this.#passOn(command, parameters, options),
    );
    this.#steps = quietly(result).then(() => {
      this.#running--;
      this.#watch();
    });
    return result as Promise<ResultsOf<C>>;
  }

  async #passOn<C extends Command>(command: C, parameters: ParametersOf<C>, options?: SendOptions): Promise<unknown> {
    try {
      const results = await this.#channel.send(command, parameters, options);
      if (command === READ) this.#received += (results as ResultsOf<typeof READ>).data.length;
      return results;
    } finally {
      if (command === END) this.#release();
    }
  }

  async #answerFrom(fetched: Promise<Rest>, command: Command, parameters: object): Promise<unknown> {
    const rest = await fetched;
    if (command === END) return rest.ending;
    const data = rest.data.subarray(0, (parameters as ParametersOf<typeof READ>).length);
    rest.data = rest.data.subarray(data.length);
    return { length: data.length, data };
  }

  #watch(): void {
    if (this.#running > 0 || this.#timer || this.#rest || !this.#holdsTurn || !this.#queue.isWanted) return;
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      if (this.#queue.isWanted) void quietly((this.#rest = this.#fetchRest().finally(() => this.#release())));
    }, MOST_IDLE_MS);
  }

  async #fetchRest(): Promise<Rest> {
    const { context, size } = this.#begun;
    try {
      if (size === undefined) throw new WpdError('invalid', 'Its data was not written');
      const left = size === BigInt(ALL_ONES) ? size : size - BigInt(this.#received);
      const data = await readData(this.#channel, { ...this.#begun, size: left }, MOST_BUFFERED, {});
      return { data, ending: await this.#channel.send(END, { context }) };
    } catch (cause) {
      await quietly(this.#channel.send(END, { context }));
      throw new WpdError('transient', 'The operation was ended, since it kept other calls waiting', {
        advice: 'Send its commands one after another, with no other call in between.',
        cause,
      });
    }
  }

  #release(): void {
    if (this.#holdsTurn) this.#queue.release();
    this.#holdsTurn = false;
  }
}
