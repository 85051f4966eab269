// One object from one local file, in one WPD operation, as Microsoft's sample does it.
import { fileProperties } from '../api/streams/reading';
import type { Device } from '../api/device';
import type { ObjectInfo } from '../api/objects/description';
import { createObject, updateObject, type Writer } from '../api/streams/open-streams';
import { explaining } from '../protocol/errors';
import type { Values } from '../protocol/values';
import { Job } from './job/job';
import { namedLocal } from './local/local-tree';
import { MusicTags } from './up/music-tags';
import type { TransferOptions } from './job/options';
import { sendFile } from './up/pump-file';

async function send(
  device: Device,
  parentId: string,
  path: string,
  options: TransferOptions,
  open: (values: Values) => Promise<Writer>,
): Promise<string> {
  const job = new Job(device, options);
  const local = namedLocal(path);
  const properties = await new MusicTags(device.link).of(local.path, local.name, options);
  const onBytes = (bytesDone: number): void => {
    Object.assign(job.progress, { filesTotal: 1, bytesTotal: local.size, bytesDone });
    job.report('copying', local.path);
  };
  return (
    await sendFile(
      job,
      local.path,
      (size, modified) => open(fileProperties(parentId, local.name, size, { modified, properties })),
      onBytes,
    )
  ).id;
}

/** For a parent that is no folder, such as a service, and so has no names to clash with. Gives the new id. */
export function createFromFile(
  device: Device,
  parent: ObjectInfo,
  path: string,
  options: TransferOptions,
): Promise<string> {
  return explaining(
    `Cannot copy ${path}`,
    send(device, parent.id, path, options, (values) => createObject(device.link, values, options)),
  );
}

/** The object keeps its id, its place and its file name. */
export async function updateFromFile(
  device: Device,
  object: ObjectInfo,
  path: string,
  options: TransferOptions,
): Promise<void> {
  const open = (values: Values): Promise<Writer> => {
    delete values.WPD_OBJECT_PARENT_ID;
    delete values.WPD_OBJECT_ORIGINAL_FILE_NAME;
    return updateObject(device.link, object.id, values, options);
  };
  await explaining(`Cannot update ${object.path}`, send(device, object.parentId, path, options, open));
}
