import { shortHash } from '../../stored/short-hash';
import { quietly, WpdError } from '../../protocol/errors';
import type { ChangeOptions } from './options';
import { renameObject, sendToFolder } from './single-steps';
import type { Link } from '../connection/shared-channel';
import type { ObjectInfo, Target } from '../objects/description';
import { named } from '../objects/find-by-name';
import { Paths } from '../objects/paths';
import { planPlacements, relocationOf, type Placement, type Relocation } from './relocate';

/** WPD moves and renames in two steps, so on its way the object needs a name that is free in both folders. */
async function moveAndRename(
  link: Link,
  paths: Paths,
  { source, folder, name }: Placement,
  options: ChangeOptions,
): Promise<void> {
  const parent = await paths.byId(source.parentId);
  const detour =
    named((await paths.list(parent)).entries, name).length > 0 ? `${shortHash(source.path)}-${name}` : name;
  // Some devices give a renamed or moved object a new id.
  const foundIn = async (place: ObjectInfo): Promise<ObjectInfo> =>
    named((await new Paths(link, {}).list(place)).entries, detour)[0] ?? source;
  await renameObject(link, source, detour, options);
  const renamed = { ...source, id: (await foundIn(parent)).id };
  try {
    await sendToFolder(link, 'move', renamed, folder, {});
  } catch (error) {
    await quietly(renameObject(link, renamed, source.name, {}));
    throw error;
  }
  if (detour !== name) await renameObject(link, await foundIn(folder), name, {});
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
  if (placements.some(changesFolder) && !(await link.supports('WPD_COMMAND_OBJECT_MANAGEMENT_MOVE_OBJECTS', options))) {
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
