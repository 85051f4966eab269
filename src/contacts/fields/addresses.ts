// A contact has one home, one work and one other address. Each is replaced whole.
import type { Key } from '../../protocol/names';
import { addressKind, type AddressKind, type Entry } from '../entries';
import { putText, textAt, type Field, type Room, type Texts } from './field';

interface Keys {
  parts: Key[];
  label: Key;
}

function keysFor(kind: 'PERSONAL' | 'BUSINESS' | 'OTHER'): Keys {
  const prefix = `WPD_CONTACT_${kind}_POSTAL_ADDRESS_` as const;
  const country =
    kind === 'OTHER'
      ? 'WPD_CONTACT_OTHER_POSTAL_ADDRESS_POSTAL_COUNTRY'
      : (`WPD_CONTACT_${kind}_POSTAL_ADDRESS_COUNTRY` as const);
  return {
    parts: [`${prefix}LINE2`, `${prefix}LINE1`, `${prefix}CITY`, `${prefix}REGION`, `${prefix}POSTAL_CODE`, country],
    label: `WPD_CONTACT_${kind}_FULL_POSTAL_ADDRESS`,
  };
}

const KEYS: Record<AddressKind, Keys> = {
  HOME: keysFor('PERSONAL'),
  WORK: keysFor('BUSINESS'),
  OTHER: keysFor('OTHER'),
};
const KINDS: AddressKind[] = ['HOME', 'WORK', 'OTHER'];
const NOTHING: Entry = { field: 'ADR', parts: [], types: [] };

function addressAt(texts: Texts, kind: AddressKind): Entry | undefined {
  const parts = KEYS[kind].parts.map((key) => textAt(texts, key));
  const label = textAt(texts, KEYS[kind].label);
  return label || parts.some(Boolean) ? { field: 'ADR', parts, types: [kind], ...(label && { label }) } : undefined;
}

const hasParts = ({ parts }: Entry): boolean => parts.some(Boolean);

function prints({ label = '' }: Entry, { parts: [, street = '', city = ''] }: Entry): boolean {
  return street + city !== '' && label.includes(street) && label.includes(city);
}

function isSame(a: Entry, b: Entry): boolean {
  if (hasParts(a) && hasParts(b)) return a.parts.every((part, index) => part === b.parts[index]);
  return (a.label !== undefined && a.label === b.label) || prints(a, b) || prints(b, a);
}

class AddressBook {
  readonly #texts: Texts;
  readonly #room: Room;
  /** The places that an address of the card has taken. */
  readonly #claimed: Set<AddressKind> = new Set();

  constructor(texts: Texts, room: Room) {
    this.#texts = texts;
    this.#room = room;
  }

  /** Each step leaves out the entries that it has dealt with. */
  merge(entries: Entry[]): void {
    const isTyped = (entry: Entry): boolean => addressKind(entry) !== 'OTHER';
    const unknown = entries.filter((entry) => !this.#staysIn(addressKind(entry), entry));
    const wantsOther = unknown.some((entry) => !isTyped(entry));
    const typed = unknown.filter(isTyped).filter((entry) => {
      const kind = addressKind(entry);
      // A second home, kept as the other address, must not push out the first.
      if (!wantsOther && addressAt(this.#texts, kind) && this.#staysIn('OTHER', entry)) return false;
      return !this.#staysIn(kind, entry) && !this.#takes(kind, entry);
    });
    const isKnown = (entry: Entry): boolean => KINDS.some((kind) => this.#staysIn(kind, entry));
    for (const entry of unknown) if (!isTyped(entry) && !isKnown(entry)) this.#takes('OTHER', entry);
    for (const entry of typed) if (!isKnown(entry) && !addressAt(this.#texts, 'OTHER')) this.#takes('OTHER', entry);
  }

  /** The card may add the printed form to a stored address, or the parts to a printed one. */
  #staysIn(kind: AddressKind, entry: Entry): boolean {
    const [stored, fitted] = [addressAt(this.#texts, kind), this.#fitted(kind, entry)];
    if (!stored || !isSame(stored, fitted)) return false;
    const label = this.#claimed.has(kind) ? (stored.label ?? fitted.label) : (fitted.label ?? stored.label);
    this.#put(kind, { ...(hasParts(fitted) ? fitted : stored), label });
    return true;
  }

  #takes(kind: AddressKind, entry: Entry): boolean {
    const fitted = this.#fitted(kind, entry);
    // Nothing shows that a printed form alone is another address than the stored one.
    const mayReplace = hasParts(fitted) || (!!fitted.label && !hasParts(addressAt(this.#texts, kind) ?? NOTHING));
    if (this.#claimed.has(kind) || !mayReplace) return false;
    this.#put(kind, fitted);
    return true;
  }

  #fitted(kind: AddressKind, { parts, label }: Entry): Entry {
    const fit = (key: Key, text: string = ''): string =>
      this.#room(key) > 0 || text === textAt(this.#texts, key) ? text : '';
    return {
      ...NOTHING,
      parts: KEYS[kind].parts.map((key, index) => fit(key, parts[index])),
      label: fit(KEYS[kind].label, label) || undefined,
    };
  }

  #put(kind: AddressKind, { parts, label }: Entry): void {
    KEYS[kind].parts.forEach((key, index) => putText(this.#texts, key, parts[index]));
    putText(this.#texts, KEYS[kind].label, label);
    this.#claimed.add(kind);
  }
}

export const ADDRESSES: Field = {
  name: 'ADR',
  keys: KINDS.flatMap((kind) => [...KEYS[kind].parts, KEYS[kind].label]),
  read: (texts) => KINDS.flatMap((kind) => addressAt(texts, kind) ?? []),
  merge: (texts, entries, room) => new AddressBook(texts, room).merge(entries),
};
