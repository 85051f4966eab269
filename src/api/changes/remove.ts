import type { DeviceTree } from '../../files/device/device-tree';
import { isGlob } from '../../helpers/glob';
import { phrase } from '../../helpers/phrases';
import type { SharedChannel } from '../../operations/connection/shared-channel';
import { joinPath, type ObjectInfo, type Target } from '../../operations/objects/description';
import { expand, refuseEmptyPath } from '../../operations/objects/expand';
import { childIds, requireAllNamesKnown } from '../../operations/objects/listing';
import { lookAgain } from '../../operations/objects/look-again';
import { Paths } from '../../operations/objects/paths';
import { walk } from '../../operations/objects/walk';
import { explaining, hasKind, throwIfAborted, unlessRefused, WpdError } from '../../protocol/errors';
import { confirmDeletion, type ChangeOptions, type ConfirmDelete } from './options';

export interface RemoveOptions extends ChangeOptions {
  /** Deletes folders with all that they hold. */
  recursive?: boolean;
  /** A target that is not there is no error. */
  force?: boolean;
  confirmDelete?: ConfirmDelete;
}

async function withContents(channel: SharedChannel, object: ObjectInfo, options: RemoveOptions): Promise<ObjectInfo[]> {
  if (object.kind === 'device' || object.kind === 'storage') {
    throw new WpdError('invalid', `Cannot delete ${object.path}: it is a whole ${object.kind}`, {
      advice: 'Name what is in it.',
    });
  }
  if (object.kind !== 'folder') return [object];
  if (options.recursive) {
    const all: ObjectInfo[] = [];
    for await (const inner of walk(channel, { entries: [object], problems: [] }, true, { signal: options.signal }))
      all.push(inner);
    return all.reverse();
  }
  // Android would delete the contents without being asked to.
  if ((await childIds(channel, object.id, options)).length === 0) return [object];
  throw new WpdError('not-empty', `Cannot delete ${object.path}: the folder is not empty`, {
    advice: phrase('deleteRecursively'),
  });
}

/** A path counts as missing only in a folder that could be read whole, on a storage that is there. */
async function matchesOf(paths: Paths, target: Target, { force }: RemoveOptions): Promise<ObjectInfo[]> {
  try {
    return (await expand(paths, target)).objects;
  } catch (error) {
    if (force !== true || !hasKind(error, 'not-found')) throw error;
    const trail = await unlessRefused(paths.follow(target));
    if (!trail) return [];
    const [name = ''] = trail.missing;
    if (trail.found.kind === 'device' && !isGlob(name)) throw error;
    requireAllNamesKnown(await paths.list(trail.found), joinPath(trail.found.path, name));
    return [];
  }
}

/** Checks every target before it deletes any. Gives what went, contents before their folder. */
export async function remove(
  tree: DeviceTree,
  targets: readonly Target[],
  options: RemoveOptions,
): Promise<ObjectInfo[]> {
  const { channel } = tree.state;
  const paths = new Paths(channel, options);
  const doomed = new Map<string, ObjectInfo>();
  for (const target of targets) {
    refuseEmptyPath(target);
    for (const match of await matchesOf(paths, target, options)) {
      for (const object of await withContents(channel, match, options)) doomed.set(object.id, object);
    }
  }
  const objects = [...doomed.values()];
  await confirmDeletion(
    objects.map(({ path }) => path),
    options,
  );
  const given = new Set(targets);
  for (const object of options.dryRun ? [] : objects) {
    throwIfAborted(options.signal);
    // An object that the caller passed may be of any age, and names the file whatever it holds by now.
    const looking = given.has(object) && object.kind === 'file' && lookAgain(channel, object, options);
    await tree.remove(looking ? await explaining(`Cannot delete ${object.path}`, looking) : { ...object });
  }
  return objects;
}
