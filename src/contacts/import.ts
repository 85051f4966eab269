import type { ChangeOptions } from '../api/changes/options';
import type { Service } from '../api/service';
import { readOptions, wrongType } from '../helpers/options';
import { yieldToEventLoop } from '../helpers/timing';
import { explain, isFatal, throwIfAborted, WpdError } from '../protocol/errors';
import { loss, nameOf, type Loss } from './entries';
import { Comparison } from './losses';
import { matchPeople } from './matching/match';
import { peopleIn, type Person } from './matching/people';
import { isSamePhoto, Saver, type Outcome, type Saved } from './saver';
import { readContacts } from './store';
import { inSyncSession } from './sync-session';
import { cutIntoCards, type Card } from './vcard/cards';
import { readCard, type ReadCard } from './vcard/read-card';

export interface ImportSummary {
  added: { name: string }[];
  updated: { name: string }[];
  unchanged: { name: string }[];
  /**
   * What export will not give back. The rest of each contact was stored. `fields` are the vCard fields that were left
   * out, wholly or in part, and `kinds` say what of them, such as `TEL type VIDEO`.
   */
  dropped: { name: string; fields: string[]; kinds: string[] }[];
  failed: { name: string; error: WpdError }[];
}

interface FileCard extends ReadCard, Pick<Card, 'line' | 'lacks'> {
  result?: Outcome | WpdError;
}

async function readFile(data: Uint8Array | string, signal: AbortSignal | undefined): Promise<FileCard[]> {
  const cards = cutIntoCards(data);
  if (cards.every(({ lacks }) => lacks === 'BEGIN'))
    throw new WpdError('invalid', 'The file holds no vCard', {
      advice: 'Export the contacts as vCard (.vcf), not as CSV.',
    });
  const read: FileCard[] = [];
  for (const card of cards) {
    await yieldToEventLoop();
    throwIfAborted(signal);
    read.push({ ...readCard(card), line: card.line, lacks: card.lacks });
  }
  return read;
}

function record(person: Person<FileCard>, { outcome, entries, photo }: Saved): void {
  const comparison = new Comparison(entries);
  person.cards.forEach((card, index) => (card.result = index > 0 && outcome === 'added' ? 'updated' : outcome));
  for (const card of [...person.cards, ...person.repeats]) {
    card.result ??= 'unchanged';
    card.losses = card.losses.concat(comparison.losses(card.entries));
    if (card.photo && !isSamePhoto(card.photo, photo)) card.losses.push(loss('PHOTO'));
  }
}

async function store(service: Service, cards: FileCard[], options: ChangeOptions): Promise<void> {
  const saver = await Saver.open(service, options);
  const people = peopleIn(cards);
  const matches = matchPeople(people, await readContacts(service, options), saver.schema.roomWhenNew);
  for (const person of people) {
    await yieldToEventLoop();
    throwIfAborted(options.signal);
    const stored = matches.get(person);
    try {
      if (!stored && !nameOf(person.entries))
        throw new WpdError('invalid', 'It has no name, company, phone number or email address');
      record(person, await (stored ? saver.update(stored, person) : saver.add(person)));
    } catch (error) {
      if (isFatal(error)) throw error;
      for (const card of [...person.cards, ...person.repeats]) card.result = explain(error, cannotImport(card));
    }
  }
}

const titleOf = ({ entries, line }: FileCard): string => nameOf(entries) || `the card at line ${line}`;
const cannotImport = (card: FileCard): string => `Cannot import ${titleOf(card)}`;

function notWhole(card: FileCard): WpdError {
  return new WpdError('invalid', `${cannotImport(card)}: its card, at line ${card.line}, has no ${card.lacks}:VCARD`, {
    advice: 'The file may be cut short.',
  });
}

function summaryOf(cards: FileCard[]): ImportSummary {
  const summary: ImportSummary = { added: [], updated: [], unchanged: [], dropped: [], failed: [] };
  for (const card of cards) {
    const name = titleOf(card);
    const { result = notWhole(card), losses } = card;
    const distinct = (part: keyof Loss): string[] => [...new Set(losses.map((lost) => lost[part]))];
    if (typeof result !== 'string') summary.failed.push({ name, error: result });
    else {
      summary[result].push({ name });
      if (losses.length > 0) summary.dropped.push({ name, fields: distinct('field'), kinds: distinct('kind') });
    }
  }
  return summary;
}

/** `data` is a vCard file's contents, of version 2.1, 3.0 or 4.0. A contact that is already there is updated. */
export async function importContacts(
  service: Service,
  data: Uint8Array | string,
  options: ChangeOptions = {},
): Promise<ImportSummary> {
  options = readOptions(options);
  if (typeof data !== 'string' && !ArrayBuffer.isView(data)) throw wrongType('vCard data', 'text or bytes');
  const cards = await readFile(data, options.signal);
  const whole = cards.filter(({ lacks }) => !lacks);
  await inSyncSession(service, { signal: options.signal, writes: !options.dryRun }, () =>
    store(service, whole, options),
  );
  return summaryOf(cards);
}
