// Takes away from a virtual phone what a real device lacks.
import { commandsOf, type Handlers } from '../../../protocol/dispatch';
import { WpdError } from '../../../protocol/errors';
import { FILE_TYPES, FOLDER, GENERIC_FILE, type FileType } from '../../../protocol/formats';
import { HR } from '../../../protocol/hresults';
import { asGuid, type Values } from '../../../protocol/values';
import { routedTree } from '../phone/device-tree';
import { propertyAttributes, refused, type ContentTree } from '../tree';
import type { RealDevice } from './real-devices';

const UNKNOWN_FILE: FileType = { contentType: 'WPD_CONTENT_TYPE_UNSPECIFIED', format: GENERIC_FILE.format };

export function realFileTypes({ contentTypes }: RealDevice): FileType[] {
  const known = [FOLDER, ...FILE_TYPES.values()];
  return contentTypes.flatMap((contentType) => {
    const types = known.filter((type) => type.contentType === contentType);
    return types.length > 0 ? types : { ...UNKNOWN_FILE, contentType };
  });
}

/** WPD's common commands stay: every driver answers them, and none lists them. */
export function keepRealCommands(handlers: Handlers, device: RealDevice): void {
  for (const command of commandsOf(handlers)) {
    if (!device.commands.includes(command) && !command.startsWith('WPD_COMMAND_COMMON_')) delete handlers[command];
  }
}

/** The attributes that it has, less those that no command of the device could act on. */
export function realAttributes(attributes: Values, { commands }: RealDevice): Values {
  return propertyAttributes(
    attributes.WPD_PROPERTY_ATTRIBUTE_CAN_WRITE === true && commands.includes('WPD_COMMAND_OBJECT_PROPERTIES_SET'),
    attributes.WPD_PROPERTY_ATTRIBUTE_CAN_DELETE === true && commands.includes('WPD_COMMAND_OBJECT_PROPERTIES_DELETE'),
  );
}

/** A file of a type that the device does not know is shown as unspecified, and is taken only as a plain file. */
export function withRealLimits(tree: ContentTree, device: RealDevice): ContentTree {
  const isKnown = (values: Values): boolean => {
    const type = asGuid(values.WPD_OBJECT_CONTENT_TYPE) ?? UNKNOWN_FILE.contentType;
    return type === 'WPD_CONTENT_TYPE_FUNCTIONAL_OBJECT' || device.contentTypes.includes(type);
  };
  const accepted = (properties: Values): Values => {
    if (isKnown(properties) || properties.WPD_OBJECT_CONTENT_TYPE === GENERIC_FILE.contentType) return properties;
    throw new WpdError('unsupported', 'The device does not take objects of that format', {
      code: HR.MTP_INVALID_OBJECT_FORMAT_CODE,
    });
  };
  return {
    ...routedTree(() => tree),
    values: (id) => {
      const values = tree.values(id);
      if (isKnown(values)) return values;
      return { ...values, WPD_OBJECT_CONTENT_TYPE: UNKNOWN_FILE.contentType, WPD_OBJECT_FORMAT: UNKNOWN_FILE.format };
    },
    attributes: (id, key) => realAttributes(tree.attributes(id, key), device),
    create: (id, properties) => tree.create(id, accepted(properties)),
    createWithData: (id, properties) => tree.createWithData(id, accepted(properties)),
    // Without this, opening for writing and closing would leave an empty file.
    writeResource: (id, key, size) =>
      device.commands.includes('WPD_COMMAND_OBJECT_RESOURCES_WRITE')
        ? tree.writeResource(id, key, size)
        : refused("This device cannot write to an object's data"),
  };
}
