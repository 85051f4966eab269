// How the value of each field that a device may hold becomes an entry's parts.
import { parseDate } from '../../protocol/dates';
import { ADDRESS_PARTS, NAME_PARTS } from '../entries';

interface RawValue {
  /** Between semicolons, unescaped. */
  parts: string[];
  /** With its escapes. Empty in vCard 2.1, which has no lists. */
  source: string;
  parameters: Map<string, string>;
}

/** Reports the field, or with `detail` something about it. */
export type Lose = (detail?: string) => void;
type ValueReader = (value: RawValue, lose: Lose) => string[];

/** Programs write the years 0 and 1 for a birthday that has none. */
const FIRST_YEAR = 100;

const textOf = ({ parts }: RawValue): string => parts.join(';').trim();
const text: ValueReader = (value) => [textOf(value)];

function withoutScheme(scheme: RegExp): ValueReader {
  return (value) => [textOf(value).replace(scheme, '')];
}

/** A device has one text for each part, so a list in one, such as `Jr.,M.D.`, is kept with its commas. */
function structured({ parts, source }: RawValue, length: number, lose: Lose): string[] {
  if (parts.slice(length).some((part) => part.trim() !== '')) lose('parts after the last');
  if (/[^;,],[^\s;,]/.test(source.replace(/\\./gs, 'x'))) lose('list as separate values');
  return Array.from({ length }, (_, index) => parts[index]?.trim() ?? '');
}

const address: ValueReader = (value, lose) => {
  const [box, extended, ...rest] = structured(value, ADDRESS_PARTS.length + 1, lose);
  // No device has a property for it, and the post cannot do without it.
  if (box) lose('post office box as a separate part');
  return [[box, extended].filter(Boolean).join(', '), ...rest];
};

const organization: ValueReader = ({ parts }) => {
  const trimmed = parts.map((part) => part.trim());
  return trimmed.slice(0, trimmed.findLastIndex(Boolean) + 1);
};

/** The day as it is written, whatever time and zone follow it. */
const day: ValueReader = (value, lose) => {
  const written = textOf(value);
  const [, year = '', month = '', dayOfMonth = '', time = ''] =
    /^(\d{4})(\d\d)(\d\d)([T ].*)?$/i.exec(written) ??
    /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)([T ].*)?$/i.exec(written) ??
    [];
  const standard = `${year}-${month.padStart(2, '0')}-${dayOfMonth.padStart(2, '0')}`;
  const isOmitted = year !== '' && (Number(year) < FIRST_YEAR || value.parameters.get('X-APPLE-OMIT-YEAR') === year);
  if (isOmitted || written.startsWith('--')) lose('without a year');
  else if (!parseDate(standard)) lose('that is no date of the form YYYY-MM-DD');
  else {
    if (/^.[\d:]*[1-9]/.test(time)) lose('time of day');
    return [standard];
  }
  return [];
};

export const VALUE_READERS: Map<string, ValueReader> = new Map([
  ['N', (value, lose) => structured(value, NAME_PARTS.length, lose)],
  ['ADR', address],
  ['ORG', organization],
  ['TEL', withoutScheme(/^tel:/i)],
  ['EMAIL', withoutScheme(/^mailto:/i)],
  ['BDAY', day],
  ['X-ANNIVERSARY', day],
  ...['FN', 'TITLE', 'NOTE', 'UID', 'URL', 'IMPP', 'LABEL', 'X-SPOUSE', 'X-ASSISTANT', 'X-MS-CHILD'].map(
    (field) => [field, text] as const,
  ),
  ...['FIRST-NAME', 'LAST-NAME', 'ORG'].map((part) => [`X-PHONETIC-${part}`, text] as const),
]);
