import { abortError } from '../protocol/errors';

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
