import { isPlausibleForDevice, type WallTime } from '../../helpers/wall-clock';

export interface MovieHeader {
  /** The standard says UTC, but many cameras write their wall clock. */
  time: number;
  duration: number;
  /** Which of the two the file's maker usually writes, if the file shows its maker. */
  clock?: 'utc' | 'wall';
}

/** What a file says about when, and with which camera, it was taken. */
export interface Capture {
  taken?: WallTime;
  /** A time in an unknown zone, which counts only if `taken` is missing. */
  header?: MovieHeader;
  model?: string;
  /** The serial number of the camera's body. */
  serial?: string;
}

/** What one block of metadata says. The further dates count only where `taken` is missing, in this order. */
export interface Findings extends Capture {
  /** From XMP, which is all that screenshots and many edited pictures have. */
  created?: WallTime;
  /** From IPTC or a text field, which may lack the time of day. */
  noted?: WallTime;
  modified?: WallTime;
}

/** For each field, the first that has it counts. */
export function merge(all: Iterable<Findings | undefined>): Findings {
  const merged: Record<string, unknown> = {};
  for (const findings of all) for (const [name, value] of Object.entries(findings ?? {})) merged[name] ??= value;
  return merged;
}

/** Undefined for a time that no device's clock can have shown. */
export function headerAt(time: number, clock?: MovieHeader['clock'], duration: number = 0): MovieHeader | undefined {
  return isPlausibleForDevice(time) ? { time, duration, clock } : undefined;
}
