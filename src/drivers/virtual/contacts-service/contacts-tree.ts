import { WpdError } from '../../../protocol/errors';
import type { Key } from '../../../protocol/names';
import { asNumber, asString, entriesOf, type Value, type Values } from '../../../protocol/values';
import { shortHash } from '../../../stored/short-hash';
import type { Branch } from '../phone/device-tree';
import { ResourceStore } from '../resource-store';
import type { DeviceState } from '../state';
import {
  CONTACTS_ID,
  functionalObject,
  noSuchObject,
  persistentIdOf,
  propertyAttributes,
  refused,
  type ContentTree,
  type Sink,
  type Source,
} from '../tree';
import { CONTACT_KEYS } from './contact-keys';

const isContactId = (id: string): boolean => id.startsWith('c');

export function contactAttributes(key: Key): Values {
  return propertyAttributes(key === 'WPD_OBJECT_NAME' || CONTACT_KEYS.includes(key), CONTACT_KEYS.includes(key));
}

function storable(properties: Values): Values {
  return Object.fromEntries(
    entriesOf(properties).filter(([key]) => contactAttributes(key).WPD_PROPERTY_ATTRIBUTE_CAN_WRITE),
  );
}

/** The service object and its contacts, which live in the device's state. */
class ContactsTree implements ContentTree {
  readonly #state: DeviceState;
  readonly #resources: ResourceStore;

  constructor(state: DeviceState) {
    this.#state = state;
    this.#resources = new ResourceStore(state);
  }

  children(id: string): string[] {
    this.values(id);
    return id === CONTACTS_ID ? [...this.#state.objects.keys()].filter(isContactId) : [];
  }

  values(id: string): Values {
    if (id === CONTACTS_ID)
      return { ...functionalObject(id, 'Contacts', 'SERVICE_Contacts'), WPD_SERVICE_VERSION: '1.0' };
    const contact = this.#state.objects.get(id);
    if (!contact) throw noSuchObject(id);
    return {
      WPD_OBJECT_ID: id,
      WPD_OBJECT_PARENT_ID: CONTACTS_ID,
      WPD_OBJECT_PERSISTENT_UNIQUE_ID: persistentIdOf(id),
      WPD_OBJECT_NAME: asString(contact.values.WPD_CONTACT_DISPLAY_NAME) ?? id,
      WPD_OBJECT_CONTENT_TYPE: 'WPD_CONTENT_TYPE_CONTACT',
      WPD_OBJECT_FORMAT: 'WPD_OBJECT_FORMAT_ABSTRACT_CONTACT',
      WPD_OBJECT_CAN_DELETE: true,
      ...contact.values,
      VIRTUAL_CONTACT_VERSION: contact.changes,
    };
  }

  attributes(id: string, key: Key): Values {
    return id === CONTACTS_ID ? propertyAttributes(false) : contactAttributes(key);
  }

  write(id: string, key: Key, value: Value | undefined): void {
    this.#state.set(id, { [key]: value });
  }

  resources(id: string): Key[] {
    this.values(id);
    return this.#resources.keys(id);
  }

  openResource(id: string, key: Key): Source {
    this.values(id);
    return this.#resources.open(id, key);
  }

  writeResource(id: string, key: Key, size?: number): Sink {
    return this.#resources.write(this.#contact(id), key, size);
  }

  deleteResource(id: string, key: Key): void {
    this.#resources.delete(this.#contact(id), key);
  }

  create(parentId: string, properties: Values): string {
    const id = this.#newId(parentId, properties);
    this.#state.set(id, storable(properties));
    return id;
  }

  createWithData(parentId: string, properties: Values): Sink {
    return this.#writeCard(this.#newId(parentId, properties), properties);
  }

  update(id: string, properties: Values): Sink {
    return this.#writeCard(this.#contact(id), properties);
  }

  remove(id: string): void {
    this.#resources.drop(this.#contact(id));
  }

  move(): void {
    refused('A contact cannot leave its service');
  }

  copy(): void {
    this.move();
  }

  #contact(id: string): string {
    if (id === CONTACTS_ID) refused('The service object cannot be changed');
    this.values(id);
    return id;
  }

  /** Random, so that two processes need not agree on the next number. */
  #newId(parentId: string, properties: Values): string {
    if (parentId !== CONTACTS_ID || properties.WPD_OBJECT_CONTENT_TYPE !== 'WPD_CONTENT_TYPE_CONTACT') {
      throw new WpdError('invalid', `The Contacts service holds only contacts, directly under ${CONTACTS_ID}`);
    }
    return `c${shortHash(`${process.pid} ${Date.now()} ${Math.random()}`)}`;
  }

  #writeCard(id: string, properties: Values): Sink {
    const { WPD_OBJECT_SIZE } = properties;
    const values: Values = { ...storable(properties), WPD_OBJECT_FORMAT: 'WPD_OBJECT_FORMAT_VCARD2', WPD_OBJECT_SIZE };
    return this.#resources.write(id, 'WPD_RESOURCE_DEFAULT', asNumber(WPD_OBJECT_SIZE), values);
  }
}

export function contactsBranch(state: DeviceState): Branch {
  return { rootId: CONTACTS_ID, owns: isContactId, tree: new ContactsTree(state) };
}
