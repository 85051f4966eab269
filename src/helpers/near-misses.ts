// Tells a misspelled option from a key that the caller means for something else.
import { distance } from './suggest';

/** Each is one edit from an option, and is a word that a program may pass for its own reasons. */
const OTHER_WORDS: Set<string> = new Set(
  (
    'brace concert convent counts county court covert deleted emery ever form formal fount gain grace modifier ' +
    'modifies mount parent patents payout race smart star stars stat sync tart tracer track tract trade truce ' +
    'updated updater vaults verity very'
  ).split(' '),
);
/** One edit turns a name of up to this length into many other words, as `move` into `mode`. */
const SHORT_NAME = 4;

const bare = (name: string): string => name.toLowerCase().replace(/[-_\s]/g, '');
const lettersOf = (word: string): string => [...new Set(word)].sort().join('');

function isTypo(typed: string, name: string): boolean {
  if (Math.abs(typed.length - name.length) > 1 || distance(typed, name) > 1) return false;
  // In a short name, only swapped or doubled letters count.
  return name.length > SHORT_NAME || (typed.length >= name.length && lettersOf(typed) === lettersOf(name));
}

/** The name of which `key` is another spelling or a clear typo, if there is one. */
export function nameMeantBy(key: string, names: readonly string[]): string | undefined {
  const typed = bare(key);
  if (OTHER_WORDS.has(typed)) return undefined;
  return names.find((name) => bare(name) === typed) ?? names.find((name) => isTypo(typed, bare(name)));
}
