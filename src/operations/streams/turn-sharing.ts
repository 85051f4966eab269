import { quietly, toWpdError } from '../../protocol/errors';
import type { Queue } from '../connection/queue';

const LEAST_IDLE_MS = 50;
const MOST_IDLE_MS = 1000;

/**
 * Runs a stream's steps one at a time, and makes it give up the device when it keeps others waiting idly: for 50 ms, and
 * for as long as it has worked meanwhile, or for a second on end. A stream that the device itself holds up goes on.
 */
export class TurnSharing {
  readonly #queue: Queue;
  readonly #holdsTurn: () => boolean;
  readonly #giveUp: () => Promise<void>;
  #steps: Promise<unknown> = Promise.resolve();
  #running = 0;
  #failure: Error | undefined;
  #timer: NodeJS.Timeout | undefined;
  #wantedSince: number | undefined;
  #idleSince = 0;
  #idleMs = 0;

  constructor(queue: Queue, holdsTurn: () => boolean, giveUp: () => Promise<void>) {
    this.#queue = queue;
    this.#holdsTurn = holdsTurn;
    this.#giveUp = giveUp;
  }

  /** How long others have been waiting. */
  get waitedMs(): number {
    return this.#wantedSince === undefined ? 0 : performance.now() - this.#wantedSince;
  }

  /** After one failure, every step fails with it. */
  step<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.always(async () => {
      if (this.#failure) throw this.#failure;
      try {
        return await work();
      } catch (error) {
        throw (this.#failure = toWpdError(error));
      }
    });
  }

  /** For clean-up, which must run after a failure too. */
  always<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.#timer) this.#idleMs += performance.now() - this.#idleSince;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const result = this.#running++ === 0 ? work() : this.#steps.then(work);
    const rest = (): void => {
      this.#running--;
      this.#watch();
    };
    this.#steps = result.then(rest, rest);
    return result;
  }

  /** The stream has taken a new turn. */
  restart(): void {
    this.#wantedSince = undefined;
    this.#idleMs = 0;
  }

  #watch(): void {
    if (this.#running > 0 || this.#timer || !this.#holdsTurn()) return;
    this.#queue.onWanted = () => this.#watch();
    if (!this.#queue.isWanted) return this.restart();
    this.#idleSince = performance.now();
    this.#wantedSince ??= this.#idleSince;
    const worked = this.waitedMs - this.#idleMs;
    const patience = Math.min(MOST_IDLE_MS, Math.max(LEAST_IDLE_MS, worked) - this.#idleMs);
    // A timer would be cancelled by a source that never rests for a whole millisecond.
    const giveUp = (): void => void quietly(this.step(this.#giveUp));
    if (patience <= 0) giveUp();
    else this.#timer = setTimeout(giveUp, patience);
  }
}
