// Phone numbers, email addresses and the like: a few keys for each type, and a list for the rest. None is ever removed.
import { addToGroup, groupBy } from '../../helpers/group-by';
import type { Key } from '../../protocol/names';
import type { Entry } from '../entries';
import { textAt, type Field, type Room, type Texts } from './field';

type Row = [types: string[], keys: Key[]];

interface Slots {
  name: string;
  /** All of those below. */
  keys: Key[];
  /** A value belongs to the first row whose types it has. */
  rows?: Row[];
  /** For values with no type. */
  plain?: Key[];
  /** The plain key that says which value is preferred, by repeating one that another key holds. */
  primary?: Key;
  /** A list for the rest, which come back as TYPE=OTHER. On some devices it holds only one. */
  others?: Key;
  identity?: (text: string) => string;
}

/** A value that the device has, with the key that holds it. */
interface StoredValue {
  key: Key;
  text: string;
  /** A value of the card stands for it. */
  isClaimed?: boolean;
}

const isFax = (types: readonly string[] = []): boolean => types.includes('FAX');

class Shelf {
  readonly #slots: Slots;
  readonly #room: Room;
  readonly #storedValues: StoredValue[];
  readonly #byIdentity: Map<string, StoredValue[]>;
  readonly #counts: Map<Key, number> = new Map();
  #preferred: StoredValue | undefined;

