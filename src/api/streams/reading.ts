// An object's data, from its start or from an offset.
import { fileBuffer } from '../../host/file-buffer';
import type { Cancellable } from '../../protocol/driver';
import { explain, WpdError } from '../../protocol/errors';
import type { Key } from '../../protocol/names';
import type { SharedChannel } from '../connection/shared-channel';
import { isContainer, type ObjectInfo } from '../objects/description';
import { requireAllData } from './lengths';
import { openReader } from './open-streams';

export interface ReadOptions extends Cancellable {
  /** Such as `WPD_RESOURCE_THUMBNAIL`. The default is the object's own data. */
  resource?: Key;
  /** The first byte wanted. A device that cannot seek is read from its start. */
  start?: number;
  /** Fails as `unsupported` where the device cannot seek to `start`. */
  mustSeek?: boolean;
}

/** Each chunk is the caller's to keep, unless `reuse` says that it is done with one before it asks for the next. */
export async function* readChunks(
  channel: SharedChannel,
  object: ObjectInfo,
  options: ReadOptions,
  reuse: boolean = false,
): AsyncGenerator<Uint8Array, void> {
  const { start = 0, resource } = options;
  try {
    if (isContainer(object) && !resource) throw new WpdError('invalid', 'It is a folder', { advice: 'Name a file.' });
    const reader = await openReader(channel, object.id, options);
    let position = 0;
    try {
      if (start > 0 && (await reader.seek(start))) position = start;
      if (position < start && options.mustSeek) throw new WpdError('unsupported', 'The device cannot seek');
      for (let buffer: Buffer | undefined; ;) {
        if (!buffer || !reuse) buffer = fileBuffer(reader.bufferSize);
        const chunk = await reader.read(buffer);
        if (chunk.length === 0) break;
        position += chunk.length;
        if (position > start) yield chunk.subarray(Math.max(0, chunk.length - (position - start)));
      }
    } finally {
      await reader.close();
    }
    if (!resource) await requireAllData(channel, object, position, options);
  } catch (error) {
    throw explain(error, `Cannot read ${object.path}`);
  }
}
