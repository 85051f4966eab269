import { quietly, WpdError } from '../../protocol/errors';
import { shortHash } from '../../stored/short-hash';
import type { SharedChannel } from '../../operations/connection/shared-channel';
import type { ObjectInfo, Target } from '../../operations/objects/description';
import { findByName } from '../../operations/objects/find-by-name';
import { Paths } from '../../operations/objects/paths';
import type { ChangeOptions } from './options';
import { relocate, type Placement, type Relocation } from './relocate';
import { renameObject, sendToFolder } from '../../operations/changes';

/** WPD moves and renames in two steps, so on its way the object needs a name that is free in both folders. */
async function moveAndRename(
  channel: SharedChannel,
  paths: Paths,
  { source, folder, name }: Placement,
  options: ChangeOptions,
): Promise<void> {
  const parent = await paths.byId(source.parentId);
  const detour =
    findByName((await paths.list(parent)).entries, name).length > 0 ? `${shortHash(source.path)}-${name}` : name;
  // Some devices give a renamed or moved object a new id.
  const foundIn = async (place: ObjectInfo): Promise<ObjectInfo> =>
    findByName((await new Paths(channel, {}).list(place)).entries, detour)[0] ?? source;
  await renameObject(channel, source, detour, options);
  const renamed = { ...source, id: (await foundIn(parent)).id };
  try {
    await sendToFolder(channel, 'move', renamed, folder, {});
  } catch (error) {
    await quietly(renameObject(channel, renamed, source.name, {}));
    throw error;
  }
  if (detour !== name) await renameObject(channel, await foundIn(folder), name, {});
}

function changesFolder({ source, folder }: Placement): boolean {
  return source.parentId !== folder.id;
}

/** Its name must be free. */
export function movePlaced(
  channel: SharedChannel,
  paths: Paths,
  placement: Placement,
  options: ChangeOptions,
): Promise<void> {
  const { source, folder, name } = placement;
  if (!changesFolder(placement)) return renameObject(channel, source, name, options);
  return name === source.name
    ? sendToFolder(channel, 'move', source, folder, options)
    : moveAndRename(channel, paths, placement, options);
}

export function move(
  channel: SharedChannel,
  sources: readonly Target[],
  destination: Target,
  options: ChangeOptions,
): Promise<Relocation[]> {
  return relocate(channel, 'move', sources, destination, options, async (placements, paths) => {
    if (
      placements.some(changesFolder) &&
      !(await channel.supports('WPD_COMMAND_OBJECT_MANAGEMENT_MOVE_OBJECTS', options))
    ) {
      throw new WpdError('unsupported', 'Moving is not supported by this device', {
        advice: 'Use "wpd cp", then "wpd rm".',
      });
    }
    return (placement) => movePlaced(channel, paths, placement, options);
  });
}
