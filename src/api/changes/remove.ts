import type { DeviceTree } from '../../files/device/device-tree';
import { phrase } from '../../helpers/phrases';
import type { SharedChannel } from '../../operations/connection/shared-channel';
import type { ObjectInfo, Target } from '../../operations/objects/description';
import { expand, refuseEmptyPath } from '../../operations/objects/expand';
import { childIds } from '../../operations/objects/listing';
import { lookAgain } from '../../operations/objects/look-again';
import { Paths } from '../../operations/objects/paths';
import { walk } from '../../operations/objects/walk';
import { explaining, throwIfAborted, WpdError } from '../../protocol/errors';
import { confirmDeletion, type ChangeOptions, type ConfirmDelete } from './options';

export interface RemoveOptions extends ChangeOptions {
  /** Deletes folders with all that they hold. */
  recursive?: boolean;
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
    for (const match of (await expand(paths, target)).objects) {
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
