import type { Service } from '../api/service';
import type { Cancellable } from '../protocol/driver';
import { entriesOfContact, infoOf, readContacts, readPhoto, type ContactInfo } from './store';
import { inSyncSession } from './sync-session';
import { writeCard } from './vcard/write-card';

export function listContacts(service: Service, { signal }: Cancellable = {}): Promise<ContactInfo[]> {
  return inSyncSession(service, { signal, writes: false }, async () =>
    (await readContacts(service, { signal })).map(infoOf),
  );
}

/** One vCard 3.0 for each contact. Joined, they make a .vcf file. */
export function exportContacts(service: Service, { signal }: Cancellable = {}): Promise<string[]> {
  return inSyncSession(service, { signal, writes: false }, async () => {
    const cards: string[] = [];
    for (const contact of await readContacts(service, { signal }))
      cards.push(
        writeCard({ entries: entriesOfContact(contact), photo: await readPhoto(service, contact, { signal }) }),
      );
    return cards;
  });
}