  constructor(slots: Slots, texts: Texts, room: Room) {
    this.#slots = slots;
    this.#room = room;
    const all: StoredValue[] = [];
    for (const key of slots.keys) for (const text of texts.get(key) ?? []) all.push({ key, text });
    const primary = slots.primary && this.#identity(textAt(texts, slots.primary));
    this.#preferred = all.find(
      (stored) => stored.key !== slots.primary && !this.#holdsFax(stored) && this.#identity(stored.text) === primary,
    );
    this.#storedValues = all.filter(({ key }) => !this.#preferred || key !== slots.primary);
    this.#byIdentity = groupBy(this.#storedValues, ({ text }) => this.#identity(text));
    for (const { key } of all) this.#count(key, 1);
  }

  entries(): Entry[] {
    const { name, others, rows } = this.#slots;
    return this.#storedValues.map((stored) => {
      const types = this.#rowAt(stored)?.[0] ?? [];
      const mark = stored === this.#preferred ? ['PREF'] : rows && stored.key === others ? ['OTHER'] : [];
      return { field: name, parts: [stored.text], types: [...types, ...mark] };
    });
  }

  /** Each step leaves out the entries that it has dealt with. */
  merge(entries: Entry[]): void {
    let typed = entries.filter((entry) => this.#rowFor(entry) && !this.#staysInOwnRow(entry));
    // One move can make room for another.
    for (let before = Infinity; typed.length < before;) {
      before = typed.length;
      typed = typed.filter((entry) => !this.#movesToOwnRow(entry));
    }
    typed = typed.filter((entry) => !this.#staysInOwnRow(entry) && !this.#adds(entry, this.#rowFor(entry)?.[1]));
    const { plain = [], others } = this.#slots;
    const rest = others ? [others] : [];
    for (const entry of entries.filter((entry) => !this.#rowFor(entry))) {
      const keys =
        entry.types.includes('OTHER') || this.#isMarkedInList(entry) ? [...rest, ...plain] : [...plain, ...rest];
      if (!this.#stays(entry)) this.#adds(entry, keys);
    }
    // Better without its type than under another's.
    for (const entry of typed) if (!this.#stays(entry)) this.#adds(entry, [...rest, ...plain]);
    const preferred = entries.find(({ types }) => types.includes('PREF') && !isFax(types));
    if (preferred) this.#prefer(preferred);
  }

  writeTo(texts: Texts): void {
    const { primary } = this.#slots;
    const mark = primary && textAt(texts, primary);
    for (const key of this.#slots.keys) texts.delete(key);
    for (const { key, text } of this.#storedValues) addToGroup(texts, key, text);
    if (!primary || !this.#preferred) return;
    const { text } = this.#preferred;
    texts.set(primary, [mark && this.#identity(mark) === this.#identity(text) ? mark : text]);
  }

  #staysInOwnRow(entry: Entry): boolean {
    const row = this.#rowFor(entry);
    return this.#claims(entry, (stored) => this.#rowAt(stored) === row) !== undefined;
  }

  /** The card gives a stored value another type. A fax and a phone that share a number are two values. */
  #movesToOwnRow(entry: Entry): boolean {
    if (this.#staysInOwnRow(entry)) return true;
    const key = this.#freeKey(this.#rowFor(entry)?.[1]);
    const mayMove = (stored: StoredValue): boolean =>
      !stored.isClaimed && !(isFax(entry.types) && stored === this.#preferred);
    const stored =
      key &&
      (this.#claims(entry, (stored) => mayMove(stored) && !this.#rowAt(stored)) ??
        this.#claims(entry, (stored) => mayMove(stored) && this.#holdsFax(stored) === isFax(entry.types)));
    if (key && stored) this.#move(stored, key);
    return stored !== undefined;
  }

  /** A value with no place of its own is stored once at most: in the primary key, a second would read as a preference. */
  #stays(entry: Entry): boolean {
    return this.#claims(entry, (stored) => isFax(entry.types) || !this.#holdsFax(stored)) !== undefined;
  }

  #adds({ parts: [text = ''] }: Entry, keys?: Key[]): boolean {
    const key = this.#freeKey(keys);
    if (!key) return false;
    const stored = { key, text, isClaimed: true };
    this.#storedValues.push(stored);
    addToGroup(this.#byIdentity, this.#identity(text), stored);
    this.#count(key, 1);
    return true;
  }

  #prefer(entry: Entry): void {
    const { primary, others } = this.#slots;
    const stored = this.#claims(entry, (stored) => !this.#holdsFax(stored));
    if (!stored || !primary || this.#room(primary) === 0) return;
    const tenant = this.#storedValues.find(({ key }) => key === primary);
    if (tenant) {
      const key = others && (tenant !== stored || this.#isMarkedInList(entry)) ? this.#freeKey([others]) : undefined;
      if (!key) return;
      this.#move(tenant, key);
    }
    this.#preferred = stored;
  }

  /** A preferred value with no type needs two places, which only a list of any length can spare. */
  #isMarkedInList({ types }: Entry): boolean {
    const { primary, others } = this.#slots;
    return types.includes('PREF') && !!primary && this.#room(primary) > 0 && !!others && this.#room(others) > 1;
  }

  /** Finds the entry's value among the stored ones. The first to do so gives it the card's spelling. */
  #claims({ parts: [text = ''] }: Entry, accepts: (stored: StoredValue) => boolean): StoredValue | undefined {
    const stored = this.#byIdentity.get(this.#identity(text))?.find(accepts);
    if (stored && !stored.isClaimed && this.#room(stored.key) > 0) stored.text = text;
    if (stored) stored.isClaimed = true;
    return stored;
  }

  #move(stored: StoredValue, key: Key): void {
    this.#count(stored.key, -1);
    this.#count((stored.key = key), 1);
  }

  #freeKey(keys: Key[] = []): Key | undefined {
    return keys.find((key) => (this.#counts.get(key) ?? 0) < this.#room(key));
  }

  #count(key: Key, change: number): void {
    this.#counts.set(key, (this.#counts.get(key) ?? 0) + change);
  }

  #rowFor({ types }: Entry): Row | undefined {
    return this.#slots.rows?.find(([wanted]) => wanted.every((type) => types.includes(type)));
  }

  #rowAt({ key }: StoredValue): Row | undefined {
    return this.#slots.rows?.find(([, keys]) => keys.includes(key));
  }

  #holdsFax(stored: StoredValue): boolean {
    return isFax(this.#rowAt(stored)?.[0]);
  }

  #identity(text: string): string {
    return this.#slots.identity?.(text) ?? text;
  }
}

export function slotsField(layout: Omit<Slots, 'keys'>): Field {
  const { rows = [], plain = [], others } = layout;
  const keys = [...rows.flatMap(([, ofRow]) => ofRow), ...plain, ...(others ? [others] : [])];
  const slots = { ...layout, keys };
  return {
    name: slots.name,
    keys,
    isMultiple: true,
    identity: slots.identity,
    read: (texts) => (keys.some((key) => texts.has(key)) ? new Shelf(slots, texts, () => 0).entries() : []),
    merge(texts, entries, room) {
      const shelf = new Shelf(slots, texts, room);
      shelf.merge(entries);
      shelf.writeTo(texts);
    },
  };
}
