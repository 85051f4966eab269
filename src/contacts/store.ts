// Contacts as objects on a device.
import type { Content } from '../api/content';
import type { Service } from '../api/service';
import type { ObjectInfo } from '../operations/objects/description';
import type { Cancellable } from '../protocol/driver';
import { unlessRefused } from '../protocol/errors';
import type { Guid } from '../protocol/names';
import { asGuid, entriesOf, plain, type Values } from '../protocol/values';
import { nameOf, textsOfField, type Contact, type Entry } from './entries';
import type { Texts } from './fields/field';
import { Schema, textsIn } from './fields/schema';
import { entriesIn, FIELDS, merged } from './fields/table';
import { imageType } from './image-type';
import { Comparison } from './losses';
import { cutIntoCards } from './vcard/cards';
import { readCard } from './vcard/read-card';

const ABSTRACT_CONTACT: Guid = 'WPD_OBJECT_FORMAT_ABSTRACT_CONTACT';
/** The best first. */
const CONTACT_FORMATS: Guid[] = [ABSTRACT_CONTACT, 'WPD_OBJECT_FORMAT_VCARD3', 'WPD_OBJECT_FORMAT_VCARD2'];
const PHOTO = 'WPD_RESOURCE_CONTACT_PHOTO';

export interface StoredContact {
  object: ObjectInfo;
  properties: Values;
  texts: Texts;
  /** For a contact that is stored as a vCard: what that has, and no property can hold. */
  extras?: Contact;
}

export interface ContactInfo {
  id: string;
  name: string;
  phones: string[];
  emails: string[];
  /** All that the device holds, by WPD name. */
  properties: Values;
}

/** Microsoft's sample driver gives a new contact no content type. */
function isContact({ WPD_OBJECT_CONTENT_TYPE: type, WPD_OBJECT_FORMAT: format }: Values): boolean {
  return asGuid(type) === 'WPD_CONTENT_TYPE_CONTACT' || CONTACT_FORMATS.some((known) => known === asGuid(format));
}

/** A contact that came as a vCard may have nothing but that. Its own properties count above the card's. */
function withCard(own: Values, file: Buffer): Omit<StoredContact, 'object' | 'texts'> {
  const [card] = cutIntoCards(file);
  if (!card) return { properties: own };
  const { entries, photo } = readCard(card);
  const texts = merged(new Map(), entries, Schema.DOCUMENTED.room);
  const held = new Comparison(entriesIn(texts));
  const [fromCard, ownTexts] = [Schema.DOCUMENTED.valuesFor(texts), textsIn(own)];
  // Some devices give an empty text for each property that was never set.
  const unset = FIELDS.flatMap(({ keys }) => (keys.some((key) => ownTexts.has(key)) ? [] : keys));
  return {
    properties: {
      ...fromCard,
      ...own,
      ...Object.fromEntries(entriesOf(fromCard).filter(([key]) => unset.includes(key))),
    },
    extras: { entries: entries.filter((entry) => held.returned(entry).length === 0), photo },
  };
}

async function describe(
  service: Service,
  object: ObjectInfo,
  values: Values,
  { signal }: Cancellable,
): Promise<StoredContact> {
  const own: Values = Object.fromEntries(entriesOf(values).map(([key, value]) => [key, plain(value)]));
  const { properties, extras } =
    object.kind === 'file'
      ? withCard(own, await service.readFile(object, { signal }))
      : { properties: own, extras: undefined };
  const texts = textsIn(properties);
  // An object with no name may be given its id for one.
  if (properties.WPD_OBJECT_NAME === object.id) texts.delete('WPD_OBJECT_NAME');
  return { object, properties, texts, extras };
}

export async function readContact(service: Service, object: ObjectInfo, options: Cancellable): Promise<StoredContact> {
  return describe(service, object, await service.getProperties(object, { signal: options.signal }), options);
}

export async function readContacts(service: Service, { signal }: Cancellable): Promise<StoredContact[]> {
  const contacts: StoredContact[] = [];
  for await (const object of service.walk('/', { signal })) {
    const values = await service.getProperties(object, { signal });
    if (isContact(values)) contacts.push(await describe(service, object, values, { signal }));
  }
  return contacts;
}

/** All that export gives, but for the photo. */
export function entriesOfContact({ texts, extras }: StoredContact): Entry[] {
  return [...entriesIn(texts), ...(extras?.entries ?? [])];
}

export function infoOf(contact: StoredContact): ContactInfo {
  const entries = entriesOfContact(contact);
  return {
    id: contact.object.id,
    name: nameOf(entries) || contact.object.name,
    phones: textsOfField(entries, 'TEL'),
    emails: textsOfField(entries, 'EMAIL'),
    properties: contact.properties,
  };
}

export async function readPhoto(
  service: Service,
  { object, extras }: StoredContact,
  { signal }: Cancellable,
): Promise<Uint8Array | undefined> {
  const resources = await unlessRefused(
    service.send('WPD_COMMAND_OBJECT_RESOURCES_GET_SUPPORTED', { objectId: object.id }, { signal }),
  );
  const photo = resources?.keys.includes(PHOTO)
    ? await service.readFile(object, { signal, resource: PHOTO })
    : undefined;
  return photo?.length ? photo : extras?.photo;
}

/** The format in which this service takes new contacts. */
export async function contactFormat(service: Service, options: Cancellable): Promise<Guid> {
  const offered = await unlessRefused(
    service.send('WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_FORMATS', {}, options),
  );
  return CONTACT_FORMATS.find((format) => offered?.formats.includes(format)) ?? ABSTRACT_CONTACT;
}

export async function createContact(
  content: Content,
  parentId: string,
  values: Values,
  options: Cancellable,
): Promise<string> {
  const properties: Values = {
    WPD_OBJECT_PARENT_ID: parentId,
    WPD_OBJECT_NAME: nameOf(entriesIn(textsIn(values))),
    WPD_OBJECT_CONTENT_TYPE: 'WPD_CONTENT_TYPE_CONTACT',
    WPD_OBJECT_FORMAT: ABSTRACT_CONTACT,
    ...values,
  };
  return (
    await content.send('WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_ONLY', { properties }, options)
  ).objectId;
}

export function writePhoto(content: Content, objectId: string, photo: Uint8Array, options: Cancellable): Promise<void> {
  const type = imageType(photo) ?? 'JPEG';
  const format: Guid = type === 'JPEG' ? 'WPD_OBJECT_FORMAT_EXIF' : `WPD_OBJECT_FORMAT_${type}`;
  return content.writeResource(`id:${objectId}`, PHOTO, photo, { ...options, format });
}
