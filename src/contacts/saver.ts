// Stores one person on a device, and reads back what arrived.
import type { ChangeOptions } from '../api/changes/options';
import type { Service } from '../api/service';
import { ROOT, type ObjectInfo } from '../operations/objects/description';
import type { Cancellable } from '../protocol/driver';
import { unlessRefused } from '../protocol/errors';
import type { Guid } from '../protocol/names';
import { asGuid } from '../protocol/values';
import type { Contact } from './entries';
import type { Texts } from './fields/field';
import { Schema } from './fields/schema';
import { merged } from './fields/table';
import {
  contactFormat,
  createContact,
  entriesOfContact,
  readContact,
  readPhoto,
  writePhoto,
  type StoredContact,
} from './store';
import { differ, updateContact } from './update';

export type Outcome = 'added' | 'updated' | 'unchanged';

/** What export now gives for the contact; after a dry run, what it should. */
export interface Saved extends Contact {
  outcome: Outcome;
}

export function isSamePhoto(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  return a !== undefined && b !== undefined && Buffer.compare(a, b) === 0;
}

export class Saver {
  /** Of new contacts. */
  readonly schema: Schema;
  readonly #service: Service;
  readonly #parentId: string;
  readonly #format: Guid;
  readonly #dryRun: boolean;
  readonly #options: Cancellable;

  private constructor(service: Service, parentId: string, format: Guid, schema: Schema, options: ChangeOptions) {
    this.schema = schema;
    this.#service = service;
    this.#parentId = parentId;
    this.#format = format;
    this.#dryRun = options.dryRun === true;
    this.#options = { signal: options.signal };
  }

  static async open(service: Service, options: ChangeOptions): Promise<Saver> {
    const { signal } = options;
    const { objectId } = await service.send('WPD_COMMAND_SERVICE_COMMON_GET_SERVICE_OBJECT_ID', {}, { signal });
    const format = await contactFormat(service, { signal });
    return new Saver(service, objectId, format, await Schema.of(service, format, { signal }), options);
  }

  async add({ entries, photo }: Contact): Promise<Saved> {
    const texts = merged(new Map(), entries, this.schema.roomWhenNew);
    const contact = this.#dryRun ? { object: ROOT, properties: {}, texts } : await this.#create(texts);
    return {
      outcome: 'added',
      entries: entriesOfContact(contact),
      photo: photo && (await this.#putPhoto(contact, photo)),
    };
  }

  async update(stored: StoredContact, { entries, photo }: Contact): Promise<Saved> {
    const format = asGuid(stored.properties.WPD_OBJECT_FORMAT) ?? this.#format;
    const schema = await Schema.of(this.#service, format, this.#options);
    const texts = merged(stored.texts, entries, schema.room);
    const contact = this.#dryRun
      ? { ...stored, texts }
      : await updateContact(this.#service, stored, texts, schema, this.#options);
    const oldPhoto = photo && (await readPhoto(this.#service, stored, this.#options));
    const newPhoto = photo && !isSamePhoto(photo, oldPhoto) ? await this.#putPhoto(stored, photo) : undefined;
    const isChanged = differ(stored.texts, contact.texts) || (newPhoto && !isSamePhoto(newPhoto, oldPhoto));
    return {
      outcome: isChanged ? 'updated' : 'unchanged',
      entries: entriesOfContact(contact),
      photo: newPhoto ?? oldPhoto,
    };
  }

  async #create(texts: Texts): Promise<StoredContact> {
    const values = { ...this.schema.valuesFor(texts), WPD_OBJECT_FORMAT: this.#format };
    const id = await createContact(this.#service, this.#parentId, values, this.#options);
    const object: ObjectInfo = { ...ROOT, id, parentId: this.#parentId, name: id, path: `id:${id}`, kind: 'object' };
    const made = await readContact(this.#service, object, this.#options);
    // Some drivers take only a few properties at first, and pass over the rest.
    const missing = [...texts].filter(([key]) => !made.texts.has(key) && this.schema.room(key) > 0);
    const whole = updateContact(this.#service, made, new Map([...made.texts, ...missing]), this.schema, this.#options);
    return (await unlessRefused(whole)) ?? readContact(this.#service, object, this.#options);
  }

  /** Gives the photo as the device then has it; undefined if it takes none. */
  async #putPhoto(contact: StoredContact, photo: Uint8Array): Promise<Uint8Array | undefined> {
    const [service, options] = [this.#service, this.#options];
    if (this.#dryRun)
      return (await service.supports('WPD_COMMAND_OBJECT_RESOURCES_CREATE_RESOURCE', options)) ? photo : undefined;
    return unlessRefused(
      writePhoto(service, contact.object.id, photo, options).then(() => readPhoto(service, contact, options)),
    );
  }
}
