import { ignoreRefusal } from '../session/faults';
import { ObjectProperty } from '../wire/codes';
import { folderId, type Folder } from './ids';
import type { MtpObject } from './mtp-object';
import { nameKey, NameRules } from './name-rules';
import type { ObjectReader } from './reading/object-reader';
import type { RecentlyDeleted } from './recently-deleted';
import { FRESH_FOR } from './storages';

interface Listing {
  handles: number[];
  /** By `nameKey`. Made when something is first put in the folder. */
  names?: Map<string, number[]>;
}

/** Beyond this, what is known is dropped at the next listing, so that memory stays bounded on a long walk. */
const MOST_OBJECTS = 60_000;
/** A whole folder is read again for a few of its objects, if they are at least this many and this share of it. */
const WORTH_A_LIST = { count: 3, share: 0.02 } as const;

/** What is known of the device's objects. It saves transactions, which are what a phone is slow at. */
export class Catalog {
  readonly #reader: ObjectReader;
  readonly #objects: Map<number, MtpObject> = new Map();
  readonly #listings: Map<string, Listing> = new Map();
  readonly #rules: NameRules = new NameRules();
  readonly #recentlyDeleted: RecentlyDeleted;
  /** Whether any listing has its names, which a job that only reads never needs. */
  #hasNames = false;

  constructor(reader: ObjectReader, recentlyDeleted: RecentlyDeleted) {
    this.#recentlyDeleted = recentlyDeleted;
    this.#reader = reader;
  }

