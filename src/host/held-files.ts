import { errnoOf } from './file-errors';

const HELD: string[] = ['EBUSY', 'EPERM', 'EACCES'];
/** Five seconds in all. */
const DELAYS_MS: number[] = [10, 40, 100, 250, 600, 1000, 1000, 1000, 1000];

function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** For a rename or a deletion. On Windows, virus scanners and indexers hold a fresh file for a moment. */
export function retryWhileLocked<Result>(
  work: () => Result,
  isWindows: boolean = process.platform === 'win32',
): Result {
  for (const delay of isWindows ? DELAYS_MS : []) {
    try {
      return work();
    } catch (error) {
      if (!HELD.includes(errnoOf(error) ?? '')) throw error;
      sleep(delay);
    }
  }
  return work();
}
