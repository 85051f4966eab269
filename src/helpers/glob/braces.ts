import { WpdError } from '../../protocol/errors';

const LONGEST_PATTERN = 8192;
const MOST_CHOICES = 10_000;

/** The places of the opening brace, the commas and the closing brace of an outermost group that is wanted. */
function findGroup(pattern: string, wanted: (group: string) => boolean): number[] | undefined {
  const open: number[][] = [];
  let outermost: number[] | undefined;
  for (const { 0: mark, index } of pattern.matchAll(/[{,}]/g)) {
    if (mark === '{') open.push([index]);
    else if (mark === ',') open.at(-1)?.push(index);
    else {
      const [start = 0, ...commas] = open.pop() ?? [];
      const isFirst = start < (outermost?.[0] ?? Infinity);
      if (commas.length > 0 && isFirst && wanted(pattern.slice(start, index))) outermost = [start, ...commas, index];
    }
  }
  return outermost;
}

/** `a{b,c}` gives `ab` and `ac`. Braces with no comma or no partner are plain text. */
export function expandBraces(pattern: string, wanted: (group: string) => boolean = () => true): string[] {
  const refuse = (reason: string): never => {
    throw new WpdError('usage', `The pattern ${reason}`, { advice: 'Give several smaller ones.' });
  };
  if (pattern.length > LONGEST_PATTERN) refuse(`is longer than ${LONGEST_PATTERN} characters`);
  const done: string[] = [];
  const waiting = [pattern];
  for (let text = waiting.pop(); text !== undefined; text = waiting.pop()) {
    const marks = findGroup(text, wanted);
    if (!marks) done.push(text);
    else {
      const [before, after] = [text.slice(0, marks[0]), text.slice((marks.at(-1) ?? 0) + 1)];
      for (let choice = marks.length - 1; choice > 0; choice--)
        waiting.push(before + text.slice((marks[choice - 1] ?? 0) + 1, marks[choice]) + after);
    }
    if (done.length + waiting.length > MOST_CHOICES) refuse(`has more than ${MOST_CHOICES} choices in its braces`);
  }
  return done;
}
