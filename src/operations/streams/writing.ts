// What a new file or resource is announced with.
import type { Cancellable } from '../../protocol/driver';
import { fileTypeOf, splitExtension } from '../../protocol/formats';
import type { Guid, Key } from '../../protocol/names';
import type { Values } from '../../protocol/values';
import type { SharedChannel } from '../connection/shared-channel';
import { createResource } from './open-streams';

export interface WriteOptions extends Cancellable {
  modified?: Date;
  /** More properties for the new object. */
  properties?: Values;
  /** Replaces a file that has the name. The old one goes only once the new one is whole. */
  overwrite?: boolean;
}

/** What WPD wants to know of a new file. */
export function fileProperties(
  parentId: string,
  name: string,
  size: number,
  { modified, properties }: WriteOptions,
): Values {
  const { contentType, format } = fileTypeOf(name);
  return {
    WPD_OBJECT_PARENT_ID: parentId,
    WPD_OBJECT_SIZE: BigInt(size),
    WPD_OBJECT_ORIGINAL_FILE_NAME: name,
    WPD_OBJECT_NAME: splitExtension(name)[0],
    WPD_OBJECT_CONTENT_TYPE: contentType,
    WPD_OBJECT_FORMAT: format,
    ...(modified && { WPD_OBJECT_DATE_MODIFIED: modified }),
    ...properties,
  };
}

export async function writeResource(
  channel: SharedChannel,
  objectId: string,
  key: Key,
  format: Guid,
  data: Uint8Array,
  options: Cancellable,
): Promise<void> {
  const attributes: Values = {
    WPD_OBJECT_ID: objectId,
    WPD_RESOURCE_ATTRIBUTE_RESOURCE_KEY: [key],
    WPD_RESOURCE_ATTRIBUTE_TOTAL_SIZE: BigInt(data.length),
    WPD_RESOURCE_ATTRIBUTE_FORMAT: format,
  };
  await (await createResource(channel, attributes, options)).fill((writer) => writer.write(data));
}
