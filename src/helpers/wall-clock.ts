// A picture is filed by the local time where it was taken: its wall-clock time. That is held in milliseconds, as if it were UTC.
import { twoDigits } from './text';

export const MINUTE_MS = 60_000;
export const HOUR_MS = 3_600_000;
export const DAY_MS = 86_400_000;
/** Any two time zones differ by a multiple of this. */
const ZONE_STEP_MS: number = 15 * MINUTE_MS;
const MOST_ZONE_STEPS: number = 26 * 4;
/** Clocks that were never set begin at these times. A zone can put them on the day before. */
const EPOCHS: number[] = [1904, 1970, 1980].map((year) => Date.UTC(year, 0));
/** A scan's date may be set by hand to any year since the first photograph. No device's own clock is that old. */
const FIRST_PHOTO_TIME: number = Date.UTC(1826, 0);
const FIRST_DEVICE_TIME: number = Date.UTC(1990, 0);

export interface WallTime {
  wall: number;
  /** How far the wall clock was ahead of UTC, if the file says. */
  zone?: number;
}

function isPlausible(wall: number): boolean {
  return (
    wall > FIRST_PHOTO_TIME &&
    wall < Date.now() + 2 * DAY_MS &&
    EPOCHS.every((epoch) => Math.abs(wall - epoch) > DAY_MS)
  );
}

export function isPlausibleForDevice(time: number): boolean {
  return time > FIRST_DEVICE_TIME && isPlausible(time);
}

/** How far this computer's zone was ahead of UTC at that moment. */
export function localZone(time: number): number {
  return -new Date(time).getTimezoneOffset() * MINUTE_MS;
}

/** Rounds `gap` to a difference between two zones; undefined if it is more than `slack` away from any. */
export function asZoneGap(gap: number, slack: number): number | undefined {
  const steps = Math.round(gap / ZONE_STEP_MS);
  return Math.abs(steps) <= MOST_ZONE_STEPS && Math.abs(gap - steps * ZONE_STEP_MS) <= slack
    ? steps * ZONE_STEP_MS
    : undefined;
}

/** The zone that is `gap` ahead of UTC, give or take `slack`; undefined if there is none. */
export function asZone(gap: number, slack: number): number | undefined {
  const zone = asZoneGap(gap, slack);
  return zone !== undefined && zone >= -12 * HOUR_MS && zone <= 14 * HOUR_MS ? zone : undefined;
}

/** Reads `+02:00` and `-0700`. */
export function parseZone(text: string = ''): number | undefined {
  const [, sign, hours, minutes] = /^([+-])([01]\d):?([0-5]\d)$/.exec(text.trim()) ?? [];
  return sign ? Number(`${sign}1`) * (60 * Number(hours) + Number(minutes)) * MINUTE_MS : undefined;
}

/** Reads Exif's `2024:05:31 23:30:00` and ISO 8601. Undefined for an impossible or implausible date. */
export function parseWallTime(text: string = ''): WallTime | undefined {
  const pattern = /^(\d{4})[:/.-](\d\d)[:/.-](\d\d)(?:[T ] ?(\d\d):(\d\d)(?::(\d\d))?(?:\.\d+)? ?([+-][\d:]{4,5})?)?/;
  const [, year, month, day, hour = '00', minute = '00', second = '00', zone] = pattern.exec(text.trim()) ?? [];
  const midnight = Date.parse(`${year}-${month}-${day}T00:00Z`);
  // Some phones write the hour after midnight as 24. Date would take 30 February for a day in March.
  const wall = Date.parse(`${year}-${month}-${day}T${hour === '24' ? '00' : hour}:${minute}:${second}Z`);
  return isPlausible(wall) && new Date(midnight).getUTCDate() === Number(day)
    ? { wall, zone: parseZone(zone) }
    : undefined;
}

/** `2024-05-31T23:30:00`. It runs for every file that was ever imported, and `toISOString` is slower. */
export function wallText(wall: number): string {
  const date = new Date(wall);
  const day = `${date.getUTCFullYear()}-${twoDigits(date.getUTCMonth() + 1)}-${twoDigits(date.getUTCDate())}`;
  return `${day}T${twoDigits(date.getUTCHours())}:${twoDigits(date.getUTCMinutes())}:${twoDigits(date.getUTCSeconds())}`;
}
