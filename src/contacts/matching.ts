// Which contact on the device, if any, a card stands for.
import { addToGroup } from '../helpers/group-by';
import { dayText, fold } from '../helpers/text';
import { formatValue } from '../protocol/value-printing';
import { asString, entriesOf, isDate, type Value, type Values } from '../protocol/values';
import { SLOTS, slotValues, type Contact } from './fields';
import { nameOf } from './from-card';
import type { StoredContact } from './store';

function comparable(value: Value | undefined): string {
  return value === undefined ? '' : isDate(value) ? dayText(value) : formatValue(value);
}

/** The card's properties that the stored contact lacks, or has otherwise. */
export function changesTo(stored: Contact, card: Contact): Values {
  return Object.fromEntries(
    entriesOf(card.properties).filter(([key, value]) => comparable(stored.properties[key]) !== comparable(value)),
  );
}

function waysToReach({ properties }: Contact): string[] {
  return [
    ...slotValues(properties, SLOTS.TEL).map((phone) => phone.replace(/[^\d+]/g, '') || phone),
    ...slotValues(properties, SLOTS.EMAIL).map(fold),
  ];
}

const uidOf = ({ properties }: Contact): string | undefined => asString(properties.WPD_OBJECT_SYNC_ID);

/** Two people can share a name, so a name alone is not enough, unless the stored contact has no more than that. */
function isSamePerson(stored: Contact, card: Contact): boolean {
  const known = waysToReach(stored);
  const sharesWay = waysToReach(card).some((way) => known.includes(way));
  return (
    sharesWay ||
    (known.length === 0 && Object.keys(changesTo(stored, card)).every((key) => !(key in stored.properties)))
  );
}

function keysOf(contact: Contact): string[] {
  const uid = uidOf(contact);
  const name = fold(nameOf(contact));
  return [...(uid ? [`uid ${uid}`] : []), ...waysToReach(contact).map((way) => `way ${name}\0${way}`), `name ${name}`];
}

/** Each stored contact is changed by one card at most, so that two cards for one person do not fight on every import. */
export class Matcher {
  readonly #index: Map<string, StoredContact[]> = new Map();
  readonly #claimed: Set<StoredContact> = new Set();

  constructor(stored: StoredContact[], cards: Contact[]) {
    for (const contact of stored) this.#add(contact);
    for (const card of cards) {
      const equal = this.#equalTo(card);
      if (equal) this.#claimed.add(equal);
    }
  }

  find(card: Contact): StoredContact | undefined {
    const uid = uidOf(card);
    const isMatch = (stored: StoredContact): boolean => (uid && uidOf(stored) === uid) || isSamePerson(stored, card);
    const found =
      this.#equalTo(card) ?? this.#candidates(card).find((stored) => !this.#claimed.has(stored) && isMatch(stored));
    if (found) this.#claimed.add(found);
    return found;
  }

  added(contact: StoredContact): void {
    this.#add(contact);
    this.#claimed.add(contact);
  }

  #add(contact: StoredContact): void {
    const keys = keysOf(contact);
    for (const key of waysToReach(contact).length === 0 ? [...keys, `bare ${keys.at(-1)}`] : keys) {
      addToGroup(this.#index, key, contact);
    }
  }

  /** Namesakes are looked through only for a card with no phone or email, so that many of them stay cheap. */
  #candidates(card: Contact): StoredContact[] {
    const keys = keysOf(card);
    if (waysToReach(card).length > 0) keys.push(`bare ${keys.pop()}`);
    return keys.flatMap((key) => this.#index.get(key) ?? []);
  }

  #equalTo(card: Contact): StoredContact | undefined {
    return this.#candidates(card).find((stored) => Object.keys(changesTo(stored, card)).length === 0);
  }
}
