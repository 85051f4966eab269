import { abortError } from '../../../protocol/errors';

/** How long the driver waits, in milliseconds. */
export const TIMING = {
  /** For the answer to OpenSession. A phone's server may start late, or still be at work for an earlier program. */
  opening: 30_000,
  /** For the next piece of data, either way, and for an answer that takes no work. */
  data: 30_000,
  /** For an answer. A phone scans a large folder before it lists it, and a new file before it confirms it. */
  answer: 180_000,
  /** For a copy, move or deletion, of which the device gives no sign until it is done. */
  work: 3_600_000,
  /** For a transaction to end by itself after an abort, which is safer than any way of cancelling it. */
  grace: 1_000,
  /** Until a silent endpoint is taken as empty. */
  quiet: 250,
  /** How long the answer to a question that was asked ahead stays good. */
  ahead: 1_000,
  /** For cleaning up while someone waits to leave. */
  tidying: 3_000,
  /** For a phone to let go of a name whose file was deleted or renamed. */
  forgetting: 10_000,
  /** For an iPhone's owner to tap Trust, and its storage to show. */
  trust: 15_000,
};

export type Timing = typeof TIMING;

/** Undefined if the time runs out. After an abort it waits no longer than `grace`, then throws. */
export function within<Result>(
  work: Promise<Result>,
  limit: number,
  signal?: AbortSignal,
  grace: number = 0,
): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const settle = (result?: Result): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', shorten);
      if (result === undefined && signal?.aborted) reject(abortError(signal));
      else resolve(result);
    };
    const shorten = (): void => {
      clearTimeout(timer);
      timer = setTimeout(settle, Math.min(limit, grace));
    };
    let timer = setTimeout(settle, limit);
    if (signal?.aborted) shorten();
    else signal?.addEventListener('abort', shorten);
    work.then(settle, reject);
  });
}
