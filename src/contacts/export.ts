import type { Service } from '../api/service';
import type { Cancellable } from '../protocol/driver';
import { describeContact, inSyncSession, readContacts, readPhoto, type ContactInfo } from './store';
import { cardOf } from './to-card';

export function listContacts(service: Service, options: Cancellable = {}): Promise<ContactInfo[]> {
  return inSyncSession(service, options, async () => (await readContacts(service, options)).map(describeContact));
}

/** One vCard 3.0 for each contact. Joined, they make a .vcf file. */
export function exportContacts(service: Service, options: Cancellable = {}): Promise<string[]> {
  return inSyncSession(service, options, async () => {
    const cards: string[] = [];
    for (const contact of await readContacts(service, options))
      cards.push(cardOf({ ...contact, photo: await readPhoto(service, contact, options) }));
    return cards;
  });
}
