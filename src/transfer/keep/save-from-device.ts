import { createWriteStream, rmSync, statSync, utimesSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { ObjectInfo } from '../../operations/objects/description';
import { isExactSize, resourceLength } from '../../operations/streams/lengths';
import { readChunks } from '../../operations/streams/reading';
import { attempt } from '../../helpers/attempt';
import { flushToDisk, toFileTime } from '../../host/files';
import { WpdError } from '../../protocol/errors';
import type { Job } from '../job/job';
import { retrying } from '../../helpers/retry';
import { mediaKindOf } from '../../files/names/media-kinds';

/** Before an original is deleted: some length that the device gives must be exactly the copy's, and none greater. */
export async function requireProvenWhole(job: Job, object: ObjectInfo, copySize: number): Promise<void> {
  const lengths = [object.size ?? undefined, await resourceLength(job.channel, object, job.options)];
  const longest = Math.max(...lengths.map((length) => length ?? 0));
  const isEmpty = copySize === 0 && lengths.includes(0) && mediaKindOf(object.name) !== 'video';
  if (longest === copySize && (isExactSize(longest) || isEmpty)) return;
  const reason =
    longest > copySize
      ? `the device says that it has ${longest} bytes, and the copy has ${copySize}`
      : 'the device gives no true length for it, so nothing proves that the copy is whole';
  throw new WpdError('failed', `It was kept on the device: ${reason}`, {
    advice: 'Open the copy, and if it is whole, delete the original with "wpd rm".',
  });
}

/** Writes a file from the device to a new local path, flushed. Gives its size. */
export async function saveFromDevice(job: Job, object: ObjectInfo, path: string): Promise<number> {
  try {
    await retrying(job.options.signal, () =>
      job.ids.use(object, (fresh) => pipeline(readChunks(job.channel, fresh, job.options), createWriteStream(path))),
    );
    if (object.modified) utimesSync(path, new Date(), toFileTime(object.modified));
    flushToDisk(path, 'file');
    return statSync(path).size;
  } catch (error) {
    attempt(() => rmSync(path));
    throw error;
  }
}
