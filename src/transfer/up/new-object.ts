// One new file on the device, under the very name that it is given.
import { deleteObject } from '../../operations/changes';
import { joinPath, type ObjectInfo } from '../../operations/objects/description';
import { createObject, type Writer } from '../../operations/streams/open-streams';
import { fileProperties } from '../../operations/streams/writing';
import { hasKind, quietly } from '../../protocol/errors';
import { GENERIC_FILE, splitExtension } from '../../protocol/formats';
import type { Values } from '../../protocol/values';
import { verifyCopy } from '../job/compare-contents';
import type { Job } from '../job/job';
import { retrying } from '../../helpers/retry';
import { pumpFile, type Sent } from '../../files/device/pump-file';

/** What is to be stored. */
export interface Payload {
  size: number;
  /** Properties beyond a plain file's. */
  tags: Values;
  /** A local file that has the data. Without one, the data can be sent only once and cannot be verified. */
  path?: string;
  send(job: Job, open: (size: number, modified: Date) => Promise<Writer>): Promise<Sent>;
}

export interface Uploaded {
  object: ObjectInfo;
  modified: Date;
  sha256?: string;
  /** Where the file that it replaced is kept. */
  kept?: string;
}

export interface Upload {
  folder: ObjectInfo;
  /** The final one. */
  name: string;
  payload: Payload;
}

export function filePayload(path: string, size: number, tags: Values, onBytes: (done: number) => void): Payload {
  return { size, tags, path, send: (job, open) => pumpFile(job, path, open, onBytes) };
}

async function create(
  job: Job,
  { folder, name, payload }: Upload,
  fileName: string,
  size: number,
  modified: Date,
): Promise<Writer> {
  const createWith = (properties: Values): Promise<Writer> =>
    job.ids.use(folder, ({ id }) =>
      createObject(job.channel, fileProperties(id, fileName, size, { modified, properties }), job.options),
    );
  try {
    return await createWith({ WPD_OBJECT_NAME: splitExtension(name)[0], ...payload.tags });
  } catch (error) {
    if (!hasKind(error, 'invalid', 'unsupported')) throw error;
    // A device that does not know the format, or minds a tag, may still take a plain file.
    return createWith({ WPD_OBJECT_CONTENT_TYPE: GENERIC_FILE.contentType, WPD_OBJECT_FORMAT: GENERIC_FILE.format });
  }
}

export function sendNewObject(job: Job, upload: Upload, fileName: string): Promise<Uploaded> {
  const { folder, payload } = upload;
  const once = async (): Promise<Uploaded> => {
    const { id, size, modified } = await payload.send(job, (bytes, time) => create(job, upload, fileName, bytes, time));
    const path = joinPath(folder.path, fileName);
    const object: ObjectInfo = { id, parentId: folder.id, name: fileName, path, kind: 'file', size, modified };
    if (!job.options.verify || payload.path === undefined) return { object, modified };
    try {
      return { object, modified, sha256: await verifyCopy(job, object, payload.path) };
    } catch (error) {
      await discard(job, object);
      throw error;
    }
  };
  return payload.path === undefined ? once() : retrying(job.options.signal, once);
}

/** Removes an object that this job has just made. */
export function discard(job: Job, object: ObjectInfo): Promise<void> {
  return quietly(job.ids.use(object, (fresh) => deleteObject(job.channel, fresh, {})));
}
