import { abortError, throwIfAborted } from '../protocol/errors';

const LONGEST_TURN_MS = 20;
let lastTurn: number = 0;

/** Awaited in loops of synchronous file work, so that Ctrl-C, timers and other devices get their turn. */
export function yieldToEventLoop(): Promise<void> | undefined {
  if (Math.abs(Date.now() - lastTurn) < LONGEST_TURN_MS) return undefined;
  return new Promise<void>((resolve) => setImmediate(resolve)).then(() => void (lastTurn = Date.now()));
}

/** Settles as `work` does, or rejects as soon as the signal aborts. */
export function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const onAbort = (): void => reject(abortError(signal));
    if (signal.aborted) onAbort();
    signal.addEventListener('abort', onAbort, { once: true });
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', onAbort));
  });
}

export async function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  try {
    await unlessAborted(new Promise((resolve) => (timer = setTimeout(resolve, milliseconds))), signal);
  } finally {
    clearTimeout(timer);
  }
}

/** A signal that aborts some time after `signal` does. Call `forget` when it is no longer needed. */
export function delayedSignal(signal: AbortSignal, milliseconds: number): { signal: AbortSignal; forget: () => void } {
  const later = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const onAbort = (): void => void (timer = setTimeout(() => later.abort(signal.reason), milliseconds));
  signal.addEventListener('abort', onAbort);
  const forget = (): void => {
    clearTimeout(timer);
    signal.removeEventListener('abort', onAbort);
  };
  return { signal: later.signal, forget };
}

/** For work that is better finished than broken off: once begun, it hears of an abort only after a delay. */
export async function withGrace<Result>(
  signal: AbortSignal | undefined,
  milliseconds: number,
  work: (signal: AbortSignal | undefined) => Promise<Result>,
): Promise<Result> {
  throwIfAborted(signal);
  const later = signal && delayedSignal(signal, milliseconds);
  try {
    return await work(later?.signal);
  } finally {
    later?.forget();
  }
}
