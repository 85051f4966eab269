// The one cache of a device's listings. Our own writes keep it true, and the device's events if someone passes them on.
import { unlessAborted } from '../../helpers/timing';
import type { SharedChannel } from '../../operations/connection/shared-channel';
import { isContainer, type ObjectInfo } from '../../operations/objects/description';
import { findByName } from '../../operations/objects/find-by-name';
import { listFolder } from '../../operations/objects/listing';
import { Paths } from '../../operations/objects/paths';
import type { DeviceEvent } from '../../protocol/driver';
import { hasKind, isFatal, unlessRefused } from '../../protocol/errors';
import { asString } from '../../protocol/values';
import { ShownNames } from './shown-names';

/** A listing serves for this long, or for so many times as long as it took. Not every device raises events. */
const TRUSTED_FOR = { unwatched: [1000, 10], watched: [30_000, 20] } as const;
const MOST_OBJECTS = 200_000;
/** Past this, listing anew is cheaper than asking about each. */
const MOST_TOUCHED = 200;

interface Cached {
  names: ShownNames;
  at: number;
  cost: number;
}

export class Listings {
  /** The number of listeners that pass events to `hear`. */
  watchers = 0;
  /** The number of a watcher's long writes that are under way. Meanwhile an old listing is better than none. */
  writes = 0;
  /** Rises with each change. A listing that began before one is used once, and not kept. */
  changes = 0;
  readonly #channel: SharedChannel;
  readonly #folders: Map<string, Cached> = new Map();
  readonly #coming: Map<string, Promise<ShownNames>> = new Map();
  readonly #parents: Map<string, string> = new Map();
  /** Objects to ask about before the next listing is used. True marks our own, whose ids are only presumed. */
  readonly #touched: Map<string, boolean> = new Map();
  #catchingUp: Promise<void> | undefined;

  constructor(channel: SharedChannel) {
    this.#channel = channel;
  }

