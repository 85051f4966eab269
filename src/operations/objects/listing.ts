// Reads one folder.
import { compareText } from '../../helpers/text';
import type { Cancellable, SendOptions } from '../../protocol/driver';
import { DEVICE_ID } from '../../protocol/enums';
import { explain, explaining, hasKind, isFatal, quietly, unlessRefused, WpdError } from '../../protocol/errors';
import type { Key } from '../../protocol/names';
import { asString, errorOf, type Values } from '../../protocol/values';
import type { SharedChannel } from '../connection/shared-channel';
import { hasBulk, readByList } from './bulk-properties';
import { describeObject, joinPath, OBJECT_KEYS, TOP_OBJECT_KEYS, type ObjectInfo } from './description';

const IDS_PER_BATCH = 1000;
/** A bulk read takes at least four commands. */
const FEWEST_FOR_BULK = 4;

/** Something that could not be read, while the rest went on. */
export interface Problem {
  path: string;
  error: WpdError;
}

export interface Listing<Entry = ObjectInfo> {
  entries: Entry[];
  problems: Problem[];
}

/** An object that cannot be described may have any name, and Android would write over it without a word. */
export function requireAllNamesKnown({ problems: [problem] }: Pick<Listing<unknown>, 'problems'>, path: string): void {
  if (!problem) return;
  throw new WpdError('exists', `${path} may be the name of an object that the device cannot describe`, {
    advice: 'Choose another folder, or delete that object on the device.',
    cause: problem.error,
  });
}

export async function childIds(channel: SharedChannel, parentId: string, options: SendOptions): Promise<string[]> {
  const { context } = await channel.send('WPD_COMMAND_OBJECT_ENUMERATION_START_FIND', { parentId }, options);
  const ids = new Set<string>();
  try {
    // A batch with nothing new is the end, also on a device that would repeat itself for ever.
    for (let before = -1; ids.size > before;) {
      before = ids.size;
      const { objectIds } = await channel.send(
        'WPD_COMMAND_OBJECT_ENUMERATION_FIND_NEXT',
        { context, count: IDS_PER_BATCH },
        options,
      );
      for (const id of objectIds) ids.add(id);
    }
  } finally {
    await quietly(channel.send('WPD_COMMAND_OBJECT_ENUMERATION_END_FIND', { context }));
  }
  return [...ids];
}

/** An error never replaces a value. */
function merged(earlier: Values, later: Values): Values {
  const all = Object.assign({}, earlier);
  for (const key of Object.keys(later) as Key[])
    if (errorOf(later[key]) === undefined) all[key] = later[key] ?? all[key];
  return all;
}

async function readInBulk(
  channel: SharedChannel,
  ids: readonly string[],
  keys: readonly Key[],
  options: Cancellable,
): Promise<Map<string, Values>> {
  const byId = new Map<string, Values>();
  if (ids.length < FEWEST_FOR_BULK || !(await hasBulk(channel, 'GET_VALUES_BY_OBJECT_LIST', options))) return byId;
  for await (const batch of readByList(channel, ids, keys, options)) {
    for (const values of batch) {
      const id = asString(values.WPD_OBJECT_ID) ?? '';
      const earlier = byId.get(id);
      byId.set(id, earlier ? merged(earlier, values) : values);
    }
  }
  return byId;
}

/** In bulk where the device can. `keys` must hold the content type: an answer without one is asked for again singly. */
export async function readMany(
  channel: SharedChannel,
  ids: readonly string[],
  keys: readonly Key[],
  options: Cancellable,
  onFailure: (id: string, error: unknown) => void,
): Promise<Map<string, Values>> {
  const byId = (await unlessRefused(readInBulk(channel, ids, keys, options))) ?? new Map<string, Values>();
  for (const objectId of ids) {
    if (asString(byId.get(objectId)?.WPD_OBJECT_CONTENT_TYPE)) continue;
    try {
      byId.set(objectId, (await channel.send('WPD_COMMAND_OBJECT_PROPERTIES_GET', { objectId, keys }, options)).values);
    } catch (error) {
      if (isFatal(error)) throw error;
      byId.delete(objectId);
      onFailure(objectId, error);
    }
  }
  return byId;
}

async function listOnce(
  channel: SharedChannel,
  folder: ObjectInfo,
  options: Cancellable,
  next?: ObjectInfo,
): Promise<Listing> {
  const finding = childIds(channel, folder.id, { signal: options.signal, nextObjectId: next?.id });
  const ids = await explaining(`Cannot list ${folder.path}`, finding);
  const isTop = folder.id === DEVICE_ID;
  const problems: Problem[] = [];
  const byId = await readMany(channel, ids, isTop ? TOP_OBJECT_KEYS : OBJECT_KEYS, options, (id, error) =>
    problems.push({
      path: joinPath(folder.path, `id:${id}`),
      error: explain(error, `Cannot describe id:${id} in ${folder.path}`),
    }),
  );
  const entries: ObjectInfo[] = [];
  for (const id of ids) {
    const values = byId.get(id);
    if (values) entries.push(describeObject(id, folder, values));
  }
  return { entries: isTop ? entries : entries.sort((a, b) => compareText(a.name, b.name)), problems };
}

/** In order of name; the children of DEVICE in the device's own order. A device may begin on the folder `next`. */
export async function listFolder(
  channel: SharedChannel,
  folder: ObjectInfo,
  options: Cancellable,
  next?: ObjectInfo,
): Promise<Listing> {
  const listing = await listOnce(channel, folder, options, next);
  const changedMeanwhile = listing.problems.some(({ error }) => hasKind(error, 'not-found', 'transient', 'busy'));
  return changedMeanwhile ? listOnce(channel, folder, options) : listing;
}
