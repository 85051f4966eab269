// The text that a flag takes, and so the library's option of that name too.
import { parseDate } from '../protocol/dates';
import { WpdError } from '../protocol/errors';
import { phrase } from './phrases';

const UNIT_MS: Map<string, number> = new Map(
  Object.entries({ ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 }),
);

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

export function parseTimeout(text: string): number {
  const timeout = milliseconds(text, 's');
  if (timeout > 0) return timeout;
  throw new WpdError('usage', phrase('badTimeout', text), { advice: 'Give seconds, or a time such as 500ms or 2m.' });
}

export function parseNewerThan(text: string): Date {
  const date = parseDate(text) ?? new Date(Date.now() - milliseconds(text, ''));
  if (!Number.isNaN(date.getTime())) return date;
  throw new WpdError('usage', phrase('badNewerThan', text), {
    advice: 'Give an age such as 12h, 7d or 2w, or a date such as 2024-05-31.',
  });
}
