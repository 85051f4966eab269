// Contacts as objects on a device.
import type { Content } from '../api/content';
import type { ObjectInfo } from '../api/objects/description';
import type { Service } from '../api/service';
import type { Cancellable } from '../protocol/driver';
import { quietly, unlessRefused } from '../protocol/errors';
import type { Guid } from '../protocol/names';
import { entriesOf, plain, type Values } from '../protocol/values';
import { readCards } from './cards';
import { SLOTS, slotValues, type Contact } from './fields';
import { contactFromCard, nameOf } from './from-card';
import { imageType } from './to-card';

export const CONTACT_FORMAT: Guid = 'WPD_OBJECT_FORMAT_ABSTRACT_CONTACT';
const PHOTO = 'WPD_RESOURCE_CONTACT_PHOTO';

export interface StoredContact extends Contact {
  object: ObjectInfo;
}

export interface ContactInfo {
  id: string;
  name: string;
  phones: string[];
  emails: string[];
  /** All that the device holds, by WPD name. */
  properties: Values;
}

export function describeContact(contact: StoredContact): ContactInfo {
  const { object, properties } = contact;
  return {
    id: object.id,
    name: nameOf(contact),
    phones: slotValues(properties, SLOTS.TEL),
    emails: slotValues(properties, SLOTS.EMAIL),
    properties,
  };
}

/** EndSync is sent whatever happens in between, Ctrl-C included. */
export async function inSyncSession<Result>(
  service: Service,
  options: Cancellable,
  work: () => Promise<Result>,
): Promise<Result> {
  const names = (await service.methods(options)).map(({ id }) => id);
  if (!names.includes('METHOD_SyncSvc_BeginSync')) return work();
  const end = (): Promise<unknown> => service.invoke('METHOD_SyncSvc_EndSync', {}, { timeout: 10_000 });
  let result: Result;
  try {
    await service.invoke('METHOD_SyncSvc_BeginSync', {}, { signal: options.signal });
    result = await work();
  } catch (error) {
    await quietly(end());
    throw error;
  }
  await end();
  return result;
}

export async function readContacts(service: Service, options: Cancellable): Promise<StoredContact[]> {
  const contacts: StoredContact[] = [];
  for await (const object of service.walk('/', { signal: options.signal })) {
    const values = await service.getProperties(object, { signal: options.signal });
    if (plain(values.WPD_OBJECT_CONTENT_TYPE) !== 'WPD_CONTENT_TYPE_CONTACT') continue;
    // A contact that came as a vCard may have nothing but that.
    const [card] = object.kind === 'file' ? readCards(await service.readFile(object, { signal: options.signal })) : [];
    const fromCard = card && contactFromCard(card, () => true).contact;
    const own = Object.fromEntries(entriesOf(values).map(([key, value]) => [key, plain(value)]));
    contacts.push({ object, photo: fromCard?.photo, properties: { ...fromCard?.properties, ...own } });
  }
  return contacts;
}

export async function readPhoto(
  service: Service,
  { object, photo }: StoredContact,
  { signal }: Cancellable,
): Promise<Uint8Array | undefined> {
  const resources = await unlessRefused(
    service.send('WPD_COMMAND_OBJECT_RESOURCES_GET_SUPPORTED', { objectId: object.id }, { signal }),
  );
  return resources?.keys.includes(PHOTO) ? service.readFile(object, { signal, resource: PHOTO }) : photo;
}

export async function createContact(
  content: Content,
  parentId: string,
  values: Values,
  options: Cancellable,
): Promise<string> {
  const properties: Values = {
    WPD_OBJECT_PARENT_ID: parentId,
    WPD_OBJECT_NAME: nameOf({ properties: values }),
    WPD_OBJECT_CONTENT_TYPE: 'WPD_CONTENT_TYPE_CONTACT',
    WPD_OBJECT_FORMAT: CONTACT_FORMAT,
    ...values,
  };
  return (
    await content.send('WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_ONLY', { properties }, options)
  ).objectId;
}

export function writePhoto(content: Content, objectId: string, photo: Uint8Array, options: Cancellable): Promise<void> {
  const type = imageType(photo);
  const format: Guid = type === 'JPEG' ? 'WPD_OBJECT_FORMAT_EXIF' : `WPD_OBJECT_FORMAT_${type}`;
  return content.writeResource(`id:${objectId}`, PHOTO, photo, { ...options, format });
}