  /** Asks the device. The handles decide what is there, since some devices' property lists leave objects out. */
  async list(folder: Folder, signal?: AbortSignal, next?: Folder): Promise<number[]> {
    if (this.#objects.size > MOST_OBJECTS) this.clear();
    let handles = await this.handles(folder, signal);
    for (const handle of handles) this.#objects.delete(handle);
    const described = handles.length > 1 ? await this.#children(folder, handles, signal, next) : [];
    this.#keepAll(described);
    if (folder.handle === 0) handles = await this.#topmost(handles, signal);
    this.#listings.set(folderId(folder), { handles });
    return handles;
  }

  /** Asks the device for a folder's handles alone. */
  async handles(folder: Folder, signal?: AbortSignal): Promise<number[]> {
    return (await this.#reader.handles(folder, signal)).filter((handle) => !this.#recentlyDeleted.wasDeleted(handle));
  }

  /** As last described, however long ago: enough to know what and where it is. */
  peek(handle: number): MtpObject | undefined {
    return this.#objects.get(handle);
  }

  async get(handle: number, signal?: AbortSignal): Promise<MtpObject> {
    return this.peek(handle) ?? this.read(handle, signal);
  }

  /** If it was described a moment ago and has not changed since. */
  fresh(handle: number): MtpObject | undefined {
    const object = this.peek(handle);
    return object && object.freshUntil > performance.now() ? object : undefined;
  }

  /** Asks the device. */
  async read(handle: number, signal?: AbortSignal): Promise<MtpObject> {
    return this.#keep(await this.#reader.object(handle, signal));
  }

  /** Asks the device about each in turn. What cannot be read is left out. */
  async readEach(handles: readonly number[], signal?: AbortSignal): Promise<MtpObject[]> {
    return this.#keepAll(await this.#reader.objects(handles, signal));
  }

  /** Makes fresh those of these objects that can be read a folder at a time. */
  async refresh(handles: readonly number[], signal?: AbortSignal): Promise<MtpObject[]> {
    const fresh: MtpObject[][] = [[]];
    const groups = new Map<string, { folder: Folder; stale: number[] }>();
    for (const object of handles.flatMap((handle) => this.peek(handle) ?? [])) {
      const id = folderId(object.parent);
      if (this.fresh(object.handle)) fresh[0]?.push(object);
      else if (!groups.get(id)?.stale.push(object.handle))
        groups.set(id, { folder: object.parent, stale: [object.handle] });
    }
    for (const [id, { folder, stale }] of groups) {
      const listed = this.#listings.get(id)?.handles.length ?? 0;
      if (stale.length < Math.max(WORTH_A_LIST.count, listed * WORTH_A_LIST.share)) continue;
      fresh.push(this.#keepAll(await this.#children(folder, stale, signal)));
    }
    return fresh.flat();
  }

  /** Notes an object that we made or changed. Its properties will come from the device, which may have its own ideas. */
  note(object: MtpObject, isNew: boolean = false): void {
    this.#recentlyDeleted.noteCreated(object.handle);
    this.#keep(object).freshUntil = 0;
    if (isNew && object.isFolder)
      this.#listings.set(folderId({ ...object.parent, handle: object.handle }), { handles: [] });
  }

  expire(handle: number): void {
    const object = this.peek(handle);
    if (object) object.freshUntil = 0;
  }

  forget(handle: number): void {
    const wasFolder = this.peek(handle)?.isFolder;
    this.#objects.delete(handle);
    if (!wasFolder) return;
    for (const child of this.#objects.values()) if (child.parent.handle === handle) this.forget(child.handle);
  }

  clear(): void {
    this.#objects.clear();
    this.#listings.clear();
  }

  known(): Iterable<MtpObject> {
    return this.#objects.values();
  }

  /** Another object in the folder that has that name. It costs nothing once the folder has been listed. */
  async rival(folder: Folder, name: string, except?: number, signal?: AbortSignal): Promise<MtpObject | undefined> {
    const same = (other: string): boolean => this.#rules.areSame(folder.storage, other, name);
    for (const handle of (await this.#namesIn(folder, signal)).get(nameKey(name)) ?? []) {
      const known = this.peek(handle);
      if (handle === except || !known || !same(known.name)) continue;
      const rival = await this.read(handle, signal).catch(ignoreRefusal);
      if (rival && same(rival.name) && folderId(rival.parent) === folderId(folder)) return rival;
    }
    return undefined;
  }

  /** Whether the name of another object in the folder may begin with this. */
  async hasNameFrom(folder: Folder, start: string, except?: number, signal?: AbortSignal): Promise<boolean> {
    const key = nameKey(start);
    for (const [name, handles] of await this.#namesIn(folder, signal)) {
      if (name.startsWith(key) && handles.some((handle) => handle !== except && this.peek(handle))) return true;
    }
    return false;
  }

  /** For a moment Android lists a renamed object under its old name too. Asked by itself, it gives the new one. */
  async #children(folder: Folder, handles: number[], signal?: AbortSignal, next?: Folder): Promise<MtpObject[]> {
    const children = await this.#reader.children(folder, handles, signal, next);
    return children.filter(({ name }) => !this.#recentlyDeleted.wasLeft({ folder, name }));
  }

  async #namesIn(folder: Folder, signal: AbortSignal | undefined): Promise<Map<string, number[]>> {
    if (!this.#listings.has(folderId(folder))) await this.list(folder, signal);
    const listing = this.#listings.get(folderId(folder)) ?? { handles: [] };
    if (listing.names) return listing.names;
    const names = new Map<string, number[]>();
    for (const handle of listing.handles) {
      const name = (await this.get(handle, signal).catch(ignoreRefusal))?.name ?? '';
      const twins = names.get(nameKey(name)) ?? [];
      for (const twin of name ? twins : []) this.#rules.noteTwins(folder.storage, this.peek(twin)?.name ?? name, name);
      names.set(nameKey(name), [...twins, handle]);
    }
    this.#hasNames = true;
    return (listing.names = names);
  }

  async #topmost(handles: number[], signal: AbortSignal | undefined): Promise<number[]> {
    const listed = new Set(handles);
    const topmost: number[] = [];
    for (const handle of handles) {
      const parent = (await this.get(handle, signal).catch(ignoreRefusal))?.parent.handle ?? 0;
      if (!listed.has(parent)) topmost.push(handle);
    }
    this.#keepAll(handles.flatMap((handle) => this.peek(handle) ?? []));
    return topmost;
  }

  #keepAll(objects: MtpObject[]): MtpObject[] {
    const now = performance.now();
    for (const object of objects) this.#keep(object, now);
    return objects;
  }

  #keep(object: MtpObject, now: number = performance.now()): MtpObject {
    // At the top of a storage, some cameras give the storage as the parent, or the object itself.
    const { storage, handle: parent } = object.parent;
    if (parent === object.handle || (parent === storage && !this.peek(parent))) {
      object.properties.set(ObjectProperty.ParentObject, 0);
    }
    object.freshUntil = now + FRESH_FOR;
    this.#objects.set(object.handle, object);
    const names = this.#hasNames && this.#listings.get(folderId(object.parent))?.names;
    if (!names) return object;
    const twins = names.get(nameKey(object.name)) ?? [];
    if (!twins.includes(object.handle)) names.set(nameKey(object.name), [...twins, object.handle]);
    return object;
  }
}
