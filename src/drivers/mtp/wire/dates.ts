// PTP's dates: YYYYMMDDThhmmss, then perhaps tenths, then perhaps Z or an offset. No zone means local time.

const PATTERN: RegExp = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)(\.\d+)?(Z|[+-]\d\d:?\d\d)?$/;

function timeOf(text: string): number {
  const [, year, month, day, hour, minute, second, fraction = '', zone = ''] = PATTERN.exec(text) ?? [];
  if (Number(year ?? 0) < 1601) return NaN;
  // JavaScript would roll 30 February over into March.
  if (Number(day) > 28 && Number(day) > new Date(Date.UTC(Number(year), Number(month), 0)).getUTCDate()) return NaN;
  const offset = zone.length === 5 ? `${zone.slice(0, 3)}:${zone.slice(3)}` : zone;
  return Date.parse(`${year}-${month}-${day}T${hour}:${minute}:${second}${fraction}${offset}`);
}

/** Undefined for what is no date, such as the `20480000T000000` of a camera whose clock was never set. */
export function parseDate(text: string): Date | undefined {
  const time = timeOf(text);
  return Number.isNaN(time) ? undefined : new Date(time);
}

/** In local time with no zone, the one form that all devices read alike. Empty for a year that does not fit. */
export function formatDate(date: Date): string {
  const year = date.getFullYear();
  if (!(year >= 1601 && year <= 9999)) return '';
  const pairs = (...numbers: number[]): string => numbers.map((part) => String(part).padStart(2, '0')).join('');
  const time = pairs(date.getHours(), date.getMinutes(), date.getSeconds());
  return `${year}${pairs(date.getMonth() + 1, date.getDate())}T${time}`;
}
