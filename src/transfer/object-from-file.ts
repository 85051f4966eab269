// One object from one local file, in one WPD operation, as Microsoft's sample does it.
import type { Device } from '../api/device';
import { pumpFile } from '../files/device/pump-file';
import { namedLocal } from '../files/local/entries';
import { LocalSource } from '../files/local/local-source';
import { readOptions } from '../helpers/options';
import { BufferRing } from '../host/file-buffer';
import type { Target } from '../operations/objects/description';
import { createObject, updateObject, type Writer } from '../operations/streams/open-streams';
import { fileProperties } from '../operations/streams/writing';
import { explaining } from '../protocol/errors';
import type { Values } from '../protocol/values';
import type { TransferOptions } from './job/options';

export type ObjectFromFileOptions = Pick<TransferOptions, 'signal' | 'onProgress'>;

async function send(
  device: Device,
  parentId: string,
  path: string,
  options: ObjectFromFileOptions,
  open: (values: Values) => Promise<Writer>,
): Promise<string> {
  const { onProgress } = readOptions(options);
  const { tags, listings } = device.tree().state;
  const local = namedLocal(path);
  const { tags: properties } = await tags.of(new LocalSource(local), local.name, options);
  const onBytes = (bytesDone: number): void =>
    onProgress?.({
      phase: 'copying',
      path: local.path,
      filesDone: 0,
      filesTotal: 1,
      bytesDone,
      bytesTotal: local.size,
    });
  const create = (size: number, modified: Date): Promise<Writer> =>
    open(fileProperties(parentId, local.name, size, { modified, properties }));
  return (await pumpFile(local.path, create, new BufferRing(), onBytes).finally(() => listings.clear())).id;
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
