import type { Service } from '../api/service';
import { refuseNearMisses } from '../helpers/options';
import type { Cancellable } from '../protocol/driver';
import { entriesOfContact, infoOf, readContacts, readPhoto, type ContactInfo } from './store';
import { inSyncSession } from './sync-session';
import { writeCard } from './vcard/write-card';

export async function listContacts(service: Service, options: Cancellable = {}): Promise<ContactInfo[]> {
  refuseNearMisses(options);
  const { signal } = options;
  return inSyncSession(service, { signal, writes: false }, async () =>
    (await readContacts(service, { signal })).map(infoOf),
  );
}

/** One vCard 3.0 for each contact. Joined, they make a .vcf file. */
export async function exportContacts(service: Service, options: Cancellable = {}): Promise<string[]> {
  refuseNearMisses(options);
  const { signal } = options;
  return inSyncSession(service, { signal, writes: false }, async () => {
    const cards: string[] = [];
    for (const contact of await readContacts(service, { signal }))
      cards.push(
        writeCard({ entries: entriesOfContact(contact), photo: await readPhoto(service, contact, { signal }) }),
      );
    return cards;
  });
}
