// The text that a flag takes, and so the library's option of that name too.
import { parseDate } from '../protocol/dates';
import { WpdError } from '../protocol/errors';
import { phrase } from './phrases';

const UNIT_MS: Map<string, number> = new Map(
  Object.entries({ ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 }),
);

const MONTH_MS: number = 30 * 86_400_000;
export const LONGEST_SHIFT_MS: number = 1200 * MONTH_MS;

export function noValueFor(option: string, text: string, wanted: string): WpdError {
  return new WpdError('usage', `"${text}" is no value for ${option}`, { advice: `Give ${wanted}.` });
}

export function wholeNumber(option: string, least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw noValueFor(option, text, `a whole number, ${least} or more`);
  };
}

function milliseconds(text: string, unstatedUnit: string): number {
  const [, digits, unit] = /^(\d+(?:\.\d+)?) ?([a-z]*)$/i.exec(text) ?? [];
  return Number(digits) * (UNIT_MS.get(unit?.toLowerCase() || unstatedUnit) ?? NaN);
}

export function parseWait(text: string): number {
  const wait = milliseconds(text, 's');
  if (wait >= 0) return wait;
  throw new WpdError('usage', phrase('badWait', text), { advice: 'Give seconds, or a time such as 60s or 5m.' });
}

export function parseTimeout(text: string): number {
  const timeout = milliseconds(text, 's');
  if (timeout > 0) return timeout;
  throw new WpdError('usage', phrase('badTimeout', text), { advice: 'Give seconds, or a time such as 500ms or 2m.' });
}

/** Reads `10s`, `500ms` or `1m30s`. A bare number is seconds. */
export function parseInterval(text: string): number {
  const interval = text.split(/(?<=[a-z]) ?(?=\d)/i).reduce((sum, part) => sum + milliseconds(part, 's'), 0);
  if (interval > 0) return interval;
  throw new WpdError('usage', phrase('badEvery', text), { advice: 'Give a time such as 10s, 500ms or 2m.' });
}

/** Goes back by the calendar. From 31 March, one month back is the last day of February. */
function monthsAgo(months: number): Date {
  const date = new Date();
  const day = date.getDate();
  date.setMonth(date.getMonth() - Math.floor(months));
  if (date.getDate() !== day) date.setDate(0);
  return new Date(date.getTime() - (months % 1) * MONTH_MS);
}

/** Reads a date, or an age. `m` is minutes, so months are `mo`. */
function parseWhen(text: string, refusal: string): Date {
  const [, digits, months, years] = /^(\d+(?:\.\d+)?) ?(?:(mo|months?)|(y|years?))$/i.exec(text) ?? [];
  const date =
    (months ?? years)
      ? monthsAgo(Number(digits) * (years ? 12 : 1))
      : (parseDate(text) ?? new Date(Date.now() - milliseconds(text, '')));
  if (!Number.isNaN(date.getTime())) return date;
  throw new WpdError('usage', refusal, {
    advice: 'Give an age such as 12h, 7d, 2w, 6mo or 1y, or a date such as 2024-05-31.',
  });
}

export const parseNewerThan = (text: string): Date => parseWhen(text, phrase('badNewerThan', text));
export const parseOlderThan = (text: string): Date => parseWhen(text, phrase('badOlderThan', text));

export function parseKeep(text: string): Date {
  // Someone who types 6m for six months would lose all but the last six minutes.
  if (/\d ?m$/i.test(text))
    throw new WpdError('usage', phrase('badKeep', text), {
      advice: 'Give months as in 6mo, since "m" could be minutes too.',
    });
  return parseWhen(text, phrase('badKeep', text));
}

/** Reads `-1h`, `+2d` or `-5h30m`, and gives milliseconds. */
export function parseTimeShift(text: string): number {
  const [, sign, rest = ''] = /^([+-]?)(.*)$/s.exec(text) ?? [];
  const parts = rest.split(/(?<=[a-z]) ?(?=\d)/i);
  const shift = Math.round(parts.reduce((sum, part) => sum + milliseconds(part, ''), 0));
  if (shift <= LONGEST_SHIFT_MS) return sign === '-' ? -shift : shift;
  throw new WpdError('usage', phrase('badTimeShift', text), { advice: 'Give a time such as -1h, +2d or -5h30m.' });
}
