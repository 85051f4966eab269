// The one matcher, for paths and filters alike. Only `*`, `**`, `?`, `[...]` and `{a,b}` are special.
import { fold } from '../text';
import { expandBraces } from './braces';
import { ANY_RUN, followsSteps, wildcardSteps, type Step } from './wildcards';

export const ANY_FOLDERS = '**';

export function isGlob(text: string): boolean {
  return /[*?[{\u{10ff00}-\u{10ff7f}]/u.test(text);
}

/** A pattern always matches the name that is spelled like it. */
export function nameMatcher(pattern: string): (name: string) => boolean {
  const spelled = fold(pattern);
  if (!isGlob(pattern)) return (name) => fold(name) === spelled;
  const choices = expandBraces(pattern.normalize('NFC'));
  const spellings = new Set([spelled, ...choices.map(fold)]);
  const stepsOfChoices = choices.filter(isGlob).map(wildcardSteps);
  return (name) => {
    const characters = [...name.normalize('NFC')];
    return stepsOfChoices.some((steps) => followsSteps(steps, characters)) || spellings.has(fold(name));
  };
}

/** Braces that hold a slash make several paths of one. The others are left to the name in which they stand. */
export function pathChoices(pattern: string): string[] {
  return [...new Set([pattern, ...expandBraces(pattern, (group) => group.includes('/'))])];
}

/** Matches a whole path, given as its names. */
export function pathMatcher(parts: readonly string[]): (names: readonly string[]) => boolean {
  const steps = parts.map((part): Step<string> => (part === ANY_FOLDERS ? ANY_RUN : nameMatcher(part)));
  return (names) => followsSteps(steps, names);
}
