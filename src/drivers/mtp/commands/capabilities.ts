import type { Command } from '../../../protocol/commands';
import { DEVICE_ID } from '../../../protocol/enums';
import { WpdError } from '../../../protocol/errors';
import type { Guid, Key } from '../../../protocol/names';
import type { Values } from '../../../protocol/values';
import type { MtpDevice } from '../model/device';
import { eventGuid } from '../model/events';
import { contentTypeOfFormat, formatCode, formatGuid } from '../model/formats';
import { storageId } from '../model/ids';
import { attributesOf } from '../model/properties/conversions';
import { COMMON_KEYS, PROPERTY_CODES } from '../model/properties/object-values';
import { describeObjectKey } from '../model/properties/values';
import { stillCaptureIds } from '../model/still-capture';
import { Format, Operation } from '../wire/codes';
import type { Group } from './group';

/** The driver posts these itself, for the changes that it makes. */
const OWN_EVENTS: [operation: number, event: Guid][] = [
  [Operation.SendObject, 'WPD_EVENT_OBJECT_ADDED'],
  [Operation.DeleteObject, 'WPD_EVENT_OBJECT_REMOVED'],
  [Operation.SetObjectPropValue, 'WPD_EVENT_OBJECT_UPDATED'],
];

const unique = <Item>(items: Item[]): Item[] => [...new Set(items)];

export function capabilities(device: MtpDevice, commands: () => Command[]): Group {
  const formats = unique([Format.Association, ...device.description.formats]);
  const events = (): Guid[] =>
    unique<Guid>([
      ...device.description.events.flatMap((code) => eventGuid(code) ?? []),
      ...OWN_EVENTS.flatMap(([operation, event]) => (device.has(operation) ? event : [])),
      'WPD_EVENT_DEVICE_REMOVED',
    ]);
  const canSeek = device.has(Operation.GetPartialObject) || device.has(Operation.GetPartialObject64);
  const options: { [K in Key]?: Values } = {
    WPD_COMMAND_OBJECT_MANAGEMENT_DELETE_OBJECTS: { WPD_OPTION_OBJECT_MANAGEMENT_RECURSIVE_DELETE_SUPPORTED: true },
    WPD_COMMAND_OBJECT_RESOURCES_SEEK: {
      WPD_OPTION_OBJECT_RESOURCES_SEEK_ON_READ_SUPPORTED: canSeek,
      WPD_OPTION_OBJECT_RESOURCES_SEEK_ON_WRITE_SUPPORTED: false,
    },
    WPD_COMMAND_OBJECT_RESOURCES_READ: { WPD_OPTION_OBJECT_RESOURCES_NO_INPUT_BUFFER_ON_READ: true },
  };
  const covers = (category: Guid, kind: 'DEVICE' | 'STORAGE' | 'STILL_IMAGE_CAPTURE'): boolean =>
    category === 'WPD_FUNCTIONAL_CATEGORY_ALL' || category === `WPD_FUNCTIONAL_CATEGORY_${kind}`;

  return {
    handlers: {
      WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_COMMANDS: () => ({
        commands: commands().filter((command) => canSeek || command !== 'WPD_COMMAND_OBJECT_RESOURCES_SEEK'),
      }),
      WPD_COMMAND_CAPABILITIES_GET_COMMAND_OPTIONS: ({ command }) => ({
        options: (commands().includes(command as Command) && options[command]) || {},
      }),
      WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_FUNCTIONAL_CATEGORIES: () => ({
        categories: [
          'WPD_FUNCTIONAL_CATEGORY_DEVICE',
          'WPD_FUNCTIONAL_CATEGORY_STORAGE',
          ...stillCaptureIds(device).map((): Guid => 'WPD_FUNCTIONAL_CATEGORY_STILL_IMAGE_CAPTURE'),
        ],
      }),
      WPD_COMMAND_CAPABILITIES_GET_FUNCTIONAL_OBJECTS: async ({ category }, { signal }) => ({
        objectIds: [
          ...(covers(category, 'DEVICE') ? [DEVICE_ID] : []),
          ...(covers(category, 'STORAGE') ? (await device.storages.list(signal)).map(storageId) : []),
          ...(covers(category, 'STILL_IMAGE_CAPTURE') ? stillCaptureIds(device) : []),
        ],
      }),
      WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_CONTENT_TYPES: ({ category }) => ({
        contentTypes: covers(category, 'STORAGE') ? unique(formats.map(contentTypeOfFormat)) : [],
      }),
      WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_FORMATS: ({ contentType }) => ({
        formats: formats
          .filter((code) => contentType === 'WPD_CONTENT_TYPE_ALL' || contentTypeOfFormat(code) === contentType)
          .map(formatGuid),
      }),
      async WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_FORMAT_PROPERTIES({ format }, { signal }) {
        const codes = await device.propertiesOf(device.usableFormat(formatCode(format)), signal);
        const keys = Object.entries(PROPERTY_CODES).flatMap(([key, code]) =>
          codes.includes(code) ? (key as Key) : [],
        );
        return { keys: unique([...COMMON_KEYS, ...keys]) };
      },
      async WPD_COMMAND_CAPABILITIES_GET_FIXED_PROPERTY_ATTRIBUTES({ format, key }, { signal }) {
        const description = await describeObjectKey(device, key, device.usableFormat(formatCode(format)), signal);
        if (!description && !COMMON_KEYS.includes(key)) throw new WpdError('not-found', `That format has no ${key}`);
        return { attributes: attributesOf(key, description) };
      },
      WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_EVENTS: () => ({ events: events() }),
      WPD_COMMAND_CAPABILITIES_GET_EVENT_OPTIONS: ({ event }) => ({
        options: events().includes(event) ? { WPD_EVENT_OPTION_IS_BROADCAST_EVENT: true } : {},
      }),
    },
  };
}
