import type { Handler } from '../../../protocol/dispatch';
import { DeleteOption } from '../../../protocol/enums';
import { WpdError } from '../../../protocol/errors';
import { requireFreeName } from '../changes/names';
import { requireUsableName, tryFolder } from '../changes/trials';
import type { MtpDevice } from '../model/device';
import type { Folder } from '../model/ids';
import { MtpObject } from '../model/mtp-object';
import { isRefusal } from '../session/faults';
import { ObjectProperty as Property, Operation } from '../wire/codes';
import { hresultOf, type Group } from './group';

type Relocate = Handler<'WPD_COMMAND_OBJECT_MANAGEMENT_MOVE_OBJECTS'>;

/** Deeper than any file system allows, so only a cycle gets there. */
const DEEPEST = 2048;

async function remove(device: MtpDevice, object: MtpObject, levels: number, signal?: AbortSignal): Promise<void> {
  const { session, catalog, recentlyDeleted } = device;
  const folder = { storage: object.parent.storage, handle: object.handle };
  const request = { operation: Operation.DeleteObject, parameters: [object.handle, 0], patience: session.timing.work };
  // MTP's own deletion always takes a folder's contents with it.
  if (object.isFolder && levels === 0 && (await catalog.handles(folder, signal)).length > 0) {
    throw new WpdError('not-empty', 'The folder is not empty');
  }
  try {
    await session.run(request, undefined, signal);
  } catch (error) {
    // Cameras refuse a folder that holds anything.
    if (!object.isFolder || levels === 0 || !isRefusal(error) || error.kind === 'not-found') throw error;
    for (const child of await catalog.list(folder, signal)) {
      await remove(device, await catalog.get(child, signal), levels - 1, signal);
    }
    await session.run(request, undefined, signal);
  }
  recentlyDeleted.noteDeleted(object.handle);
  recentlyDeleted.noteName({ folder: object.parent, name: object.name });
  device.events.changed('WPD_EVENT_OBJECT_REMOVED', object.handle);
}

/** Android would copy a folder into itself until its storage is full. */
async function requireOutside(
  device: MtpDevice,
  object: MtpObject,
  folder: Folder,
  signal?: AbortSignal,
): Promise<void> {
  for (let above = folder.handle, depth = 0; object.isFolder && above !== 0 && depth < DEEPEST; depth++) {
    if (above === object.handle) throw new WpdError('invalid', 'A folder cannot go inside itself');
    above = (await device.catalog.get(above, signal)).parent.handle;
  }
}

/** Android cuts it to 16 bits. It counts its handles upwards, so of those that end alike the copy's is the highest. */
async function handleOfCopy(device: MtpDevice, folder: Folder, given: number | undefined): Promise<number | undefined> {
  if (given === undefined || !device.quirks.refusesLate) return given;
  const alike = (await device.catalog.handles(folder)).filter((handle) => (handle & 0xffff) === (given & 0xffff));
  return alike.length > 0 ? Math.max(...alike) : undefined;
}

async function relocate(
  device: MtpDevice,
  operation: number,
  id: string,
  folder: Folder,
  signal?: AbortSignal,
): Promise<void> {
  const { session, catalog, recentlyDeleted, events } = device;
  const object = await device.changeable(id, signal);
  const moving = operation === Operation.MoveObject;
  if (moving && object.parent.storage === folder.storage && object.parent.handle === folder.handle) return;
  await requireOutside(device, object, folder, signal);
  const entry = { folder, name: object.name };
  // A name that one storage holds may be too much for another.
  await (object.parent.storage === folder.storage ? requireFreeName : requireUsableName)(device, entry, signal);
  if (!moving) await tryFolder(device, folder, signal);
  // Here, unlike in a listing or an upload, the root is 0.
  const parameters = [object.handle, folder.storage, folder.handle];
  const request = { operation, parameters, patience: session.timing.work };
  const [copy] = await recentlyDeleted.take(entry, () => session.run(request, undefined, signal), signal);
  if (moving) recentlyDeleted.noteName({ ...entry, folder: object.parent });
  const handle = moving ? object.handle : await handleOfCopy(device, folder, copy);
  if (!handle) return catalog.clear();
  if (moving) catalog.forget(handle);
  const properties = new Map(object.properties).set(Property.StorageID, folder.storage);
  catalog.note(new MtpObject(handle, properties.set(Property.ParentObject, folder.handle)));
  events.changed(moving ? 'WPD_EVENT_OBJECT_UPDATED' : 'WPD_EVENT_OBJECT_ADDED', handle);
}

async function resultsOf(ids: readonly string[], work: (id: string) => Promise<void>): Promise<{ results: number[] }> {
  const results: number[] = [];
  for (const id of ids) results.push(await hresultOf(() => work(id)));
  return { results };
}

export function management(device: MtpDevice): Group {
  const deleting: Handler<'WPD_COMMAND_OBJECT_MANAGEMENT_DELETE_OBJECTS'> = ({ objectIds, options }, { signal }) => {
    const levels = options === DeleteOption.withRecursion ? DEEPEST : 0;
    return resultsOf(objectIds, async (id) => remove(device, await device.changeable(id, signal), levels, signal));
  };
  const relocating = (operation: number): Relocate | undefined => {
    if (!device.has(operation)) return undefined;
    return async ({ objectIds, folderId }, { signal }) => {
      const folder = await device.destination(folderId, signal);
      return resultsOf(objectIds, (id) => relocate(device, operation, id, folder, signal));
    };
  };
  return {
    handlers: {
      WPD_COMMAND_OBJECT_MANAGEMENT_DELETE_OBJECTS: device.has(Operation.DeleteObject) ? deleting : undefined,
      WPD_COMMAND_OBJECT_MANAGEMENT_MOVE_OBJECTS: relocating(Operation.MoveObject),
      WPD_COMMAND_OBJECT_MANAGEMENT_COPY_OBJECTS: relocating(Operation.CopyObject),
      async WPD_COMMAND_COMMON_RESET_DEVICE(_parameters, { signal }) {
        await device.session.reset(signal);
        device.catalog.clear();
        device.events.post('WPD_EVENT_DEVICE_RESET', {});
        return {};
      },
    },
  };
}
