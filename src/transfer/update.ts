import { fileProperties } from '../api/data';
import type { Device } from '../api/device';
import type { ObjectInfo } from '../api/objects';
import { updateObject, type Writer } from '../api/streams';
import { explaining } from '../protocol/errors';
import { Job } from './job';
import { namedLocal } from './local-tree';
import { MusicTags } from './music-tags';
import type { TransferOptions } from './options';
import { sendFile } from './send-file';

/** Replaces an object's data and properties in one WPD operation, so that it keeps its id, its place and its name. */
export async function updateFromFile(
  device: Device,
  object: ObjectInfo,
  path: string,
  options: TransferOptions,
): Promise<void> {
  const job = new Job(device, options);
  const local = namedLocal(path);
  const properties = await new MusicTags(device.link).of(local.path, local.name, options);
  const open = (size: number, modified: Date): Promise<Writer> => {
    const values = fileProperties(object.parentId, local.name, size, { modified, properties });
    delete values.WPD_OBJECT_PARENT_ID;
    delete values.WPD_OBJECT_ORIGINAL_FILE_NAME;
    return updateObject(device.link, object.id, values, options);
  };
  const onBytes = (bytesDone: number): void => {
    Object.assign(job.progress, { filesTotal: 1, bytesTotal: local.size, bytesDone });
    job.report('copying', local.path);
  };
  await explaining(`Cannot update ${object.path}`, sendFile(job, local.path, open, onBytes));
}
