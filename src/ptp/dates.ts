// PTP's dates: YYYYMMDDThhmmss, then perhaps tenths, then perhaps Z or an offset. No zone means local time.
import { twoDigits } from '../helpers/text';

const PATTERN: RegExp = /^\d{8}T\d{6}(\.\d+)?(Z|[+-]\d\d:?\d\d)?$/;
const PLAIN_LENGTH = 15;

/** The number that the two digits at this place make. */
const pairAt = (text: string, at: number): number => text.charCodeAt(at) * 10 + text.charCodeAt(at + 1) - 48 * 11;

/** Undefined for what is no date, such as the `20480000T000000` of a camera whose clock was never set. */
export function parseDate(text: string): Date | undefined {
  if (!PATTERN.test(text)) return undefined;
  const year = pairAt(text, 0) * 100 + pairAt(text, 2);
  const month = pairAt(text, 4);
  const day = pairAt(text, 6);
  const hour = pairAt(text, 9);
  const minute = pairAt(text, 11);
  const second = pairAt(text, 13);
  // JavaScript would roll 30 February over into March.
  if (year < 1601 || month < 1 || month > 12 || day < 1 || hour > 23 || minute > 59 || second > 59) return undefined;
  if (day > 28 && day > new Date(Date.UTC(year, month, 0)).getUTCDate()) return undefined;
  if (text.length === PLAIN_LENGTH) return new Date(year, month - 1, day, hour, minute, second);
  const date = new Date(
    text.replace(/^(....)(..)(..)T(..)(..)/, '$1-$2-$3T$4:$5:').replace(/([+-]\d\d)(\d\d)$/, '$1:$2'),
  );
  return Number.isNaN(date.getTime()) ? undefined : date;
}

/** In local time with no zone, the one form that all devices read alike. Empty for a year that does not fit. */
export function formatDate(date: Date): string {
  const year = date.getFullYear();
  if (!(year >= 1601 && year <= 9999)) return '';
  const pairs = (...numbers: number[]): string => numbers.map(twoDigits).join('');
  const time = pairs(date.getHours(), date.getMinutes(), date.getSeconds());
  return `${year}${pairs(date.getMonth() + 1, date.getDate())}T${time}`;
}
