import { abortError, closedError } from '../../protocol/errors';

interface Waiter {
  resolve(): void;
  reject(error: Error): void;
}

/** A device does one thing at a time. Whoever holds the turn must release it. */
export class Queue {
  /** The holder's, until it releases: called when someone begins to wait. */
  onWanted: (() => void) | undefined;
  readonly #waiting: Set<Waiter> = new Set();
  #busy = false;
  #closed = false;

  get isWanted(): boolean {
    return this.#waiting.size > 0;
  }

  /** Undefined means that the turn was free, and is now the caller's. */
  acquire(signal?: AbortSignal): Promise<void> | undefined {
    if (this.#closed) return Promise.reject(closedError());
    if (!this.#busy) {
      this.#busy = true;
      return undefined;
    }
    if (signal?.aborted) return Promise.reject(abortError(signal));
    return new Promise((resolve, reject) => {
      const onAbort = (): void => waiter.reject(abortError(signal as AbortSignal));
      const leave = (): void => {
        this.#waiting.delete(waiter);
        signal?.removeEventListener('abort', onAbort);
      };
      const waiter: Waiter = {
        resolve() {
          leave();
          resolve();
        },
        reject(error) {
          leave();
          reject(error);
        },
      };
      signal?.addEventListener('abort', onAbort);
      this.#waiting.add(waiter);
      this.onWanted?.();
    });
  }

  release(): void {
    this.onWanted = undefined;
    const [next] = this.#waiting;
    if (next) next.resolve();
    else this.#busy = false;
  }

  /** Turns away all who wait, and all who come later. */
  close(): void {
    this.#closed = true;
    for (const waiter of this.#waiting) waiter.reject(closedError());
  }
}
