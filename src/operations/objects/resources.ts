import type { Cancellable } from '../../protocol/driver';
import { explaining, unlessRefused } from '../../protocol/errors';
import type { Key } from '../../protocol/names';
import type { Values } from '../../protocol/values';
import type { SharedChannel } from '../connection/shared-channel';
import type { ObjectInfo } from './description';

export interface ResourceInfo {
  key: Key;
  /** Empty if the device refuses to give them. */
  attributes: Values;
}

export async function listResources(
  channel: SharedChannel,
  { id: objectId, path }: ObjectInfo,
  { signal }: Cancellable,
): Promise<ResourceInfo[]> {
  const asking = channel.send('WPD_COMMAND_OBJECT_RESOURCES_GET_SUPPORTED', { objectId }, { signal });
  const resources: ResourceInfo[] = [];
  for (const key of (await explaining(`Cannot list the resources of ${path}`, asking)).keys) {
    const describing = channel.send('WPD_COMMAND_OBJECT_RESOURCES_GET_ATTRIBUTES', { objectId, key }, { signal });
    resources.push({ key, attributes: (await unlessRefused(describing))?.attributes ?? {} });
  }
  return resources;
}
