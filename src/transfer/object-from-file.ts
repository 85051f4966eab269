// One object from one local file, in one WPD operation, as Microsoft's sample does it.
import type { Device } from '../api/device';
import type { Target } from '../operations/objects/description';
import { createObject, updateObject, type Writer } from '../operations/streams/open-streams';
import { fileProperties } from '../operations/streams/writing';
import { explaining } from '../protocol/errors';
import type { Values } from '../protocol/values';
import { Job } from './job/job';
import type { TransferOptions } from './job/options';
import { namedLocal } from '../files/local/entries';
import { MusicTags } from '../files/device/music-tags';
import { pumpFile } from '../files/device/pump-file';

export type ObjectFromFileOptions = Pick<TransferOptions, 'signal' | 'onProgress'>;

async function send(
  device: Device,
  parentId: string,
  path: string,
  options: ObjectFromFileOptions,
  open: (values: Values) => Promise<Writer>,
): Promise<string> {
  const job = new Job(device, options);
  const local = namedLocal(path);
  const properties = await new MusicTags(device.channel).of(local.path, local.name, options);
  const onBytes = (bytesDone: number): void => {
    Object.assign(job.progress, { filesTotal: 1, bytesTotal: local.size, bytesDone });
    job.report('copying', local.path);
  };
  return (
    await pumpFile(
      job,
      local.path,
      (size, modified) => open(fileProperties(parentId, local.name, size, { modified, properties })),
      onBytes,
    )
  ).id;
}

/** For a parent that is no folder, such as a service, and so has no names to clash with. Gives the new id. */
export async function createFromFile(
  device: Device,
  parent: Target,
  path: string,
  options: ObjectFromFileOptions = {},
): Promise<string> {
  const { id } = await device.stat(parent, options);
  return explaining(
    `Cannot copy ${path}`,
    send(device, id, path, options, (values) => createObject(device.channel, values, options)),
  );
}

/** The object keeps its id, its place and its file name. */
export async function updateFromFile(
  device: Device,
  target: Target,
  path: string,
  options: ObjectFromFileOptions = {},
): Promise<void> {
  const object = await device.stat(target, options);
  const open = (values: Values): Promise<Writer> => {
    delete values.WPD_OBJECT_PARENT_ID;
    delete values.WPD_OBJECT_ORIGINAL_FILE_NAME;
    return updateObject(device.channel, object.id, values, options);
  };
  await explaining(`Cannot update ${object.path}`, send(device, object.parentId, path, options, open));
}
