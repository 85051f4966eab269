// Address books to import into: the virtual phone's, and services in memory that are shaped as real ones are.
import {
  exportContacts,
  importContacts,
  listContacts,
  openDevice,
  Variant,
  WpdError,
  type Key,
  type Values,
} from '../../src';
import { Queue } from '../../src/operations/connection/queue';
import { SharedChannel } from '../../src/operations/connection/shared-channel';
import { Service } from '../../src/api/service';
import { VirtualChannel } from '../../src/drivers/virtual/channel';
import { serveContent } from '../../src/drivers/virtual/handlers/content';
import { hresultOf } from '../../src/drivers/virtual/handlers/properties';
import { fixedTree } from '../../src/drivers/virtual/phone/device-tree';
import { functionalObject, refused } from '../../src/drivers/virtual/tree';
import { DeviceState } from '../../src/files/device/device-state';
import { ALIASES } from '../../src/protocol/constants';
import type { Connection, DeviceInfo } from '../../src/protocol/driver';
import { scratchFolder } from '../support/files';

export const cardOf = (version: string, ...lines: string[]) =>
  ['BEGIN:VCARD', `VERSION:${version}`, ...lines, 'END:VCARD', ''].join('\r\n');
export const card = (...lines: string[]) => cardOf('3.0', ...lines);

export class Book {
  constructor(readonly service: Service) {}

  /** `counts` are those added, updated, unchanged and failed. */
  async import(file: string | Buffer, options = {}) {
    const summary = await importContacts(this.service, file, options);
    const { added, updated, unchanged, failed, dropped } = summary;
    const counts = [added, updated, unchanged, failed].map(({ length }) => length);
    return { ...summary, counts, lost: dropped.flatMap(({ kinds }) => kinds) };
  }

  list = () => listContacts(this.service);
  export = () => exportContacts(this.service);

  /** The lines of each exported card, unfolded, without those that every card has. */
  async lines() {
    const cards = (await this.export()).map((text) => text.replaceAll('\r\n ', '').split('\r\n'));
    return cards.map((lines) => lines.slice(2, -2).filter((line) => line !== 'N:;;;;'));
  }
}

export async function virtualBook(...files: (string | Buffer)[]) {
  const device = await openDevice(`folder:${scratchFolder()}`, { home: scratchFolder() });
  const book = new Book(await device.openService());
  for (const file of files) await book.import(file);
  return book;
}

interface Shape {
  keys: Key[];
  formats?: string[];
  varTypes?: Partial<Record<Key, number>>;
  /** What the device makes of a value that it is given. It may throw. */
  takes?: (key: Key, value: unknown, isNew: boolean) => unknown;
}

/** Microsoft's WpdServiceSampleDriver has two writable properties. */
export const SAMPLE_DRIVER: Shape = { keys: ['WPD_CONTACT_FIRST_NAME', 'WPD_CONTACT_LAST_NAME'] };

/** All that ContactDeviceService.h defines. */
export const FULL_SERVICE: Shape = {
  keys: [
    'WPD_OBJECT_NAME',
    'PKEY_ContactObj_Birthdate',
    'PKEY_ContactObj_AnniversaryDate',
    ...Object.entries(ALIASES).flatMap(([alias, key]) => (alias.startsWith('PKEY_ContactObj_') ? [key as Key] : [])),
  ],
};

/** As that driver does, it deletes no property, gives an unset one as empty, and gives new contacts no content type. */
export function serviceBook({ keys, formats, varTypes, takes = (_, value) => value }: Shape) {
  const objects = new Map<string, Values>([
    ['DEVICE', functionalObject('DEVICE', 'Phone', 'WPD_FUNCTIONAL_CATEGORY_DEVICE')],
    ['service', functionalObject('service', 'Contacts', 'SERVICE_Contacts')],
  ]);
  const attributes = (key: Key): Values => ({
    WPD_PROPERTY_ATTRIBUTE_CAN_WRITE: keys.includes(key),
    WPD_PROPERTY_ATTRIBUTE_CAN_DELETE: false,
    WPD_PROPERTY_ATTRIBUTE_VARTYPE: varTypes?.[key] ?? 31,
  });
  const write = (id: string, key: Key, value, isNew = false) => {
    if (typeof value !== 'string' && !varTypes?.[key]) throw new WpdError('invalid', `${key} is a string`);
    objects.get(id)[key] = takes(key, value, isNew);
  };
  const tree = {
    ...fixedTree(objects, (id) => [...objects.keys()].filter((at) => objects.get(at).WPD_OBJECT_PARENT_ID === id)),
    create(parentId: string, given: Values) {
      if (formats && !formats.includes(given.WPD_OBJECT_FORMAT as string)) throw new WpdError('invalid', 'No format');
      const id = `n${objects.size}`;
      objects.set(id, {
        ...Object.fromEntries(keys.map((key) => [key, ''])),
        WPD_OBJECT_ID: id,
        WPD_OBJECT_PARENT_ID: parentId,
        WPD_OBJECT_NAME: given.WPD_OBJECT_NAME,
        WPD_OBJECT_CONTENT_TYPE: 'WPD_CONTENT_TYPE_UNSPECIFIED',
        WPD_OBJECT_FORMAT: given.WPD_OBJECT_FORMAT,
      });
      for (const key of keys) if (key in given) write(id, key, given[key], true);
      return id;
    },
  };
  const channel = new VirtualChannel({ readOnly: false, events: { start: () => {}, stop: () => {} } });
  serveContent(channel, tree);
  delete channel.handlers.WPD_COMMAND_OBJECT_RESOURCES_CREATE_RESOURCE;
  const resultOf = (work: () => void) => new Variant('VT_ERROR', hresultOf(work));
  Object.assign(channel.handlers, {
    WPD_COMMAND_OBJECT_PROPERTIES_SET: ({ objectId, values }) => ({
      results: Object.fromEntries(
        Object.entries(values).map(([key, value]: [Key, unknown]) => [
          key,
          resultOf(() => (keys.includes(key) ? write(objectId, key, value) : refused(`${key} is read-only`))),
        ]),
      ),
    }),
    WPD_COMMAND_OBJECT_PROPERTIES_DELETE: () => refused('No property can be deleted'),
    WPD_COMMAND_SERVICE_COMMON_GET_SERVICE_OBJECT_ID: () => ({ objectId: 'service' }),
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_METHODS: () => ({ methods: [] }),
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_FORMATS: () => ({
      formats: formats ?? ['WPD_OBJECT_FORMAT_ABSTRACT_CONTACT'],
    }),
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_FORMAT_PROPERTIES: () => ({ keys: ['WPD_OBJECT_NAME', ...keys] }),
    WPD_COMMAND_SERVICE_CAPABILITIES_GET_FORMAT_PROPERTY_ATTRIBUTES: ({ key }) => ({ attributes: attributes(key) }),
  });
  const info = { id: 'service', name: 'Contacts', type: 'SERVICE_Contacts' as const };
  const shared = new SharedChannel(channel, new Queue(), true);
  return new Book(new Service(new DeviceState(shared, {} as Connection, { id: 'device' } as DeviceInfo, ''), info));
}
