// The library's options, as a program without types may pass them. A name means the same in every call.
import { isDeepStrictEqual, types } from 'node:util';
import { parseDate } from '../protocol/dates';
import { WpdError } from '../protocol/errors';
import { nameMeantBy } from './near-misses';
import {
  LONGEST_SHIFT_MS,
  parseKeep,
  parseNewerThan,
  parseOlderThan,
  parseTimeout,
  parseTimeShift,
} from './option-values';
import { parseSize } from './text';

/** Gives undefined for a value that it does not take. */
type Reader = [wanted: string, read: (value: unknown) => unknown];

const isText = (value: unknown): value is string => typeof value === 'string';
const ofType = (type: string, wanted: string): Reader => [
  wanted,
  (value) => (typeof value === type ? value : undefined),
];

function wholeNumberIn(value: unknown, parse: (text: string) => number | undefined): number | undefined {
  const number = isText(value) ? parse(value) : typeof value === 'bigint' ? Number(value) : value;
  return number === Infinity || (Number.isSafeInteger(number) && (number as number) >= 0)
    ? (number as number)
    : undefined;
}

function dateIn(value: unknown, parse: (text: string) => Date | undefined): Date | undefined {
  const date = isText(value) ? parse(value) : typeof value === 'number' ? new Date(value) : value;
  return types.isDate(date) && !Number.isNaN(date.getTime()) ? date : undefined;
}

const KINDS: [names: string, Reader][] = [
  [
    'again all async checksum copyLinks delete deleteExcluded dryRun ignoreExisting markImported move mustSeek nativeOnly newBackup onlyListed overwrite parents readOnly recursive repair safeNames searchAll thumbnail update verify withPaths',
    ofType('boolean', 'true or false'),
  ],
  [
    'confirmDelete onCompleted onProblem onProgress onReady onWaiting onWarning trace',
    ofType('function', 'a function'),
  ],
  ['backupDir filesFrom home layout library resource format', ofType('string', 'text')],
  ['properties', ofType('object', 'an object')],
  [
    'convert exclude from include keys known playlist',
    ['text, or a list of texts', (value) => ([value].flat().every(isText) ? [value].flat() : undefined)],
  ],
  [
    'maxDelete port',
    ['a whole number', (value) => wholeNumberIn(value, (text) => (/^\d+$/.test(text) ? Number(text) : undefined))],
  ],
  ['end free size start', ['a number of bytes', (value) => wholeNumberIn(value, parseSize)]],
  ['newerThan', ['a Date, or text such as 7d or 2024-05-31', (value) => dateIn(value, parseNewerThan)]],
  ['olderThan', ['a Date, or text such as 1y or 2024-05-31', (value) => dateIn(value, parseOlderThan)]],
  ['keep', ['a Date, or text such as 1y or 2024-05-31', (value) => dateIn(value, parseKeep)]],
  [
    'timeShift',
    [
      'milliseconds, or text such as -1h',
      (value) =>
        isText(value)
          ? parseTimeShift(value)
          : typeof value === 'number' && Math.abs(value) <= LONGEST_SHIFT_MS
            ? value
            : undefined,
    ],
  ],
  ['modified', ['a Date', (value) => dateIn(value, parseDate)]],
  [
    'timeout',
    [
      'milliseconds, or text such as 2m',
      (value) => (isText(value) ? parseTimeout(value) : typeof value === 'number' && value >= 0 ? value : undefined),
    ],
  ],
  [
    'signal',
    ['an AbortSignal', (value) => (typeof (value as AbortSignal).addEventListener === 'function' ? value : undefined)],
  ],
];
const READERS: Map<string, Reader> = new Map(
  KINDS.flatMap(([names, reader]) => names.split(' ').map((name) => [name, reader])),
);

/** The calls that take the last five check their values themselves. */
const NAMES: string[] = [...READERS.keys(), 'backup', 'count', 'every', 'faults', 'path'];
const MOST_HARMLESS_KEYS = 1000;
/** The options, and the other keys that were found to be no near miss, so that a key costs one look-up. */
const harmlessKeys: Set<string> = new Set(NAMES);

/** A misspelled `dryRun` or `exclude` must not be ignored. Any other key that we do not know is. */
export function refuseNearMisses(options: unknown): void {
  if (typeof options !== 'object') return;
  const given = options as Record<string, unknown>;
  for (const key in given) {
    // As text, `fault` is the flag --fault among a program's other flags.
    if (harmlessKeys.has(key) || (key === 'fault' && [given[key] ?? []].flat().every(isText))) continue;
    const meant = nameMeantBy(key, NAMES);
    if (meant === undefined && harmlessKeys.size < MOST_HARMLESS_KEYS) harmlessKeys.add(key);
    // Parsers of command lines give both spellings, with one value.
    if (meant !== undefined && !(meant in given && isDeepStrictEqual(given[meant], given[key])))
      throw new WpdError('usage', `There is no option "${key}"; the nearest is "${meant}"`, {
        advice: `Write it as "${meant}".`,
      });
  }
}

export function wrongType(name: string, wanted: string): WpdError {
  return new WpdError('usage', `The ${name} has a wrong value`, { advice: `Give ${wanted}.` });
}

/** Gives them with text read as the flags read it. Null counts as left out, and a name that we do not know is passed on. */
export function readOptions<Options extends object>(options: Options, required?: keyof Options & string): Options {
  if (typeof options !== 'object' || options === null) throw wrongType('argument for the options', 'an object');
  refuseNearMisses(options);
  const read = { ...options } as Record<string, unknown>;
  if (required) read[required] ??= NaN;
  for (const [name, value] of Object.entries(read)) {
    const reader = READERS.get(name);
    if (!reader) continue;
    read[name] = value === undefined || value === null ? undefined : reader[1](value);
    if (read[name] === undefined && value !== undefined && value !== null)
      throw wrongType(`option "${name}"`, reader[0]);
  }
  return read as Options;
}
