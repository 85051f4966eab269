import { asZone, HOUR_MS, MINUTE_MS } from '../../helpers/wall-clock';
import type { Capture } from './capture';

/** A long exposure, or a clip and its cover picture, can give the files of one shot different times. */
const LONGEST_SHOT_MS: number = HOUR_MS;
const CLOCK_SLACK_MS: number = 2 * MINUTE_MS;

/** The time that a file states. That of a movie's header may be in any zone. */
export interface Moment {
  time: number;
  isWallClock: boolean;
}

export function momentOf({ taken, header }: Capture): Moment | undefined {
  if (taken) return { time: taken.wall, isWallClock: true };
  return header && { time: header.time, isWallClock: false };
}

/** Whether two files of one name can come from one press of the shutter. */
export function isSameMoment(a: Moment, b: Moment): boolean {
  const [wall, other] = a.isWallClock ? [a, b] : [b, a];
  const gap = wall.time === other.time ? 0 : wall.time - other.time;
  if (Math.abs(gap) <= LONGEST_SHOT_MS) return true;
  return wall.isWallClock && !other.isWallClock && asZone(gap, CLOCK_SLACK_MS) !== undefined;
}
