import type { DeviceTree } from '../../files/device/device-tree';
import { isContainer, joinPath, nameIsTaken, type ObjectInfo, type Target } from '../../operations/objects/description';
import { findByName } from '../../operations/objects/find-by-name';
import { requireAllNamesKnown } from '../../operations/objects/listing';
import { Paths } from '../../operations/objects/paths';
import type { ChangeOptions } from './options';

export interface MkdirOptions extends ChangeOptions {
  /** Makes missing parents too, and accepts a folder that exists. */
  parents?: boolean;
}

/** In a dry run, a folder that is yet to be made has an empty id. */
export async function makeFolder(tree: DeviceTree, path: string, options: MkdirOptions): Promise<ObjectInfo> {
  const paths = new Paths(tree.state.channel, options);
  const trail = await paths.destination(path);
  if (trail.missing.length === 0 && !(options.parents && isContainer(trail.found))) throw nameIsTaken(trail.found);
  if ((trail.missing.length > 1 && !options.parents) || trail.missing.includes('..')) throw await paths.notFound(trail);
  let folder = trail.found;
  if (trail.missing[0]) requireAllNamesKnown(await paths.list(folder), joinPath(folder.path, trail.missing[0]));
  for (const name of trail.missing) {
    folder = options.dryRun
      ? {
          ...folder,
          id: '',
          parentId: folder.id,
          name,
          path: joinPath(folder.path, name),
          kind: 'folder',
          modified: null,
        }
      : await tree.makeFolder(folder, name);
  }
  return folder;
}

/** The name is text, not a path. */
export async function makeFolderIn(tree: DeviceTree, parent: Target, name: string): Promise<ObjectInfo> {
  const paths = new Paths(tree.state.channel, { signal: tree.signal });
  const folder = await paths.resolve(parent);
  const [holder] = findByName((await paths.list(folder)).entries, name);
  if (holder) throw nameIsTaken(holder);
  requireAllNamesKnown(await paths.list(folder), joinPath(folder.path, name));
  return tree.makeFolder(folder, name);
}
