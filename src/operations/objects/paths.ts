import { readOptions, wrongType } from '../../helpers/options';
import { phrase } from '../../helpers/phrases';
import { didYouMean } from '../../helpers/suggest';
import type { Cancellable } from '../../protocol/driver';
import { DEVICE_ID } from '../../protocol/enums';
import { explain, hasKind, unlessRefused, WpdError } from '../../protocol/errors';
import { asString } from '../../protocol/values';
import type { SharedChannel } from '../connection/shared-channel';
import { describeObject, joinPath, ROOT, TOP_OBJECT_KEYS, type ObjectInfo, type Target } from './description';
import { findByName } from './find-by-name';
import { listFolder, type Listing } from './listing';
import { MAX_DEPTH } from './walk';

export const ID_PREFIX = 'id:';

/** How far a path leads: `found` is the deepest object that exists, and `missing` holds the names after it. */
export interface Trail {
  found: ObjectInfo;
  missing: string[];
}

export function saysFolder(path: Target): boolean {
  return typeof path === 'string' && !path.startsWith(ID_PREFIX) && /[/\\]$/.test(path);
}

/** Turns paths into objects. It lists each folder once, so it serves one operation. */
export class Paths {
  readonly #channel: SharedChannel;
  readonly #options: Cancellable;
  readonly #listings: Map<string, Listing> = new Map();
  readonly #read: (folder: ObjectInfo) => Promise<Listing>;

  constructor(channel: SharedChannel, options: Cancellable, read?: (folder: ObjectInfo) => Promise<Listing>) {
    this.#read = read ?? ((folder) => listFolder(channel, folder, this.#options));
    this.#channel = channel;
    // Every call that takes a path comes by here, so this checks the options of all of them.
    this.#options = { signal: readOptions(options).signal };
  }

