import { hasKind } from '../protocol/errors';
import { pause } from './timing';

const DELAYS_MS: number[] = [50, 200, 600];

/** Tries again after a fault that may pass. Devices report most of those as a plain failure. */
export async function retrying<Result>(signal: AbortSignal | undefined, work: () => Promise<Result>): Promise<Result> {
  for (const delay of DELAYS_MS) {
    try {
      return await work();
    } catch (error) {
      if (!hasKind(error, 'transient', 'busy', 'failed')) throw error;
      await pause(delay, signal);
    }
  }
  return work();
}
