// What contacts are compared by, and an index that keeps thousands of namesakes cheap.
import { fold } from '../../helpers/text';
import { addressKind, nameOf, type Entry } from '../entries';
import { identityOf, isMultiple } from '../fields/table';

/** No look-up goes through more namesakes than this. What more of them share identifies nobody. */
export const MOST_CANDIDATES = 100;

/** The same for namesakes. */
export function nameKey(entries: Entry[]): string {
  return fold(nameOf(entries)).replace(/\s+/g, ' ');
}

export function uidOf(entries: Entry[]): string | undefined {
  const entry = entries.find(({ field }) => field === 'UID');
  return entry && identityOf(entry);
}

const isCompared = ({ field }: Entry): boolean => field !== 'FN' && field !== 'UID';

/** Each value, and each type and label of it. A card that says no more than a contact has only facts of that contact. */
export function factsOf(entries: Entry[]): Set<string> {
  const facts = new Set<string>();
  for (const entry of entries.filter(isCompared)) {
    const identity = identityOf(entry);
    facts.add(identity);
    for (const type of entry.types) if (type !== 'OTHER') facts.add(`${identity}\n${type}`);
    if (entry.label) facts.add(`LABEL\0${entry.label}`);
  }
  return facts;
}

/** The same for two contacts that have the same values in the same places. */
export function signatureOf(entries: Entry[]): string {
  const values = entries.filter(isCompared).map((entry) => [identityOf(entry), entry.types, entry.label]);
  return JSON.stringify(values.sort());
}

/** The values that another would replace, by their place. */
export function singleValuesOf(entries: Entry[]): Map<string, string> {
  const single = entries.filter((entry) => isCompared(entry) && !isMultiple(entry));
  return new Map(single.map((entry) => [entry.field === 'ADR' ? addressKind(entry) : entry.field, identityOf(entry)]));
}

export function waysToReach(entries: Entry[]): string[] {
  return entries
    .filter(({ field }) => field === 'TEL' || field === 'EMAIL')
    .map((entry) => (entry.field === 'TEL' && entry.parts[0]?.replace(/[^\d+]/g, '')) || identityOf(entry));
}

export function hasAll(facts: Set<string>, wanted: Set<string>): boolean {
  for (const fact of wanted) if (!facts.has(fact)) return false;
  return true;
}

const NONE: ReadonlySet<never> = new Set();

export class Index<Item> {
  readonly #byKey: Map<string, Set<Item>> = new Map();

  add(item: Item, keys: Iterable<string>): void {
    for (const key of keys) this.#byKey.set(key, (this.#byKey.get(key) ?? new Set<Item>()).add(item));
  }

  remove(item: Item, keys: Iterable<string>): void {
    for (const key of keys) this.#byKey.get(key)?.delete(item);
  }

  with(key: string): ReadonlySet<Item> {
    return this.#byKey.get(key) ?? NONE;
  }

  /** The first of those that have the rarest of the keys. Only they can have all. */
  candidates(keys: Iterable<string>): Item[] {
    let rarest: ReadonlySet<Item> | undefined;
    for (const key of keys) if (!rarest || this.with(key).size < rarest.size) rarest = this.with(key);
    const items: Item[] = [];
    for (const item of rarest ?? NONE) if (items.push(item) === MOST_CANDIDATES) break;
    return items;
  }
}
