import { shortHash } from '../host/short-hash';
import { quietly, WpdError } from '../protocol/errors';
import type { ChangeOptions } from './changeable';
import { renameObject, sendToFolder } from './changes';
import type { Link } from './link';
import type { Target } from './objects';
import { named, Paths } from './paths';
import { planPlacements, relocationOf, type Placement, type Relocation } from './placement';

/** WPD moves and renames in two steps, so on its way the object needs a name that is free in both folders. */
async function moveAndRename(
  link: Link,
  paths: Paths,
  { source, folder, name }: Placement,
  options: ChangeOptions,
): Promise<void> {
  const neighbours = (await paths.list(await paths.byId(source.parentId))).entries;
  const detour = named(neighbours, name).length > 0 ? `${shortHash(source.path)}-${name}` : name;
  await renameObject(link, source, detour, options);
  try {
    await sendToFolder(link, 'move', source, folder, {});
  } catch (error) {
    await quietly(renameObject(link, source, source.name, {}));
    throw error;
  }
  if (detour === name) return;
  // Some devices give a moved object a new id.
  const [moved = source] = named((await new Paths(link, {}).list(folder)).entries, detour);
  await renameObject(link, moved, name, {});
}

export async function move(
  link: Link,
  sources: readonly Target[],
  destination: Target,
  options: ChangeOptions,
): Promise<Relocation[]> {
  const paths = new Paths(link, options);
  const placements = await planPlacements(link, paths, 'move', sources, destination, options);
  const changesFolder = ({ source, folder }: Placement): boolean => source.parentId !== folder.id;
  if (placements.some(changesFolder) && !(await link.supports('WPD_COMMAND_OBJECT_MANAGEMENT_MOVE_OBJECTS'))) {
    throw new WpdError('unsupported', 'Moving is not supported by this device', {
      advice: 'Use "wpd cp", then "wpd rm".',
    });
  }
  for (const placement of options.dryRun ? [] : placements) {
    const { source, folder, name } = placement;
    if (!changesFolder(placement)) await renameObject(link, source, name, options);
    else if (name === source.name) await sendToFolder(link, 'move', source, folder, options);
    else await moveAndRename(link, paths, placement, options);
  }
  return placements.map(relocationOf);
}
