// VT_DATE counts days from 30 December 1899 on the device's wall clock, which we take to be this computer's.
// Before that day the count is negative, yet its fraction still runs forward from midnight.

const EPOCH: number = Date.UTC(1899, 11, 30);
const SECONDS_IN_DAY = 86_400;

/** 1 January 100 and 1 January 10000. */
const FIRST_DAY = -657_434;
const END_DAY = 2_958_466;

/** Null for zero, which devices give for "none", and for nonsense. */
export function fromOleDate(days: number): Date | null {
  if (days === 0 || !(days >= FIRST_DAY && days < END_DAY)) return null;
  const day = Math.trunc(days);
  const seconds = Math.round(Math.abs(days - day) * SECONDS_IN_DAY);
  return new Date(1899, 11, 30 + day, 0, 0, seconds);
}

/** Drops the milliseconds, which a device would round up or down as it likes. */
export function toOleDate(date: Date): number {
  const day = (Date.UTC(date.getFullYear(), date.getMonth(), date.getDate()) - EPOCH) / (SECONDS_IN_DAY * 1000);
  if (!(date.getFullYear() >= 100 && day < END_DAY)) throw new RangeError('the year must be from 100 to 9999');
  const fraction = (date.getHours() * 3600 + date.getMinutes() * 60 + date.getSeconds()) / SECONDS_IN_DAY;
  return day < 0 ? day - fraction : day + fraction;
}
