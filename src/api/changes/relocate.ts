// What `mv` and `cp` share: where things go, and which names are refused.
import { copy, move } from '../../files/copy';
import type { DeviceTree } from '../../files/device/device-tree';
import { fold } from '../../helpers/text';
import type { SharedChannel } from '../../operations/connection/shared-channel';
import { isContainer, joinPath, nameIsTaken, type ObjectInfo, type Target } from '../../operations/objects/description';
import { expand } from '../../operations/objects/expand';
import { requireAllNamesKnown } from '../../operations/objects/listing';
import { Paths, saysFolder } from '../../operations/objects/paths';
import { storageOf } from '../../operations/objects/storages';
import type { Cancellable } from '../../protocol/driver';
import { throwIfAborted, WpdError } from '../../protocol/errors';
import { asString, type Values } from '../../protocol/values';
import type { ChangeOptions } from './options';

interface Placement {
  source: ObjectInfo;
  folder: ObjectInfo;
  name: string;
}

export interface Relocation {
  path: string;
  to: string;
}

function relocationOf({ source, folder, name }: Placement): Relocation {
  return { path: source.path, to: joinPath(folder.path, name) };
}

function notAFolder(path: string): WpdError {
  return new WpdError('usage', `${path} is not a folder`, {
    advice: 'Several sources need a folder that exists as their destination.',
  });
}

async function place(paths: Paths, sources: ObjectInfo[], destination: Target): Promise<Placement[]> {
  const trail = await paths.destination(destination);
  const { found, missing } = trail;
  const [source] = sources;
  const typedName = typeof destination === 'string' ? (/([^/\\]*)[/\\]*$/.exec(destination)?.[1] ?? '') : '';
  if (missing.length > 1 || (missing.length === 1 && saysFolder(destination) && source?.kind !== 'folder'))
    throw await paths.notFound(trail);
  const changesCase = missing.length === 0 && found.id === source?.id && fold(typedName) === fold(source.name);
  if (missing.length === 0 && isContainer(found) && !changesCase)
    return sources.map((each) => ({ source: each, folder: found, name: each.name }));
  if (!source || sources.length > 1) throw missing.length > 0 ? await paths.notFound(trail) : notAFolder(found.path);
  if (missing[0] !== undefined) return [{ source, folder: found, name: missing[0] }];
  if (!changesCase) throw nameIsTaken(found);
  return [{ source, folder: await paths.byId(source.parentId), name: typedName }];
}

/** Refuses a name that is taken before anything changes: Android would overwrite without a word. */
async function planPlacements(
  channel: SharedChannel,
  paths: Paths,
  verb: 'move' | 'copy',
  targets: readonly Target[],
  destination: Target,
  options: Cancellable,
): Promise<Placement[]> {
  const sources: ObjectInfo[] = [];
  for (const target of targets) for (const match of (await expand(paths, target)).objects) sources.push(match);
  const placements = await place(paths, sources, destination);
  const folder = placements[0]?.folder;
  if (!folder) return [];

  const keyOf = (await storageOf(channel, paths, folder, options))?.caseSensitive ? String : fold;
  const listing = await paths.list(folder);
  const taken = new Map(listing.entries.map((entry) => [keyOf(entry.name), entry]));
  for (const { source, name } of placements) {
    if (source.kind === 'device' || source.kind === 'storage')
      throw new WpdError('invalid', `Cannot ${verb} ${source.path}: it is a whole ${source.kind}`);
    if (`${folder.path}/`.startsWith(`${source.path}/`))
      throw new WpdError('invalid', `Cannot ${verb} ${source.path} into itself`);
    const holder = taken.get(keyOf(name));
    if (holder && !(verb === 'move' && holder.id === source.id && name !== source.name)) throw nameIsTaken(holder);
    requireAllNamesKnown(listing, joinPath(folder.path, name));
    taken.set(keyOf(name), { ...source, id: '', path: joinPath(folder.path, name) });
  }
  return placements;
}

export interface MoveOptions extends ChangeOptions {
  /** Fails as `unsupported` where the device itself cannot move or rename, in place of copying and deleting. */
  nativeOnly?: boolean;
}

export async function relocate(
  tree: DeviceTree,
  verb: 'move' | 'copy',
  sources: readonly Target[],
  destination: Target,
  options: MoveOptions,
): Promise<Relocation[]> {
  const { channel } = tree.state;
  const placements = await planPlacements(channel, new Paths(channel, options), verb, sources, destination, options);
  for (const { source, folder, name } of options.dryRun ? [] : placements) {
    throwIfAborted(options.signal);
    // A copy of the caller's object takes any new id or size.
    await (verb === 'move'
      ? move(tree, { ...source }, tree, { folder, name }, options)
      : copy(tree, { ...source }, tree, { folder, name }));
  }
  return placements.map(relocationOf);
}

/** For a rename through a property, which a device would carry out whatever else has that name. */
export async function requireFreeName(
  channel: SharedChannel,
  object: ObjectInfo,
  values: Values,
  options: Cancellable,
): Promise<void> {
  const name =
    asString(values.WPD_OBJECT_ORIGINAL_FILE_NAME) ??
    (object.kind === 'folder' ? asString(values.WPD_OBJECT_NAME) : undefined);
  if (name === undefined || name === object.name || (object.kind !== 'file' && object.kind !== 'folder')) return;
  const paths = new Paths(channel, options);
  const folder = await paths.byId(object.parentId);
  const storage = await storageOf(channel, paths, folder, options);
  if (!storage) return;
  const [listing, keyOf] = [await paths.list(folder), storage.caseSensitive ? String : fold];
  const holder = listing.entries.find((entry) => entry.id !== object.id && keyOf(entry.name) === keyOf(name));
  if (holder) throw nameIsTaken(holder);
  requireAllNamesKnown(listing, joinPath(folder.path, name));
}
