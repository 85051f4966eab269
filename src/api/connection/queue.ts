import { unlessAborted } from '../../helpers/timing';

/** A device does one thing at a time. Whoever holds the turn must release it. */
export class Queue {
  readonly #waiting: (() => void)[] = [];
  #busy: boolean = false;

  /** Undefined means that the turn was free, and is now the caller's. */
  acquire(signal?: AbortSignal): Promise<void> | undefined {
    if (!this.#busy) {
      this.#busy = true;
      return undefined;
    }
    const turn = new Promise<void>((resolve) => this.#waiting.push(resolve));
    return unlessAborted(turn, signal).catch((error: unknown) => {
      void turn.then(() => this.release());
      throw error;
    });
  }

  release(): void {
    const next = this.#waiting.shift();
    if (next) next();
    else this.#busy = false;
  }
}
