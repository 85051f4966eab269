import { abortError, throwIfAborted } from '../../../protocol/errors';

/** Whether `work` settles in time. Rejects if the signal aborts first. */
export async function settles(work: Promise<unknown>, milliseconds: number, signal?: AbortSignal): Promise<boolean> {
  throwIfAborted(signal);
  let timer: NodeJS.Timeout | undefined;
  let onAbort = (): void => undefined;
  try {
    return await new Promise<boolean>((resolve, reject) => {
      if (milliseconds < Infinity) timer = setTimeout(resolve, milliseconds, false);
      if (signal) onAbort = () => reject(abortError(signal));
      signal?.addEventListener('abort', onAbort);
      work.then(
        () => resolve(true),
        () => resolve(true),
      );
    });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', onAbort);
  }
}
