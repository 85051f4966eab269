// cmd and PowerShell leave `*` and `?` to the program. No Windows file name can hold either, so they are never text.
import { readdirSync, statSync } from 'node:fs';
import { attempt } from '../../helpers/attempt';
import { compareText, fold } from '../../helpers/text';
import { WpdError } from '../../protocol/errors';

/** The question mark in `\\?\C:\` is no wildcard. */
const ROOT: RegExp = /^([/\\]{2}\?[/\\])?([a-z]:)?/i;

/** Goes back only to the last star, so its time is at most the product of the two lengths. */
function matches(pattern: string[], name: string[]): boolean {
  let [at, star, resume] = [0, -1, 0];
  for (let index = 0; index < name.length;) {
    if (pattern[at] === '*') [star, resume] = [at++, index];
    else if (pattern[at] === '?' || pattern[at] === name[index]) [at, index] = [at + 1, index + 1];
    else if (star < 0) return false;
    else [at, index] = [star + 1, ++resume];
  }
  return pattern.slice(at).every((character) => character === '*');
}

/** Without regard to case, as on Windows; and past names that begin with a dot, as in bash. */
function namesMatching(folder: string, part: string): string[] {
  const pattern = [...fold(part)];
  return (attempt(() => readdirSync(/[/\\]$/.test(folder) ? folder : `${folder}.`)) ?? [])
    .filter((name) => (part.startsWith('.') || !name.startsWith('.')) && matches(pattern, [...fold(name)]))
    .sort(compareText);
}

/** Windows lets a file's name end in a slash. */
function exists(path: string): boolean {
  const stats = attempt(() => statSync(path));
  return stats !== undefined && (stats.isDirectory() || !/[/\\]$/.test(path));
}

export function expandWildcards(path: string): string[] {
  const root = ROOT.exec(path)?.[0] ?? '';
  const rest = path.slice(root.length);
  if (!/[*?]/.test(rest)) return [path];
  let found = [root];
  for (const part of rest.split(/([/\\]+)/)) {
    found = found.flatMap((start) =>
      (/[*?]/.test(part) ? namesMatching(start, part) : [part]).map((name) => start + name),
    );
  }
  // What follows the last wildcard has not been looked for yet.
  if (!/[*?][^/\\]*$/.test(rest)) found = found.filter(exists);
  if (found.length > 0) return found;
  throw new WpdError('local', `No local file matches ${path}`, { advice: 'Check the path.' });
}
