import { parseInterval } from '../helpers/option-values';
import { readOptions, wrongType } from '../helpers/options';
import type { ImportOptions } from '../import/options';
import type { WpdError } from '../protocol/errors';

export interface TetherOptions extends Pick<ImportOptions, 'layout' | 'signal' | 'onWarning'> {
  /** Ends after this many shots. */
  count?: number;
  /** The shots do not stay on the camera's card. */
  move?: boolean;
  /** Called once the camera is ready, and when tethered again after each unplugging. */
  onReady?: () => void;
}

export interface CaptureOptions extends TetherOptions {
  /** From the start of one shot to that of the next: milliseconds, or text such as `10s`. Without `count` it goes on until it is stopped. */
  every?: number | string;
}

export interface ShotFile {
  /** As the camera calls it. */
  name: string;
  /** The local path. */
  to: string;
  size: number;
  /** Whether it is known to be on the camera's card too. */
  onCard: boolean;
}

/** The files of one press of the shutter. */
export interface CameraShot {
  /** Which of this call's presses it was, from 1. Null for the photographer's, and for one that an earlier run has left. */
  number: number | null;
  /** When it was taken, by the camera's clock: `2024-05-31T23:30:00`. */
  date: string | null;
  files: ShotFile[];
  /** The shooting was cut off before all its files had come. */
  partial?: true;
  /** Why it has no files, or not all. The shooting goes on. */
  error?: WpdError;
}

export type ShootingOptions = Omit<CaptureOptions, 'every'> & { every?: number };

export function readShootingOptions(given: CaptureOptions): ShootingOptions {
  const options = readOptions(given);
  const count = options.count ?? undefined;
  const every = typeof options.every === 'string' ? parseInterval(options.every) : (options.every ?? undefined);
  if (count !== undefined && !(count === Infinity || (Number.isSafeInteger(count) && count >= 1)))
    throw wrongType('option "count"', 'a whole number, 1 or more');
  if (every !== undefined && !(Number.isFinite(every) && every > 0))
    throw wrongType('option "every"', 'milliseconds, or text such as 10s');
  return { ...options, count, every };
}
