// Single changes to a device's tree. Whether a name is free is the caller's concern.
import type { Cancellable } from '../protocol/driver';
import { DeleteOption } from '../protocol/enums';
import { ChangedNameError, explain, explaining, hasKind, throwIfFailed, WpdError } from '../protocol/errors';
import { FOLDER } from '../protocol/formats';
import type { Values } from '../protocol/values';
import type { SharedChannel } from './connection/shared-channel';
import { joinPath, type ObjectInfo } from './objects/description';
import { canWrite, setProperties } from './objects/properties';

const LONGEST_NAME_BYTES = 255;

/** What FAT, and so most devices, would mind. */
function flawIn(name: string): string | undefined {
  const character = /[<>:"/\\|?*\p{Cc}]/u.exec(name)?.[0];
  if (character) return `holds the character '${character}'`;
  const bytes = Buffer.byteLength(name);
  return bytes > LONGEST_NAME_BYTES ? `is ${bytes} bytes long, where most take ${LONGEST_NAME_BYTES}` : undefined;
}

/** Devices refuse a name without saying why. */
export function blameName(error: unknown, name: string): unknown {
  const flaw = flawIn(name);
  if (!flaw || !hasKind(error, 'invalid', 'failed', 'unsupported')) return error;
  const { code, cause } = error as WpdError;
  // A driver that has seen what becomes of the name says more than this guess.
  if (error instanceof ChangedNameError || cause instanceof ChangedNameError) return error;
  return new WpdError('invalid', `The device refused the name, which ${flaw}`, {
    code,
    advice: 'Rename it and repeat the command.',
    cause: error,
  });
}

/** For a folder, or for an abstract playlist or album. */
export async function createWithoutData(
  channel: SharedChannel,
  parent: ObjectInfo,
  name: string,
  values: Values,
  options: Cancellable,
): Promise<ObjectInfo> {
  const path = joinPath(parent.path, name);
  const properties = {
    WPD_OBJECT_PARENT_ID: parent.id,
    WPD_OBJECT_NAME: name,
    WPD_OBJECT_ORIGINAL_FILE_NAME: name,
    ...values,
  };
  const isFolder = values.WPD_OBJECT_CONTENT_TYPE === FOLDER.contentType;
  try {
    const { objectId } = await channel.send(
      'WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_ONLY',
      { properties },
      options,
    );
    return {
      id: objectId,
      parentId: parent.id,
      name,
      path,
      kind: isFolder ? 'folder' : 'file',
      size: null,
      modified: null,
    };
  } catch (error) {
    throw explain(blameName(error, name), `Cannot create ${path}`);
  }
}

export function createFolder(
  channel: SharedChannel,
  parent: ObjectInfo,
  name: string,
  options: Cancellable,
): Promise<ObjectInfo> {
  const values = { WPD_OBJECT_CONTENT_TYPE: FOLDER.contentType, WPD_OBJECT_FORMAT: FOLDER.format };
  return createWithoutData(channel, parent, name, values, options);
}

async function forOne(action: string, request: Promise<{ results: readonly number[] }>): Promise<void> {
  const { results } = await explaining(action, request);
  throwIfFailed(results[0] ?? 0, action);
}

export function deleteObject(
  channel: SharedChannel,
  object: Pick<ObjectInfo, 'id' | 'path'>,
  options: Cancellable,
): Promise<void> {
  const parameters = { objectIds: [object.id], options: DeleteOption.noRecursion };
  return forOne(
    `Cannot delete ${object.path}`,
    channel.send('WPD_COMMAND_OBJECT_MANAGEMENT_DELETE_OBJECTS', parameters, options),
  );
}

export async function sendToFolder(
  channel: SharedChannel,
  verb: 'move' | 'copy',
  object: ObjectInfo,
  folder: ObjectInfo,
  options: Cancellable,
): Promise<void> {
  const command =
    verb === 'move' ? 'WPD_COMMAND_OBJECT_MANAGEMENT_MOVE_OBJECTS' : 'WPD_COMMAND_OBJECT_MANAGEMENT_COPY_OBJECTS';
  await forOne(
    `Cannot ${verb} ${object.path}`,
    channel.send(command, { objectIds: [object.id], folderId: folder.id }, options),
  );
}

/** Some drivers name a folder by WPD_OBJECT_NAME alone, and an object that is no file has nothing else. */
export async function renameObject(
  channel: SharedChannel,
  object: ObjectInfo,
  name: string,
  options: Cancellable,
): Promise<void> {
  const byFileName =
    object.kind === 'file' || (await canWrite(channel, object.id, 'WPD_OBJECT_ORIGINAL_FILE_NAME', options));
  const key = byFileName ? 'WPD_OBJECT_ORIGINAL_FILE_NAME' : 'WPD_OBJECT_NAME';
  try {
    await setProperties(channel, object, { [key]: name }, options);
  } catch (error) {
    const cannotRename = hasKind(error, 'access-denied')
      ? !(await canWrite(channel, object.id, key, options))
      : hasKind(error, 'unsupported') && (await channel.lacks('WPD_COMMAND_OBJECT_PROPERTIES_SET', options));
    if (!cannotRename) throw blameName(error, name);
    throw new WpdError('unsupported', `Cannot rename ${object.path}: this is not supported by the device`);
  }
}
