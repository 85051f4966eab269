// A real device's storages, laid over the one folder.
import { attempt } from '../../../helpers/attempt';
import { childPath } from '../../../host/files';
import { StorageAccess, StorageType } from '../../../protocol/enums';
import type { Values } from '../../../protocol/values';
import { fixedTree, routedTree, withIds } from '../phone/device-tree';
import type { FolderIndex } from '../phone/folder-index';
import { storageValues } from '../phone/storage-values';
import { noSuchObject, STORAGE_ID, type ContentTree } from '../tree';
import type { RealDevice } from './real-devices';

export interface Storages {
  tree: ContentTree;
  /** Those that are out too. */
  ids: string[];
  isPresent(id: string): boolean;
}

type Storage = RealDevice['storages'][number];

function realValues(id: string, { name, removable }: Storage, path: string, device: RealDevice): Values {
  const takesFiles = device.commands.includes('WPD_COMMAND_OBJECT_MANAGEMENT_COMMIT_OBJECT');
  return {
    ...storageValues(path, id, name),
    WPD_STORAGE_TYPE: removable ? StorageType.removableRam : StorageType.fixedRam,
    // No real storage says that it keeps letter case apart.
    WPD_STORAGE_FILE_SYSTEM_TYPE: 'Folder',
    WPD_STORAGE_ACCESS_CAPABILITY: takesFiles ? StorageAccess.readWrite : StorageAccess.readOnlyWithDeletion,
  };
}

/**
 * With `inSubfolders`, each storage is the subfolder of its name; without, the first is the whole folder and the
 * others are out. Objects keep the ids that they have in the plain folder, so all ways share one stored state.
 */
export function realStorages(
  folder: ContentTree,
  index: FolderIndex,
  device: RealDevice,
  inSubfolders: boolean,
): Storages {
  const storages = new Map(
    device.storages.slice(0, inSubfolders ? undefined : 1).map((storage, at) => [`s${at + 1}0001`, storage]),
  );
  const topOf = ({ name }: Storage): string => (inSubfolders ? index.idFor(STORAGE_ID, name) : STORAGE_ID);
  const pathOf = (storage: Storage): string | undefined => {
    const top = topOf(storage);
    return attempt(() => folder.values(top).WPD_OBJECT_SIZE === undefined && index.folderPath(top)) || undefined;
  };
  const isInAStorage = (id: string): boolean => {
    const path = index.pathOf(id);
    return [...storages.values()].some((storage) => path.startsWith(childPath(index.pathOf(topOf(storage)), '')));
  };
  const inner = (id: string): string => {
    const storage = storages.get(id);
    if (storage) return topOf(storage);
    if (inSubfolders && !isInAStorage(id)) throw noSuchObject(id);
    return id;
  };
  const outer = (id: string): string => [...storages].find(([, storage]) => topOf(storage) === id)?.[0] ?? id;
  const contents = withIds(folder, inner, outer);

  /** A storage takes new objects, and cannot itself be changed as its subfolder could. */
  const storageTree = (id: string, storage: Storage): ContentTree => {
    const path = pathOf(storage);
    if (path === undefined) throw noSuchObject(id);
    return {
      ...fixedTree(new Map([[id, realValues(id, storage, path, device)]])),
      children: () => contents.children(id),
      create: (_, properties) => contents.create(id, properties),
      createWithData: (_, properties) => contents.createWithData(id, properties),
    };
  };
  return {
    ids: [...storages.keys()],
    isPresent: (id) => pathOf(storages.get(id) as Storage) !== undefined,
    tree: routedTree((id) => {
      const storage = storages.get(id);
      return storage ? storageTree(id, storage) : contents;
    }),
  };
}
