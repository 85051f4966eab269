import type { Handlers } from '../../../protocol/dispatch';
import { StreamMode } from '../../../protocol/enums';
import { WpdError } from '../../../protocol/errors';
import type { Key } from '../../../protocol/names';
import { asKeys, asNumber, asString, type Values } from '../../../protocol/values';
import { canonicalId, type ContentTree } from '../tree';
import { BUFFER_SIZE, type Streams } from './streams';

function resourceAttributes(tree: ContentTree, id: string, key: Key, offered: Handlers): Values {
  const source = tree.openResource(id, key);
  const { size } = source;
  source.close();
  const isDefault = key === 'WPD_RESOURCE_DEFAULT';
  return {
    WPD_RESOURCE_ATTRIBUTE_TOTAL_SIZE: BigInt(size),
    WPD_RESOURCE_ATTRIBUTE_CAN_READ: true,
    WPD_RESOURCE_ATTRIBUTE_CAN_WRITE: 'WPD_COMMAND_OBJECT_RESOURCES_WRITE' in offered,
    WPD_RESOURCE_ATTRIBUTE_CAN_DELETE: !isDefault && 'WPD_COMMAND_OBJECT_RESOURCES_DELETE' in offered,
    WPD_RESOURCE_ATTRIBUTE_OPTIMAL_READ_BUFFER_SIZE: BUFFER_SIZE,
    WPD_RESOURCE_ATTRIBUTE_OPTIMAL_WRITE_BUFFER_SIZE: BUFFER_SIZE,
    WPD_RESOURCE_ATTRIBUTE_FORMAT: isDefault ? tree.values(id).WPD_OBJECT_FORMAT : 'WPD_OBJECT_FORMAT_UNSPECIFIED',
    WPD_RESOURCE_ATTRIBUTE_RESOURCE_KEY: [key],
  };
}

/** `offered` holds all the channel's handlers, of which faults may yet take some away. */
export function resourceHandlers(tree: ContentTree, streams: Streams, offered: Handlers): Handlers {
  return {
    WPD_COMMAND_OBJECT_RESOURCES_GET_SUPPORTED: ({ objectId }) => ({ keys: tree.resources(canonicalId(objectId)) }),
    WPD_COMMAND_OBJECT_RESOURCES_GET_ATTRIBUTES: ({ objectId, key }) => ({
      attributes: resourceAttributes(tree, canonicalId(objectId), key, offered),
    }),
    WPD_COMMAND_OBJECT_RESOURCES_OPEN: ({ objectId, key, mode }) => {
      const id = canonicalId(objectId);
      if (mode === StreamMode.read) return streams.add({ source: tree.openResource(id, key), position: 0 });
      return streams.add({ sink: tree.writeResource(id, key) });
    },
    WPD_COMMAND_OBJECT_RESOURCES_READ: ({ context, length, data }) => streams.read(context, length, data),
    WPD_COMMAND_OBJECT_RESOURCES_SEEK: ({ context, offset, origin }) => ({
      position: BigInt(streams.seek(context, Number(offset), origin)),
    }),
    WPD_COMMAND_OBJECT_RESOURCES_WRITE: ({ context, length, data }) => streams.write(context, length, data),
    WPD_COMMAND_OBJECT_RESOURCES_CLOSE: ({ context }) => {
      streams.finish(context);
      return {};
    },
    WPD_COMMAND_OBJECT_RESOURCES_REVERT: ({ context }) => streams.abandon(context),
    WPD_COMMAND_OBJECT_RESOURCES_CREATE_RESOURCE: ({ attributes }) => {
      const id = asString(attributes.WPD_OBJECT_ID);
      const key = asKeys(attributes.WPD_RESOURCE_ATTRIBUTE_RESOURCE_KEY)?.[0];
      if (!id || !key) throw new WpdError('invalid', "A new resource needs its object's id and its key");
      const size = asNumber(attributes.WPD_RESOURCE_ATTRIBUTE_TOTAL_SIZE);
      return streams.add({ sink: tree.writeResource(canonicalId(id), key, size) });
    },
    WPD_COMMAND_OBJECT_RESOURCES_DELETE: ({ objectId, keys }) => {
      for (const key of keys) tree.deleteResource(canonicalId(objectId), key);
      return {};
    },
  };
}
