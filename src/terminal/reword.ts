// Puts the command line's flags and commands into the library's messages, advice and warnings.
import { PHRASES, type Phrase } from '../helpers/phrases';
import { printableJson } from './printable';

/** The fields of JSON output that hold the library's sentences. Names and paths are in other fields. */
const SENTENCE_FIELDS: Set<string> = new Set(['message', 'advice', 'cure', 'problem', 'detail', 'warnings']);

let patterns: [RegExp, Phrase][] | undefined;

/** `explain()` puts a sentence after a colon and in lower case, and a warning drops its full stop. */
function patternOf({ library }: Phrase): RegExp {
  const source = library
    .split('{}')
    .map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'))
    .join('(?<value>.*?)')
    .replace(/^[A-Z]/, (letter) => `[${letter}${letter.toLowerCase()}]`)
    .replace(/\\\.$/, '\\.?');
  return new RegExp(`(?<=^|[.:?] |\\n)${source}$`, 's');
}

export function reword(text: string): string {
  patterns ??= Object.values<Phrase>(PHRASES).map((phrase) => [patternOf(phrase), phrase]);
  for (const [pattern, { library, commandLine }] of patterns) {
    const match = pattern.exec(text);
    if (!match) continue;
    const value = match.groups?.value ?? '';
    let words = typeof commandLine === 'string' ? commandLine.replace('{}', () => value) : commandLine(value);
    if (match[0][0] !== library[0]) words = words.replace(/^[A-Z]/, (letter) => letter.toLowerCase());
    if (library.endsWith('.') && !text.endsWith('.')) words = words.replace(/\.$/, '');
    return text.slice(0, match.index) + words;
  }
  return text;
}

/** JSON for a result that may hold errors, warnings or findings. */
export function rewordedJson(result: unknown, indent?: number): string {
  const rewordText = (value: unknown): unknown => (typeof value === 'string' ? reword(value) : value);
  return printableJson(result, indent, (field, value) => {
    if (!SENTENCE_FIELDS.has(field)) return value;
    return Array.isArray(value) ? value.map(rewordText) : rewordText(value);
  });
}
