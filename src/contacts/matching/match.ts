// Which contact on the device, if any, each person of a file is. No contact stands for two.
import { groupBy } from '../../helpers/group-by';
import type { Contact, Entry } from '../entries';
import type { Room } from '../fields/field';
import { entriesIn, merged } from '../fields/table';
import { entriesOfContact, type StoredContact } from '../store';
import {
  factsOf,
  hasAll,
  Index,
  MOST_CANDIDATES,
  nameKey,
  singleValuesOf,
  signatureOf,
  uidOf,
  waysToReach,
} from './facts';

interface Profile<Owner> {
  owner: Owner;
  hasUid: boolean;
  storesUid: boolean;
  facts: Set<string>;
  signature: string;
  singleValues: Map<string, string>;
  ways: Set<string>;
}

type Known = Profile<StoredContact>;
type Wanted = Profile<Contact>;

const ANYONE = 'anyone';
const NO_WAY = 'no way';

/** `held` is what the device has, or would have, of the `entries`. */
function profileOf<Owner>(owner: Owner, entries: Entry[], held: Entry[]): Profile<Owner> {
  return {
    owner,
    hasUid: uidOf(entries) !== undefined,
    storesUid: uidOf(held) !== undefined,
    facts: factsOf(held),
    signature: signatureOf(held),
    singleValues: singleValuesOf(held),
    ways: new Set(waysToReach(entries)),
  };
}

function keysOf({ facts, signature, ways }: Known): string[] {
  return [ANYONE, signature, ...facts, ...(ways.size > 0 ? ways : [NO_WAY])];
}

function countShared(ours: Set<string>, theirs: Set<string>): number {
  return [...ours].filter((item) => theirs.has(item)).length;
}

/** The stored contacts of one name that no card has taken yet. Each rule gives those that fit a card best. */
class Namesakes {
  readonly #all: Index<Known> = new Index();
  readonly #withoutUid: Index<Known> = new Index();

  constructor(contacts: Known[]) {
    for (const known of contacts) {
      this.#all.add(known, keysOf(known));
      if (!known.hasUid) this.#withoutUid.add(known, keysOf(known));
    }
  }

  take(known: Known): void {
    for (const index of [this.#all, this.#withoutUid]) index.remove(known, keysOf(known));
  }

  equalTo(wanted: Wanted): Known[] {
    // Those with a UID are left for last, since fewer cards can be they.
    for (const index of [this.#withoutUid, this.#indexFor(wanted)])
      for (const known of index.with(wanted.signature)) return [known];
    return [];
  }

  /** One that already has all that the card says. */
  holding(wanted: Wanted): Known[] {
    const mayBe = ({ ways }: Known): boolean =>
      ways.size === 0 || wanted.ways.size === 0 || countShared(wanted.ways, ways) > 0;
    const holders = this.#indexFor(wanted)
      .candidates([ANYONE, ...wanted.facts])
      .filter((known) => hasAll(known.facts, wanted.facts) && mayBe(known))
      .sort((a, b) => a.facts.size - b.facts.size);
    // Any will do if nothing changes. Given to the wrong one, a UID would bring every later change there too.
    return wanted.storesUid ? holders : holders.slice(0, 1);
  }

  sharingAWay(wanted: Wanted): Known[] {
    return this.#likeliest(wanted, [...wanted.ways], () => true);
  }

  /** A name alone is enough only if the contact has no way to be reached, and the card would replace nothing. */
  withNothingAgainst(wanted: Wanted): Known[] {
    return this.#likeliest(wanted, [NO_WAY], ({ singleValues }) =>
      [...wanted.singleValues].every(([field, value]) => (singleValues.get(field) ?? value) === value),
    );
  }

  #likeliest(wanted: Wanted, keys: string[], accepts: (known: Known) => boolean): Known[] {
    const groups = keys.map((key) => this.#indexFor(wanted).with(key)).filter(({ size }) => size <= MOST_CANDIDATES);
    const scored = [...new Set(groups.flatMap((group) => [...group]))]
      .filter(accepts)
      .map((known) => ({ known, score: countShared(known.facts, wanted.facts) + countShared(known.ways, wanted.ways) }))
      .sort((a, b) => b.score - a.score);
    return scored.filter(({ score }) => score === scored[0]?.score).map(({ known }) => known);
  }

  /** Different UIDs are different people. */
  #indexFor({ hasUid }: Wanted): Index<Known> {
    return hasUid ? this.#withoutUid : this.#all;
  }
}

/** The surer a rule, the earlier every card gets to use it. */
const RULES = ['equalTo', 'holding', 'sharingAWay', 'withNothingAgainst'] as const;

function matchNamesakes(people: Wanted[], contacts: Known[], matches: Map<Contact, StoredContact>): void {
  const namesakes = new Namesakes(contacts);
  // Those that say most, and those with a UID, have the fewest contacts to choose from.
  people.sort((a, b) => b.facts.size - a.facts.size || Number(b.hasUid) - Number(a.hasUid));
  const undecided = new Set(people);
  for (const rule of RULES) {
    for (const wanted of undecided) {
      const [known, ...rivals] = namesakes[rule](wanted);
      if (!known) continue;
      undecided.delete(wanted);
      // In doubt the card is added, which changes nobody. Between exact duplicates there is no doubt.
      if (rivals.some((rival) => rival.signature !== known.signature || rival.hasUid || known.hasUid)) continue;
      namesakes.take(known);
      matches.set(wanted.owner, known.owner);
    }
  }
}

export function matchPeople(people: Contact[], stored: StoredContact[], room: Room): Map<Contact, StoredContact> {
  const matches = new Map<Contact, StoredContact>();
  const byUid = groupBy(stored, (contact) => uidOf(entriesOfContact(contact)) ?? '');
  byUid.delete('');
  for (const person of people) {
    const [contact] = byUid.get(uidOf(person.entries) ?? '') ?? [];
    if (contact) matches.set(person, contact);
  }
  const taken = new Set(matches.values());
  const contactsByName = groupBy(
    stored.filter((contact) => !taken.has(contact)),
    (contact) => nameKey(entriesOfContact(contact)),
  );
  contactsByName.delete('');
  const unmatched = people.filter((person) => !matches.has(person));
  for (const [name, namesakes] of groupBy(unmatched, ({ entries }) => nameKey(entries))) {
    const contacts = contactsByName.get(name);
    if (!contacts) continue;
    matchNamesakes(
      namesakes.map((person) => profileOf(person, person.entries, entriesIn(merged(new Map(), person.entries, room)))),
      contacts.map((contact) => profileOf(contact, entriesOfContact(contact), entriesIn(contact.texts))),
      matches,
    );
  }
  return matches;
}
