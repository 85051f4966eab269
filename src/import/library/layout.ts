// Where a file is filed: a template such as {year}/{date}/{name}.{ext}.
import { safeName, type NameRules } from '../../files/names/safe-names';
import { didYouMean } from '../../helpers/suggest';
import { wallText } from '../../helpers/wall-clock';
import { WpdError } from '../../protocol/errors';
import { splitMediaName } from '../shots';

const DEFAULT_LAYOUT = '{year}/{date}/{name}.{ext}';
const UNDATED = 'undated';
const FIELD: RegExp = /\{([^{}]*)\}/g;
/** Where each stands in `2024-05-31T23:30:00`. */
const DATE_FIELDS: Map<string, [start: number, end: number]> = new Map([
  ['year', [0, 4]],
  ['month', [5, 7]],
  ['day', [8, 10]],
  ['date', [0, 10]],
  ['hour', [11, 13]],
  ['minute', [14, 16]],
  ['second', [17, 19]],
]);
const FIELDS: string[] = [...DATE_FIELDS.keys(), 'name', 'ext', 'model', 'serial', 'device', 'kind', 'folder', 'seq'];
/** `{seq}`, or `{seq:4}` for at least four digits. */
const SEQ: RegExp = /^seq(?::([1-9]))?$/i;

interface LayoutValues {
  wall: number | undefined;
  fileName: string;
  model: string;
  /** The serial number of the camera's body, if the file states it. */
  serial?: string;
  device: string;
  kind: string;
  /** The name of the shot's folder on the device. */
  folder: string;
  seq?: number;
}

function fieldsIn(part: string): string[] {
  return [...part.matchAll(FIELD)].map(([, field = '']) => (SEQ.test(field) ? 'seq' : field.toLowerCase()));
}

/** Matches the names that a part of the layout can give, and captures the number of `{seq}`. */
function patternOf(part: string): RegExp {
  const pieces = part.split(FIELD).map((piece, index) => {
    if (index % 2 === 0) return piece.replace(/[^\w]/g, '\\$&');
    const range = DATE_FIELDS.get(piece.toLowerCase());
    if (range) return `[\\d-]{${range[1] - range[0]}}`;
    return SEQ.test(piece) ? `(\\d{${SEQ.exec(piece)?.[1] ?? 1},9})` : '.+?';
  });
  // A suffix such as `-2` may stand before the extension.
  return new RegExp(`^${pieces.join('').replace(/\\\.\.\+\?$/, '(?:-\\d+)?$&')}$`, 'is');
}

export class Layout {
  readonly #parts: string[];
  /** The folders that need a date give way to one. */
  readonly #undatedParts: string[];
  readonly #patterns: RegExp[];

  constructor(template: string = DEFAULT_LAYOUT) {
    const refuse = (fault: string, advice: string = `The default is ${DEFAULT_LAYOUT}.`): never => {
      throw new WpdError('usage', `The layout "${template}" ${fault}`, { advice });
    };
    const parts = template.split(/[/\\]/);
    const unknown = fieldsIn(template).find((field) => !FIELDS.includes(field));
    const inName = fieldsIn(parts.at(-1) ?? '');
    if (unknown !== undefined)
      refuse(`has no field {${unknown}}`, didYouMean(unknown, FIELDS) ?? `Choose from: ${FIELDS.join(', ')}.`);
    if (/[{}]/.test(template.replace(FIELD, ''))) refuse('has a brace with no partner');
    if (!inName.includes('ext') || !['name', 'second', 'seq'].some((field) => inName.includes(field)))
      refuse('must end in a file name that has {ext}, and {name}, {second} or {seq}');
    if (/^[a-z]:/i.test(template) || parts.some((part) => /^(\.{0,2}|~)$/.test(part)))
      refuse('must be a path inside the destination, with no empty part');

    const isDated = (part: string): boolean => fieldsIn(part).some((field) => DATE_FIELDS.has(field));
    const folders = parts.slice(0, -1);
    const first = folders.findIndex(isDated);
    this.#parts = parts;
    this.#patterns = parts.map(patternOf);
    this.#undatedParts = [
      ...folders.flatMap((part, index) => (index === first ? UNDATED : isDated(part) ? [] : part)),
      ...(first < 0 && parts.some(isDated) ? [UNDATED] : []),
      parts.slice(-1).find((part) => !isDated(part)) ?? '{name}.{ext}',
    ];
  }

  /** Whether the path of a shot has its number. The parts that need a date are left out for a shot that has none. */
  usesSeq(isDated: boolean = true): boolean {
    return (isDated ? this.#parts : this.#undatedParts).some((part) => fieldsIn(part).includes('seq'));
  }

  /** Reads the number back from a path below the library, if this layout could have given that path. */
  seqIn(path: string): number | undefined {
    const names = path.split('/');
    const matches = this.#patterns.map((pattern, index) => pattern.exec(names[index] ?? ''));
    const digits =
      names.length === matches.length && matches.every(Boolean) && matches.find((match) => match?.[1])?.[1];
    return digits ? Number(digits) : undefined;
  }

  /** Folders, then the file's name. Each is one safe name, whatever the values hold. */
  namesFor({ wall, fileName, serial = 'unknown', seq = 0, ...more }: LayoutValues, rules: NameRules): string[] {
    const [name, extensions] = splitMediaName(fileName);
    const values: Record<string, string> = { ...more, serial, name, ext: extensions.slice(1) };
    const date = wall === undefined ? '' : wallText(wall);
    for (const [field, range] of DATE_FIELDS) values[field] = date.slice(...range);
    return (wall === undefined ? this.#undatedParts : this.#parts).map((part) => {
      const used = extensions ? part : part.replace(/\.\{ext\}$/i, '');
      return safeName(
        used.replace(
          FIELD,
          (_, field: string) =>
            values[field.toLowerCase()] ?? String(seq).padStart(Number(SEQ.exec(field)?.[1] ?? 0), '0'),
        ),
        rules,
      );
    });
  }
}
