// Reads dates in the many spellings that metadata uses.
import { twoDigits } from '../../../helpers/text';
import { isPlausibleForDevice, parseWallTime, type WallTime } from '../../../helpers/wall-clock';
import { headerAt, type Findings } from '../capture';

const MONTHS: string[] = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const TIME = '(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d))?';
const SPELLINGS: RegExp[] = [
  // RFC 1123, and what GNOME's screenshots have: Fri, 31 May 2024 23:29:00 +0200
  new RegExp(
    `(?<!\\d)(?<day>\\d\\d?) (?<month>[a-z]{3})[a-z]{0,6} (?<year>\\d{4})(?:,? ${TIME}(?: (?<half>[AP])M)? ?(?<zone>[+-][\\d:]{4,5})?)?`,
    'i',
  ),
  // C's ctime, which AVI files have: Fri May 31 23:29:00 2024
  new RegExp(`(?<month>[a-z]{3}) {1,2}(?<day>\\d\\d?) ${TIME} (?<year>\\d{4})`, 'i'),
  // Some cameras pad with spaces: 2024/ 5/31  9:29
  new RegExp(`^(?<year>\\d{4})[/:-] ?(?<month>\\d\\d?)[/:-] ?(?<day>\\d\\d?)/? {1,2}${TIME}`),
];

/** From year, month, day, hour, minute and second. */
export function wallFromFields(fields: Iterable<number>, zone: string = ''): WallTime | undefined {
  const [year, ...rest] = fields;
  const [month, day, hour = '00', minute = '00', second = '00'] = rest.map(twoDigits);
  return parseWallTime(`${year}-${month}-${day} ${hour}:${minute}:${second}${zone}`);
}

/** Some cameras count the seconds of their wall clock from 1970. */
export function wallFromSeconds(seconds: number): WallTime | undefined {
  return isPlausibleForDevice(1000 * seconds) ? { wall: 1000 * seconds } : undefined;
}

/** A byte that holds two decimal digits. */
export function fromBcd(byte: number = 0xff): number {
  return Number(byte.toString(16).replace(/[a-f]/, 'x'));
}

export function parseDateText(text: string = ''): WallTime | undefined {
  for (const spelling of SPELLINGS) {
    const { year, month = '', day, hour = 0, minute = 0, second = 0, half, zone } = spelling.exec(text)?.groups ?? {};
    if (!year || (Number(month) && /^\d{4}.\d\d.\d\d.\d\d/.test(text))) continue;
    const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
    const months = Number(month) || MONTHS.indexOf(month.toLowerCase()) + 1;
    return wallFromFields([year, months, day, hours, minute, second].map(Number), zone);
  }
  return parseWallTime(text);
}

/** A date that ends in `Z` or `GMT` tells the moment, but not what the clock on the wall said. */
export function readDateText(text: string = ''): Findings {
  const noted = parseDateText(text);
  return noted && /\d ?(Z|GMT|UTC?)$/.test(text) ? { header: headerAt(noted.wall, 'utc') } : { noted };
}
