// The folders that have been listed, kept true by our own writes and the device's events.
import type { Device } from '../../api/device';
import { isContainer, type ObjectInfo } from '../../operations/objects/description';
import type { DeviceEvent } from '../../protocol/driver';
import { hasKind, isFatal } from '../../protocol/errors';
import { asString } from '../../protocol/values';
import { ShownNames } from './shown-names';

/** Not every device raises events, so a listing serves for half a minute, or for twenty times as long as it took. */
const TRUSTED_FOR = { leastMs: 30_000, timesItsCost: 20 } as const;
const MOST_OBJECTS = 200_000;
/** Past this, listing anew is cheaper than asking about each. */
const MOST_TOUCHED = 200;

interface Kept {
  names: ShownNames;
  until: number;
}

export class Listings {
  /** The number of our own uploads, copies and moves that are under way. */
  writes = 0;
  /** Rises with each change. A listing that began before one is used once, and not kept. */
  changes = 0;
  readonly #device: Device;
  readonly #folders: Map<string, Kept> = new Map();
  readonly #coming: Map<string, Promise<ShownNames>> = new Map();
  readonly #parents: Map<string, string> = new Map();
  /** Ids of objects that may have changed. They are looked at when a request next needs a listing. */
  readonly #touched: Set<string> = new Set();
  #catchingUp: Promise<void> | undefined;

  constructor(device: Device) {
    this.#device = device;
  }

  hear({ event, parameters }: DeviceEvent): void {
    const id = asString(parameters.WPD_OBJECT_ID);
    // A removal waits with the rest: it may be half of a replacement, or of a rescan that gives the file a new id.
    if (id && event === 'WPD_EVENT_OBJECT_REMOVED' && !this.#parents.has(id) && !this.#folders.has(id)) this.drop(id);
    else if (id && /^WPD_EVENT_OBJECT_(ADDED|UPDATED|REMOVED)$/.test(event) && this.#touched.size < MOST_TOUCHED)
      this.#touched.add(id);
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
    this.#coming.clear();
    const object = this.#folders.get(this.#parents.get(id) ?? '')?.names.remove(id);
    this.#parents.delete(id);
    // The objects below a folder hold its path.
    if ((object && isContainer(object)) || this.#folders.has(id)) this.#forgetBelow(id);
  }

  /** Takes in an object as it is now. */
  note(object: ObjectInfo): void {
    const old = this.#folders.get(this.#parents.get(object.id) ?? '')?.names.get(object.id);
    if (old && isContainer(old) && old.path === object.path) return;
    this.drop(object.id);
    const names = this.#folders.get(object.parentId)?.names;
    // Whatever has its name is a twin, or has gone without a word. Only a listing tells which.
    if (names?.byName.has(object.name)) this.forget(object.parentId);
    else names?.add(object);
    this.#parents.set(object.id, object.parentId);
  }

  /** Asks the device about one object. Undefined if it is gone. */
  async refresh(id: string): Promise<ObjectInfo | undefined> {
    try {
      const object = await this.#device.stat(`id:${id}`);
      if (object.kind === 'file' || object.kind === 'folder') this.note(object);
      return object;
    } catch (error) {
      if (!hasKind(error, 'not-found')) throw error;
      this.drop(id);
      return undefined;
    }
  }

  async of(folder: ObjectInfo): Promise<ShownNames> {
    // While an upload has the device, a listing that is a little old is better than none.
    if (this.#touched.size > 0 && this.writes === 0)
      this.#catchingUp ??= this.#catchUp().finally(() => (this.#catchingUp = undefined));
    await this.#catchingUp;
    const kept = this.#folders.get(folder.id);
    if (kept && (kept.until > Date.now() || this.writes > 0)) return kept.names;
    let coming = this.#coming.get(folder.id);
    if (!coming) {
      const started = this.#list(folder).finally(
        () => this.#coming.get(folder.id) === started && this.#coming.delete(folder.id),
      );
      this.#coming.set(folder.id, (coming = started));
    }
    return coming;
  }

  async #catchUp(): Promise<void> {
    for (const id of this.#touched) {
      this.#touched.delete(id);
      await this.refresh(id).catch((error: unknown) => {
        this.clear();
        if (isFatal(error)) throw error;
      });
    }
  }

  /** Shared by all who ask meanwhile, so no one client's leaving stops it. */
  async #list(folder: ObjectInfo): Promise<ShownNames> {
    const [start, changes] = [Date.now(), this.changes];
    const { entries, problems } = await this.#device.children(folder);
    const objects = entries.filter(({ kind }) => kind !== 'object');
    if (problems[0] && folder.kind === 'device') throw problems[0].error;
    // Some devices list an id that they no longer know as an empty folder.
    if (folder.kind !== 'device' && entries.length === 0) await this.#device.stat(`id:${folder.id}`);
    if (folder.kind === 'device' && objects.length === 0) await this.#device.list('/').next();
    const names = new ShownNames(objects, problems);
    if (changes !== this.changes || problems.length > 0) return names;
    if (this.#parents.size > MOST_OBJECTS) this.clear();
    const until = Date.now() + Math.max(TRUSTED_FOR.leastMs, TRUSTED_FOR.timesItsCost * (Date.now() - start));
    this.#folders.set(folder.id, { names, until });
    for (const { id } of objects) this.#parents.set(id, folder.id);
    return names;
  }

  #forgetBelow(folderId: string): void {
    const inner = [...(this.#folders.get(folderId)?.names.byName.values() ?? [])].filter(isContainer);
    this.#folders.delete(folderId);
    for (const { id } of inner) this.#forgetBelow(id);
  }
}
