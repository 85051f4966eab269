// `*`, `?` and `[...]` within one name. No regular expression is built, so neither its syntax nor its cost can leak.

export const ANY_RUN: unique symbol = Symbol('any run');
export type Step<Item> = typeof ANY_RUN | ((item: Item) => boolean);

/** An escaped ASCII character waits in this private plane, where no parser takes it for a special one. */
const ESCAPED = 0x10ff00;

const CLASSES: Map<string, RegExp> = new Map(
  Object.entries({
    alnum: /[\p{L}\p{Nd}]/u,
    alpha: /\p{L}/u,
    blank: /[\t\p{Zs}]/u,
    cntrl: /\p{Cc}/u,
    digit: /\d/,
    graph: /[^\s\p{Cc}]/u,
    lower: /\p{Ll}/u,
    print: /\P{Cc}/u,
    punct: /[\p{P}\p{S}]/u,
    space: /\s/,
    upper: /\p{Lu}/u,
    xdigit: /[\da-f]/i,
  }),
);

/** Reads `\*` as a plain asterisk, and so for all ASCII but letters, digits and the slash. */
export function hideEscapes(pattern: string): string {
  return pattern.replace(/\\([ -.:-@[-`{-~])/g, (_, plain: string) =>
    String.fromCodePoint(ESCAPED + plain.charCodeAt(0)),
  );
}

/** One letter at a time, since the lower case of a Greek sigma depends on its place in the word. */
function foldedCode(character: string): number {
  const code = character.codePointAt(0) ?? 0;
  if (code < 0x80) return code >= 0x41 && code <= 0x5a ? code + 0x20 : code;
  if (code >= ESCAPED) return code - ESCAPED;
  return (character === 'ς' ? 'σ' : character.toLowerCase()).codePointAt(0) ?? 0;
}

/** Only the last run is ever tried again, so it takes at most steps times items. */
export function followsSteps<Item>(steps: readonly Step<Item>[], items: readonly Item[]): boolean {
  let [at, afterRun, runEnd] = [0, -1, 0];
  for (let index = 0; index < items.length;) {
    const step = steps[at];
    if (step === ANY_RUN) [afterRun, runEnd] = [++at, index];
    else if (step?.(items[index] as Item)) [at, index] = [at + 1, index + 1];
    else if (afterRun < 0) return false;
    else [at, index] = [afterRun, ++runEnd];
  }
  while (steps[at] === ANY_RUN) at++;
  return at === steps.length;
}

/** Undefined if the bracket at `start` is never closed, and so is plain text. */
function parseSet(pattern: string[], start: number): { step: Step<string>; end: number } | undefined {
  const negated = pattern[start + 1] === '!' || pattern[start + 1] === '^';
  const first = start + (negated ? 2 : 1);
  const members: ((character: string) => boolean)[] = [];
  for (let at = first; at < pattern.length; at++) {
    const member = pattern[at] ?? '';
    if (member === ']' && at > first)
      return { step: (character) => members.some((holds) => holds(character)) !== negated, end: at };
    const className = member === '[' ? /^\[:([a-z]+):]/.exec(pattern.slice(at, at + 10).join(''))?.[1] : undefined;
    if (className) {
      members.push((character) => CLASSES.get(className)?.test(character) === true);
      at += className.length + 3;
      continue;
    }
    const isRange = pattern[at + 1] === '-' && (pattern[at + 2] ?? ']') !== ']';
    if (isRange) at += 2;
    const [least, most] = [foldedCode(member), foldedCode(pattern[at] ?? '')];
    members.push((character) => foldedCode(character) >= least && foldedCode(character) <= most);
  }
  return undefined;
}

/** Steps over the characters of a name, in any case. */
export function wildcardSteps(text: string): Step<string>[] {
  const pattern = [...text];
  const lastClose = pattern.lastIndexOf(']');
  const steps: Step<string>[] = [];
  for (let at = 0; at < pattern.length; at++) {
    const mark = pattern[at] ?? '';
    const set = mark === '[' && at < lastClose ? parseSet(pattern, at) : undefined;
    const code = foldedCode(mark);
    if (set) at = set.end;
    steps.push(set?.step ?? (mark === '*' ? ANY_RUN : (character) => mark === '?' || foldedCode(character) === code));
  }
  return steps;
}
