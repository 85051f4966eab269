import { WpdError } from '../../protocol/errors';
import type { ChangeOptions, ConfirmDelete } from './options';
import { deleteObject } from './single-steps';
import type { Link } from '../connection/shared-channel';
import { childIds } from '../objects/listing';
import type { ObjectInfo, Target } from '../objects/description';
import { Paths } from '../objects/paths';
import { walk } from '../objects/walk';

export interface RemoveOptions extends ChangeOptions {
  /** Deletes folders with all that they hold. */
  recursive?: boolean;
  confirmDelete?: ConfirmDelete;
}

export async function confirmDeletion(
  paths: string[],
  { confirmDelete, dryRun }: ChangeOptions & { confirmDelete?: ConfirmDelete },
): Promise<void> {
  if (dryRun || !confirmDelete || paths.length === 0 || (await confirmDelete(paths)) === true) return;
  throw new WpdError('failed', 'The deletion was declined, and nothing was changed');
}

async function withContents(link: Link, object: ObjectInfo, options: RemoveOptions): Promise<ObjectInfo[]> {
  if (object.kind === 'device' || object.kind === 'storage') {
    throw new WpdError('invalid', `Cannot delete ${object.path}: it is a whole ${object.kind}`, {
      advice: 'Name what is in it.',
    });
  }
  if (object.kind !== 'folder') return [object];
  if (options.recursive) {
    const all: ObjectInfo[] = [];
    for await (const inner of walk(link, { entries: [object], problems: [] }, true, { signal: options.signal }))
      all.push(inner);
    return all.reverse();
  }
  // Android would delete the contents without being asked to.
  if ((await childIds(link, object.id, options)).length === 0) return [object];
  throw new WpdError('not-empty', `Cannot delete ${object.path}: the folder is not empty`, {
    advice: 'Use "wpd rm -r" to delete it with all that it holds.',
  });
}

/** Checks every target before it deletes any. Gives what went, contents before their folder. */
export async function remove(link: Link, targets: readonly Target[], options: RemoveOptions): Promise<ObjectInfo[]> {
  const paths = new Paths(link, options);
  const doomed = new Map<string, ObjectInfo>();
  for (const target of targets) {
    for (const match of await paths.expand(target)) {
      for (const object of await withContents(link, match, options)) doomed.set(object.id, object);
    }
  }
  const objects = [...doomed.values()];
  await confirmDeletion(
    objects.map(({ path }) => path),
    options,
  );
  if (!options.dryRun) for (const object of objects) await deleteObject(link, object, options);
  return objects;
}
