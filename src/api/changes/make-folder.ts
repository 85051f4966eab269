import { WpdError } from '../../protocol/errors';
import type { ChangeOptions } from './options';
import { createFolder } from './single-steps';
import type { Link } from '../connection/shared-channel';
import { isContainer, joinPath, type ObjectInfo } from '../objects/description';
import { Paths } from '../objects/paths';

export interface MkdirOptions extends ChangeOptions {
  /** Makes missing parents too, and accepts a folder that exists. */
  parents?: boolean;
}

export function nameIsTaken(object: ObjectInfo): WpdError {
  return new WpdError('exists', `${object.path} already exists`, {
    advice: 'Choose another name, or remove it first.',
  });
}

/** In a dry run, a folder that is yet to be made has an empty id. */
export async function makeFolder(link: Link, path: string, options: MkdirOptions): Promise<ObjectInfo> {
  const paths = new Paths(link, options);
  const trail = await paths.destination(path);
  if (trail.missing.length === 0 && !(options.parents && isContainer(trail.found))) throw nameIsTaken(trail.found);
  if ((trail.missing.length > 1 && !options.parents) || trail.missing.includes('..')) throw await paths.notFound(trail);
  let folder = trail.found;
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
      : await createFolder(link, folder, name, options);
  }
  return folder;
}