  hear({ event, parameters }: DeviceEvent): void {
    const id = asString(parameters.WPD_OBJECT_ID);
    if (!id || !/^WPD_EVENT_OBJECT_(ADDED|UPDATED|REMOVED)$/.test(event)) this.clear();
    else if (event === 'WPD_EVENT_OBJECT_REMOVED' && !this.#parents.has(id) && !this.#folders.has(id)) this.drop(id);
    // A removal waits with the rest: it may be half of a replacement, or of a rescan that gives the file a new id.
    else this.touch(id);
  }

  touch(id: string, isOwn: boolean = this.#touched.get(id) ?? false): void {
    if (this.#touched.size < MOST_TOUCHED) this.#touched.set(id, isOwn);
    else this.clear();
  }

  clear(): void {
    this.changes++;
    for (const known of [this.#folders, this.#coming, this.#parents, this.#touched]) known.clear();
  }

  /** Only that folder, not those below it. */
  forget(folderId: string): void {
    this.changes++;
    for (const known of [this.#folders, this.#coming]) known.delete(folderId);
  }

  drop(id: string): void {
    this.changes++;
    if (this.#coming.size > 0) this.#coming.clear();
    const object = this.#folders.get(this.#parents.get(id) ?? '')?.names.remove(id);
    this.#parents.delete(id);
    // The objects below a folder hold its path.
    if ((object && isContainer(object)) || this.#folders.has(id)) this.#forgetBelow(id);
  }

  /** Takes in what we have just made. The device may have given it another time, so it is asked later. */
  noteOwn(object: ObjectInfo): void {
    if (!this.#folders.has(object.parentId)) return this.drop(object.id);
    this.#note(object);
    this.touch(object.id, true);
  }

  /** Asks the device about one object. Undefined if it is gone. `folder` is where it has just been put. */
  async refresh(id: string, folder?: ObjectInfo): Promise<ObjectInfo | undefined> {
    const isOwn = this.#touched.get(id);
    this.#touched.delete(id);
    try {
      const object = await new Paths(this.#channel, {}).byId(id, 0, folder);
      if (object.kind === 'file' || object.kind === 'folder') this.#note(object);
      return object;
    } catch (error) {
      if (!hasKind(error, 'not-found')) throw error;
      // Some devices give a renamed or moved object a new id.
      if (isOwn) this.forget(this.#parents.get(id) ?? '');
      this.drop(id);
      return undefined;
    }
  }

  async of(folder: ObjectInfo, signal?: AbortSignal): Promise<ShownNames> {
    if (this.#touched.size > 0 && this.writes === 0)
      this.#catchingUp ??= this.#catchUp().finally(() => (this.#catchingUp = undefined));
    if (this.#catchingUp) await unlessAborted(this.#catchingUp, signal);
    const cached = this.#folders.get(folder.id);
    const [leastMs, timesItsCost] = TRUSTED_FOR[this.watchers > 0 ? 'watched' : 'unwatched'];
    if (cached && (this.writes > 0 || Date.now() < cached.at + Math.max(leastMs, timesItsCost * cached.cost)))
      return cached.names;
    let coming = this.#coming.get(folder.id);
    if (!coming) {
      const started = this.#list(folder).finally(
        () => this.#coming.get(folder.id) === started && this.#coming.delete(folder.id),
      );
      this.#coming.set(folder.id, (coming = started));
    }
    return unlessAborted(coming, signal);
  }

  /** Resolves paths from the cache. */
  paths(signal?: AbortSignal): Paths {
    return new Paths(this.#channel, { signal }, async (folder) => (await this.of(folder, signal)).listing);
  }

  /** What has this object's path now, if that is one object and has another id. */
  async findAgain({ id, name, path }: ObjectInfo): Promise<ObjectInfo | undefined> {
    const find = async (): Promise<ObjectInfo | undefined> => {
      const paths = this.paths();
      const { entries } = await paths.list(await paths.resolve(path.slice(0, -name.length)));
      const [only, twin] = findByName(entries, name);
      return only?.name === name && !twin && only.id !== id ? only : undefined;
    };
    const known = this.#folders.size > 0 ? await unlessRefused(find()) : undefined;
    if (known) return known;
    // The cache may be older than the change of ids.
    this.clear();
    return unlessRefused(find());
  }

  #note(object: ObjectInfo): void {
    const old = this.#folders.get(this.#parents.get(object.id) ?? '')?.names.get(object.id);
    if (old && isContainer(old) && old.path === object.path) return void (old.modified = object.modified);
    this.drop(object.id);
    const names = this.#folders.get(object.parentId)?.names;
    // Whatever has its name is a twin, or has gone without a word. Only a listing tells which.
    if (names?.byName.has(object.name)) this.forget(object.parentId);
    else names?.add(object);
    if (names) this.#parents.set(object.id, object.parentId);
  }

  async #catchUp(): Promise<void> {
    for (const id of this.#touched.keys()) {
      await this.refresh(id).catch((error: unknown) => {
        this.clear();
        if (isFatal(error)) throw error;
      });
    }
  }

  /** All who ask meanwhile share it, so it takes no signal. */
  async #list(folder: ObjectInfo): Promise<ShownNames> {
    const [start, changes] = [Date.now(), this.changes];
    const listing = await listFolder(this.#channel, folder, {});
    const { entries, problems } = listing;
    // Some devices list an id that they no longer know as an empty folder.
    if (folder.kind !== 'device' && entries.length === 0) await new Paths(this.#channel, {}).byId(folder.id);
    const names = new ShownNames(listing);
    const isLocked = folder.kind === 'device' && names.byName.size === 0;
    if (changes !== this.changes || problems.length > 0 || isLocked) return names;
    if (this.#parents.size > MOST_OBJECTS) this.clear();
    this.#folders.set(folder.id, { names, at: Date.now(), cost: Date.now() - start });
    for (const { id } of entries) this.#parents.set(id, folder.id);
    return names;
  }

  #forgetBelow(folderId: string): void {
    const inner = [...(this.#folders.get(folderId)?.names.byName.values() ?? [])].filter(isContainer);
    this.#folders.delete(folderId);
    for (const { id } of inner) this.#forgetBelow(id);
  }
}
