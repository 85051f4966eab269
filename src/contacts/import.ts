import type { ChangeOptions } from '../api/changes/options';
import { ROOT } from '../api/objects/description';
import type { Service } from '../api/service';
import { formatSize } from '../helpers/text';
import { explain, isFatal, unlessRefused, WpdError } from '../protocol/errors';
import type { Key } from '../protocol/names';
import { readCards, type Card } from './cards';
import type { Contact } from './fields';
import { contactFromCard, nameOf } from './from-card';
import { changesTo, Matcher } from './matching';
import { CONTACT_FORMAT, createContact, inSyncSession, readContacts, readPhoto, writePhoto } from './store';

export const MAX_VCARD_BYTES: number = 64 << 20;

export interface ImportSummary {
  added: { name: string }[];
  updated: { name: string }[];
  unchanged: { name: string }[];
  /** vCard fields that the device cannot hold. The rest of each contact was stored. */
  dropped: { name: string; fields: string[] }[];
  failed: { name: string; error: WpdError }[];
}

export function vcardTooLarge(): WpdError {
  return new WpdError('limit', `The vCard file is larger than ${formatSize(MAX_VCARD_BYTES)}`, {
    advice: 'Split it into several files.',
  });
}

function cardsIn(data: Uint8Array | string): Card[] {
  const file = typeof data === 'string' ? Buffer.from(data) : Buffer.from(data.buffer, data.byteOffset, data.length);
  if (file.length > MAX_VCARD_BYTES) throw vcardTooLarge();
  const cards = readCards(file);
  if (cards.length > 0) return cards;
  throw new WpdError('invalid', 'The file holds no vCard', {
    advice: 'Export the contacts as vCard (.vcf), not as CSV.',
  });
}

class Importer {
  readonly summary: ImportSummary = { added: [], updated: [], unchanged: [], dropped: [], failed: [] };
  readonly #service: Service;
  readonly #options: ChangeOptions;

  constructor(service: Service, options: ChangeOptions) {
    this.#service = service;
    this.#options = options;
  }

  async run(cards: Card[]): Promise<ImportSummary> {
    const service = this.#service;
    const options = this.#options;
    const { objectId } = await service.send('WPD_COMMAND_SERVICE_COMMON_GET_SERVICE_OBJECT_ID', {}, options);
    const held = await unlessRefused(
      service.send(
        'WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_FORMAT_PROPERTIES',
        { format: CONTACT_FORMAT },
        options,
      ),
    );
    const holds = (key: Key): boolean => !held || held.keys.includes(key);
    const read = cards.map((card) => ({ card, ...contactFromCard(card, holds) }));
    const matcher = new Matcher(
      await readContacts(service, options),
      read.map(({ contact }) => contact),
    );

    for (const { card, contact, dropped } of read) {
      const name = nameOf(contact) || `the card at line ${card.line}`;
      try {
        if (!card.isWhole)
          throw new WpdError('invalid', `Its card, at line ${card.line}, has no END:VCARD`, {
            advice: 'The file may be cut short.',
          });
        if (!nameOf(contact)) throw new WpdError('invalid', 'It has no name, company, phone number or email address');
        this.summary[await this.#store(matcher, objectId, contact, dropped)].push({ name });
        if (dropped.length > 0) this.summary.dropped.push({ name, fields: dropped });
      } catch (error) {
        if (isFatal(error)) throw error;
        this.summary.failed.push({ name, error: explain(error, `Cannot import ${name}`) });
      }
    }
    return this.summary;
  }

  async #store(
    matcher: Matcher,
    parentId: string,
    contact: Contact,
    dropped: string[],
  ): Promise<'added' | 'updated' | 'unchanged'> {
    const service = this.#service;
    const { dryRun, signal } = this.#options;
    const { photo } = contact;
    const savePhoto = async (id: string): Promise<boolean> => {
      const saved =
        !photo || dryRun || (await unlessRefused(writePhoto(service, id, photo, { signal }).then(() => true)));
      if (!saved) dropped.push('PHOTO');
      return saved === true;
    };

    const stored = matcher.find(contact);
    if (!stored) {
      const id = dryRun ? '' : await createContact(service, parentId, contact.properties, { signal });
      await savePhoto(id);
      matcher.added({ ...contact, object: { ...ROOT, id, kind: 'object' } });
      return 'added';
    }
    const changes = changesTo(stored, contact);
    const changed = Object.keys(changes).length > 0;
    if (changed && !dryRun) await service.setProperties(stored.object, changes, { signal });
    Object.assign(stored.properties, changes);
    const hasNewPhoto =
      photo && Buffer.compare((await readPhoto(service, stored, { signal })) ?? Buffer.alloc(0), photo) !== 0;
    return (hasNewPhoto && (await savePhoto(stored.object.id))) || changed ? 'updated' : 'unchanged';
  }
}

/** `data` is a vCard file's contents, of version 2.1, 3.0 or 4.0. A contact that is already there is updated. */
export async function importContacts(
  service: Service,
  data: Uint8Array | string,
  options: ChangeOptions = {},
): Promise<ImportSummary> {
  const cards = cardsIn(data);
  return inSyncSession(service, options, () => new Importer(service, options).run(cards));
}