  /** What `/` holds is the storages. A service, or a device that keeps no files, shows what it has instead. */
  async list(folder: ObjectInfo): Promise<Listing> {
    const listing = await this.listAll(folder);
    if (folder.id !== DEVICE_ID) return listing;
    const storages = listing.entries.filter(({ kind }) => kind === 'storage');
    if (storages.length > 0) return { entries: storages, problems: listing.problems };
    if (this.#channel.isService || !(await this.#channel.supports('WPD_COMMAND_OBJECT_RESOURCES_OPEN', this.#options)))
      return listing;
    if (listing.problems[0]) throw explain(listing.problems[0].error, 'Cannot read the storage');
    throw new WpdError('locked', 'The device shows no storage', { advice: this.#channel.lockedAdvice });
  }

  async listAll(folder: ObjectInfo): Promise<Listing> {
    let listing = this.#listings.get(folder.id);
    if (!listing) this.#listings.set(folder.id, (listing = await this.#read(folder)));
    return listing;
  }

  async resolve(target: Target): Promise<ObjectInfo> {
    const trail = await this.follow(target);
    if (trail.missing.length > 0) throw await this.notFound(trail);
    return trail.found;
  }

  async follow(target: Target): Promise<Trail> {
    if (typeof target !== 'string') {
      if (typeof target?.id !== 'string') throw wrongType('path on the device', 'text, or an object from a listing');
      return { found: target, missing: [] };
    }
    if (target.startsWith(ID_PREFIX)) return { found: await this.byId(target.slice(ID_PREFIX.length)), missing: [] };
    // A backslash separates too, unless a name really holds one.
    const literal = target.includes('\\') ? await this.#descend(target.split('/')) : undefined;
    const trail = literal?.missing.length === 0 ? literal : await this.#descend(target.split(/[/\\]/));
    if (trail.found.kind === 'file' && (trail.missing.length > 0 || saysFolder(target))) {
      throw new WpdError('not-found', `${trail.found.path} is a file, not a folder`);
    }
    return trail;
  }

  /** As `follow`, but `/` means the one storage. */
  async destination(target: Target): Promise<Trail> {
    const trail = await this.follow(target);
    if (trail.found.kind !== 'device') return trail;
    const { entries } = await this.list(ROOT);
    if (entries[0] && entries.length === 1) return { found: entries[0], missing: trail.missing };
    if (trail.missing.length > 0) throw await this.notFound(trail);
    throw new WpdError('usage', 'The device has several storages', {
      advice: `Name one: ${entries.map(({ path }) => path).join(', ')}.`,
    });
  }

  /** The folders above `known`, which the caller has just been in, are not asked about. */
  async byId(id: string, depth: number = 0, known?: ObjectInfo): Promise<ObjectInfo> {
    if (id === known?.id) return known;
    if (id === '' && depth === 0) throw new WpdError('not-found', 'The object id is empty');
    if (id === '' || id.toUpperCase() === DEVICE_ID) return ROOT;
    if (depth > MAX_DEPTH + 1)
      throw new WpdError('limit', `The object lies more than ${MAX_DEPTH} folders deep, or in a cycle`);
    const keys = [...TOP_OBJECT_KEYS, 'WPD_OBJECT_ID', 'WPD_OBJECT_PARENT_ID'] as const;
    const { values } = await this.#channel
      .send('WPD_COMMAND_OBJECT_PROPERTIES_GET', { objectId: id, keys }, this.#options)
      .catch((error: unknown) => {
        // Windows drivers call an unknown id an invalid argument.
        if (!hasKind(error, 'not-found', 'invalid')) throw error;
        throw new WpdError('not-found', `There is no object with the id "${id}"`, {
          advice: phrase('listIds'),
        });
      });
    const parent = await this.byId(asString(values.WPD_OBJECT_PARENT_ID) ?? '', depth + 1, known);
    return describeObject(asString(values.WPD_OBJECT_ID) ?? id, parent, values);
  }

  async notFound({ found, missing: [name = ''] }: Trail): Promise<WpdError> {
    const { entries, problems } = await this.list(found);
    const siblings = found.kind === 'storage' ? (await this.list(ROOT)).entries : [];
    const unreadable = problems[0] && `It may be an object that could not be read. ${problems[0].error.message}.`;
    const isId = found.parentId === DEVICE_ID || found.id === DEVICE_ID ? await this.#isId(name) : false;
    const nearest = didYouMean(
      name,
      [...entries, ...siblings].map((entry) => entry.name),
    );
    return new WpdError('not-found', `There is no ${joinPath(found.path, name)} on the device`, {
      advice:
        (isId ? `For the object with that id, write ${ID_PREFIX}${name}.` : unreadable) ??
        nearest ??
        phrase('listFolder', found.path),
    });
  }

  /** Where a name is looked for, in order. At the top: the storages, inside a lone storage, DEVICE's other children. */
  async candidates(folder: ObjectInfo): Promise<ObjectInfo[][]> {
    if (folder.kind === 'file') return [];
    const { entries } = await this.list(folder);
    if (folder.kind !== 'device') return [entries];
    const inside = entries[0] && entries.length === 1 ? (await this.list(entries[0])).entries : [];
    return [entries, inside, (await this.listAll(folder)).entries];
  }

  /** The device is asked only about a name that looks like one of the usual ids. */
  async #isId(name: string): Promise<boolean> {
    return /^(device|[os][\da-f]+)$/i.test(name) && (await unlessRefused(this.byId(name))) !== undefined;
  }

  async #child(folder: ObjectInfo, name: string): Promise<ObjectInfo | undefined> {
    // A path that names its storage need not list that storage's contents twice over.
    const direct = folder.kind === 'file' ? [] : findByName((await this.list(folder)).entries, name);
    const matches =
      direct.length > 0
        ? direct
        : ((await this.candidates(folder))
            .map((entries) => findByName(entries, name))
            .find((found) => found.length > 0) ?? []);
    if (matches.length <= 1) return matches[0];
    throw new WpdError('invalid', `${matches.length} objects in ${folder.path} are called "${name}"`, {
      advice: `Name one by its id: ${matches.map(({ id }) => ID_PREFIX + id).join(', ')}.`,
    });
  }

  async #descend(parts: string[]): Promise<Trail> {
    const names = parts.filter((name) => name !== '' && name !== '.');
    let found: ObjectInfo = ROOT;
    for (const [index, name] of names.entries()) {
      const child: ObjectInfo | undefined =
        name === '..' ? await this.byId(found.parentId, 1) : await this.#child(found, name);
      if (child) {
        found = child;
        continue;
      }
      const tops = found.kind === 'device' ? (await this.list(found)).entries : [];
      return { found: tops.length === 1 ? (tops[0] ?? found) : found, missing: names.slice(index) };
    }
    return { found, missing: [] };
  }
}
