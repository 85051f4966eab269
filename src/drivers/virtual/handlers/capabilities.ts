import type { Command } from '../../../protocol/commands';
import type { Handlers } from '../../../protocol/dispatch';
import { WpdError } from '../../../protocol/errors';
import type { FileType } from '../../../protocol/formats';
import type { Guid, Key } from '../../../protocol/names';
import type { Values } from '../../../protocol/values';

export const BROADCAST: Values = { WPD_EVENT_OPTION_IS_BROADCAST_EVENT: true };

interface Capabilities {
  commands: () => Command[];
  commandOptions: (command: Key) => Values;
  functionalObjects: () => [category: Guid, id: string][];
  /** What its storage takes. */
  fileTypes: FileType[];
  formatProperties: (format: Guid) => Key[];
  fixedAttributes: (key: Key) => Values;
  events: Guid[];
}

function unique<Item>(items: Item[]): Item[] {
  return [...new Set(items)];
}

export function capabilityHandlers(device: Capabilities): Handlers {
  return {
    WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_COMMANDS: () => ({ commands: device.commands() }),
    WPD_COMMAND_CAPABILITIES_GET_COMMAND_OPTIONS: ({ command }) => ({ options: device.commandOptions(command) }),
    WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_FUNCTIONAL_CATEGORIES: () => ({
      categories: unique(device.functionalObjects().map(([category]) => category)),
    }),
    WPD_COMMAND_CAPABILITIES_GET_FUNCTIONAL_OBJECTS: ({ category }) => ({
      objectIds: device
        .functionalObjects()
        .filter(([own]) => category === own || category === 'WPD_FUNCTIONAL_CATEGORY_ALL')
        .map(([, id]) => id),
    }),
    WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_CONTENT_TYPES: ({ category }) => {
      const hasContent = category === 'WPD_FUNCTIONAL_CATEGORY_STORAGE' || category === 'WPD_FUNCTIONAL_CATEGORY_ALL';
      return { contentTypes: hasContent ? unique(device.fileTypes.map((type) => type.contentType)) : [] };
    },
    WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_FORMATS: ({ contentType }) => {
      const types = device.fileTypes.filter(
        (type) => contentType === type.contentType || contentType === 'WPD_CONTENT_TYPE_ALL',
      );
      return { formats: unique(types.map((type) => type.format)) };
    },
    WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_FORMAT_PROPERTIES: ({ format }) => ({
      keys: device.formatProperties(format),
    }),
    WPD_COMMAND_CAPABILITIES_GET_FIXED_PROPERTY_ATTRIBUTES: ({ key }) => ({ attributes: device.fixedAttributes(key) }),
    WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_EVENTS: () => ({ events: device.events }),
    WPD_COMMAND_CAPABILITIES_GET_EVENT_OPTIONS: ({ event }) => {
      if (!device.events.includes(event)) throw new WpdError('invalid', `This device does not raise ${event}`);
      return { options: BROADCAST };
    },
  };
}
