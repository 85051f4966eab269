import { attempt } from '../../../helpers/attempt';
import type { Handlers } from '../../../protocol/dispatch';
import { DeleteOption } from '../../../protocol/enums';
import { WpdError } from '../../../protocol/errors';
import { asString, type Values } from '../../../protocol/values';
import { canonicalId, idOfPersistentId, type ContentTree } from '../tree';
import { hresultOf } from './properties';
import type { Streams } from './streams';

function parentOf(properties: Values): string {
  const parentId = asString(properties.WPD_OBJECT_PARENT_ID);
  if (parentId === undefined) throw new WpdError('invalid', 'A new object needs WPD_OBJECT_PARENT_ID');
  return canonicalId(parentId);
}

function forEach(ids: readonly string[], work: (id: string) => void): { results: number[] } {
  return { results: ids.map((id) => hresultOf(() => work(canonicalId(id)))) };
}

export function managementHandlers(tree: ContentTree, streams: Streams): Handlers {
  return {
    WPD_COMMAND_COMMON_GET_OBJECT_IDS_FROM_PERSISTENT_UNIQUE_IDS: ({ persistentIds }) => ({
      objectIds: persistentIds.map(idOfPersistentId).map((id) => (id && attempt(() => tree.values(id)) ? id : '')),
    }),
    WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_ONLY: ({ properties }) => ({
      objectId: tree.create(parentOf(properties), properties),
    }),
    WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_AND_DATA: ({ properties }) =>
      streams.add({ sink: tree.createWithData(parentOf(properties), properties) }),
    WPD_COMMAND_OBJECT_MANAGEMENT_UPDATE_OBJECT_WITH_PROPERTIES_AND_DATA: ({ objectId, properties }) =>
      streams.add({ sink: tree.update(canonicalId(objectId), properties) }),
    WPD_COMMAND_OBJECT_MANAGEMENT_WRITE_OBJECT_DATA: ({ context, length, data }) =>
      streams.write(context, length, data),
    WPD_COMMAND_OBJECT_MANAGEMENT_COMMIT_OBJECT: ({ context }) => ({ objectId: streams.finish(context) }),
    WPD_COMMAND_OBJECT_MANAGEMENT_REVERT_OBJECT: ({ context }) => streams.abandon(context),
    WPD_COMMAND_OBJECT_MANAGEMENT_DELETE_OBJECTS: ({ objectIds, options }) =>
      forEach(objectIds, (id) => tree.remove(id, options === DeleteOption.withRecursion)),
    WPD_COMMAND_OBJECT_MANAGEMENT_MOVE_OBJECTS: ({ objectIds, folderId }) =>
      forEach(objectIds, (id) => tree.move(id, canonicalId(folderId))),
    WPD_COMMAND_OBJECT_MANAGEMENT_COPY_OBJECTS: ({ objectIds, folderId }) =>
      forEach(objectIds, (id) => tree.copy(id, canonicalId(folderId))),
  };
}
