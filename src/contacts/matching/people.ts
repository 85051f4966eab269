// Which cards of one file speak of one person.
import { createHash } from 'node:crypto';
import { groupBy } from '../../helpers/group-by';
import type { Contact } from '../entries';
import { factsOf, hasAll, Index, nameKey, uidOf } from './facts';

const ANYONE = '';

export interface Person<Card> extends Contact {
  /** In the order of the file, but for those that only repeat one. */
  cards: Card[];
  repeats: Card[];
}

function allFactsOf({ entries, photo }: Contact): Set<string> {
  const facts = factsOf(entries).add(ANYONE);
  return photo ? facts.add(createHash('sha256').update(photo).digest('hex')) : facts;
}

/** For each card that says nothing beyond an earlier card, that card. Its UID, if it has one, is the same. */
function findRepeats<Card extends Contact>(namesakes: Card[], originals: Map<Card, Card>): void {
  const index = new Index<{ card: Card; facts: Set<string> }>();
  for (const card of namesakes) {
    const uid = uidOf(card.entries);
    const facts = uid ? allFactsOf(card).add(uid) : allFactsOf(card);
    const original = index.candidates(facts).find((earlier) => hasAll(earlier.facts, facts));
    if (original) originals.set(card, original.card);
    else index.add({ card, facts }, facts);
  }
}

/** Cards with one UID are one person, and the last one's values win. Other cards are one only if one repeats another. */
export function peopleIn<Card extends Contact>(cards: Card[]): Person<Card>[] {
  const originals = new Map<Card, Card>();
  for (const namesakes of groupBy(cards, ({ entries }) => nameKey(entries)).values())
    if (namesakes.length > 1) findRepeats(namesakes, originals);
  const people = new Map<Card | string, Person<Card>>();
  for (const card of cards) {
    const original = originals.get(card) ?? card;
    const key = uidOf(original.entries) ?? original;
    const person = people.get(key) ?? { cards: [], repeats: [], entries: [] };
    people.set(key, person);
    (original === card ? person.cards : person.repeats).push(card);
  }
  for (const person of people.values()) {
    const lastFirst = person.cards.toReversed();
    person.entries = lastFirst.flatMap(({ entries }) => entries);
    person.photo = lastFirst.find(({ photo }) => photo)?.photo;
  }
  return [...people.values()];
}
