import type { WallTime } from '../../helpers/wall-clock';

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
