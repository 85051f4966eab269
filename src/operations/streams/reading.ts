// An object's data as chunks, for wpd's own loops, which never rest while they hold the device.
import { explain } from '../../protocol/errors';
import type { SharedChannel } from '../connection/shared-channel';
import type { ObjectInfo } from '../objects/description';
import { ObjectReader, type ReadOptions } from './object-reader';

interface Ways {
  /** The caller is done with one chunk before it asks for the next. Otherwise each is its to keep. */
  reuses?: boolean;
  /** A file that changes meanwhile is an error. */
  watches?: boolean;
}

export async function* readChunks(
  channel: SharedChannel,
  object: ObjectInfo,
  options: ReadOptions,
  { reuses = false, watches = false }: Ways = {},
): AsyncGenerator<Uint8Array, void> {
  let reader: ObjectReader | undefined;
  try {
    reader = new ObjectReader(channel, object, options, reuses);
    if (watches) await reader.watchForChanges();
    for (let chunk = await reader.next(); chunk.length > 0; chunk = await reader.next()) yield chunk;
  } catch (error) {
    throw explain(error, `Cannot read ${object.path}`);
  } finally {
    await reader?.close();
  }
}
