// Folders as the page is told of them.
import { hasExactSize } from '../../files/device/measure-length';
import type { ShownNames } from '../../files/device/shown-names';
import { yieldToEventLoop } from '../../helpers/timing';
import { isContainer, type ObjectInfo } from '../../operations/objects/description';
import { hasKind, isFatal, throwIfAborted, toWpdError, WpdError } from '../../protocol/errors';
import { mediaTypeOf, type Context } from '../dav/resource';
import type { Drive } from '../device/drive';
import { MOST_NAMES, type Names } from '../http/address';
import type { EntryView, FolderView } from './messages';

export function listedViewOf(name: string, object: ObjectInfo): EntryView {
  const type = isContainer(object) ? 'folder' : mediaTypeOf(object);
  return { name, type, size: hasExactSize(object) ? object.size : null, modified: object.modified?.getTime() ?? null };
}

/** It asks the device for the length of a file whose listed size is doubtful. */
export async function entryViewsOf(drive: Drive, entries: Iterable<[string, ObjectInfo]>): Promise<EntryView[]> {
  const views: EntryView[] = [];
  for (const [name, object] of [...entries]) {
    const view = listedViewOf(name, object);
    if (object.kind === 'file' && view.size === null) view.size = (await drive.lengths.ifAtHand(object)) ?? null;
    views.push(view);
  }
  return views;
}

export async function folderViewOf({ drive, resource, readOnly }: Context, folder: ObjectInfo): Promise<FolderView> {
  const { device } = drive;
  const { byName, problems } = await drive.contentsOf(folder);
  const storages = await drive.storagesOf(folder);
  const { takesFiles, deletes } = drive.abilities;
  const objections: [applies: boolean, string][] = [
    [readOnly, `${device.info.name} is open read-only.`],
    [!takesFiles, `${device.info.name} takes no files from a computer.`],
    [folder.kind === 'device', 'Open a storage first.'],
    [storages[0]?.readOnly !== false, 'This storage is write-protected.'],
  ];
  const uploadObjection = objections.find(([applies]) => applies)?.[1];
  return {
    top: drive.top.name || device.info.name,
    names: [...resource.names],
    canUpload: uploadObjection === undefined,
    uploadObjection,
    canDelete: !readOnly && deletes && folder.kind !== 'device',
    unreadable: problems.length,
    storages: storages.map(({ name, free, capacity }) => ({ name, free, capacity })),
    entries: await entryViewsOf(drive, byName),
  };
}

interface Visited {
  names: Names;
  folder: ObjectInfo;
  contents?: ShownNames;
  /** Why all or some of it could not be listed. */
  problem?: WpdError;
}

/** A folder and all below it, the nearest first. */
export async function* walkFolders(
  drive: Drive,
  names: Names,
  top: ObjectInfo,
  signal: AbortSignal,
): AsyncGenerator<Visited> {
  const waiting: [Names, ObjectInfo][] = [[names, top]];
  const entered = new Set<string>();
  for (const [path, folder] of waiting) {
    await yieldToEventLoop();
    throwIfAborted(signal);
    let contents: ShownNames;
    try {
      if (path.length >= MOST_NAMES || entered.size === entered.add(folder.id).size)
        throw new WpdError('limit', `${folder.path} lies too deep, or holds itself`);
      contents = await drive.contentsOf(folder).catch(async (error: unknown) => {
        // A rescan gives the folders that are still waiting new ids.
        const again = hasKind(error, 'not-found') && (await drive.listings.findAgain(folder));
        if (again) return drive.contentsOf(again);
        throw error;
      });
    } catch (error) {
      if (isFatal(error)) throw error;
      yield { names: path, folder, problem: toWpdError(error) };
      continue;
    }
    for (const [name, inner] of contents.byName) if (isContainer(inner)) waiting.push([[...path, name], inner]);
    yield { names: path, folder, contents, problem: contents.problems[0]?.error };
  }
}
