import { commandsOf, type Handlers } from '../../../protocol/dispatch';
import { DEVICE_ID } from '../../../protocol/enums';
import { FILE_TYPES, FOLDER, GENERIC_FILE } from '../../../protocol/formats';
import type { Guid, Key } from '../../../protocol/names';
import { asGuid, asString, type Values } from '../../../protocol/values';
import { realDeviceOf, type Faults } from '../faults/faults';
import { PLAYER_FILE_TYPES } from '../faults/player';
import { capabilityHandlers } from '../handlers/capabilities';
import { realAttributes, realFileTypes } from '../like/limits';
import { descendants, STORAGE_ID, type ObjectTree } from '../tree';
import { OBJECT_EVENTS } from '../tree-watcher';
import { fileAttributes, formatProperties } from './file-properties';

/** The folders at the top of the storage in which Android keeps each kind of content. */
const USUAL_FOLDERS: Partial<Record<Guid, string[]>> = {
  WPD_CONTENT_TYPE_IMAGE: ['dcim', 'pictures'],
  WPD_CONTENT_TYPE_VIDEO: ['dcim', 'movies'],
  WPD_CONTENT_TYPE_AUDIO: ['music'],
  WPD_CONTENT_TYPE_DOCUMENT: ['documents'],
};

export function commandOptions(handlers: Handlers, command: Key): Values {
  const options: Partial<Record<Key, Values>> = {
    WPD_COMMAND_OBJECT_MANAGEMENT_DELETE_OBJECTS: { WPD_OPTION_OBJECT_MANAGEMENT_RECURSIVE_DELETE_SUPPORTED: true },
    WPD_COMMAND_OBJECT_RESOURCES_SEEK: {
      WPD_OPTION_OBJECT_RESOURCES_SEEK_ON_READ_SUPPORTED: handlers.WPD_COMMAND_OBJECT_RESOURCES_SEEK !== undefined,
      WPD_OPTION_OBJECT_RESOURCES_SEEK_ON_WRITE_SUPPORTED: false,
    },
  };
  return options[command] ?? {};
}

export function phoneCapabilityHandlers(handlers: Handlers, tree: ObjectTree, faults: Faults): Handlers {
  const real = realDeviceOf(faults);
  const fileTypes = real ? realFileTypes(real) : [FOLDER, ...FILE_TYPES.values(), GENERIC_FILE];
  return {
    ...capabilityHandlers({
      commands: () => commandsOf(handlers).filter((command) => real?.commands.includes(command) ?? true),
      commandOptions: (command) => commandOptions(handlers, command),
      functionalObjects: () =>
        [DEVICE_ID, ...tree.children(DEVICE_ID)].map((id) => [
          asGuid(tree.values(id).WPD_FUNCTIONAL_OBJECT_CATEGORY) as Guid,
          id,
        ]),
      fileTypes: faults.player ? PLAYER_FILE_TYPES : fileTypes,
      formatProperties,
      fixedAttributes: (key) => (real ? realAttributes(fileAttributes(key), real) : fileAttributes(key)),
      events: real?.events ?? OBJECT_EVENTS,
    }),
    WPD_COMMAND_DEVICE_HINTS_GET_CONTENT_LOCATION: ({ contentType }) => ({
      objectIds: [...descendants(tree, STORAGE_ID, 1)]
        .filter((values) => values.WPD_OBJECT_CONTENT_TYPE === FOLDER.contentType)
        .filter((values) => USUAL_FOLDERS[contentType]?.includes(asString(values.WPD_OBJECT_NAME)?.toLowerCase() ?? ''))
        .map((values) => asString(values.WPD_OBJECT_ID) ?? ''),
    }),
  };
}
