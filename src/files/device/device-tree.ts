// A device's storages, for one operation. Only this changes their files, and it keeps the cache of listings true.
import { blameName } from '../../operations/changes';
import { joinPath, ROOT, type ObjectInfo } from '../../operations/objects/description';
import { findByName } from '../../operations/objects/find-by-name';
import type { Listing } from '../../operations/objects/listing';
import { Paths } from '../../operations/objects/paths';
import { canWrite, setProperties } from '../../operations/objects/properties';
import { describeStorage } from '../../operations/objects/storages';
import { unsupportedCommand } from '../../protocol/dispatch';
import type { Cancellable } from '../../protocol/driver';
import { quietly, unlessRefused, WpdError } from '../../protocol/errors';
import type { Key } from '../../protocol/names';
import { asideName, detourName, isAsideName, mayBeGhost, uploadName } from '../names/temporary-names';
import type { Disk, Features, FileTree, Keep, PutOptions, Slot, Source, Stored } from '../tree';
import { DeviceSource } from './device-source';
import type { DeviceState } from './device-state';
import { DeviceSteps } from './device-steps';
import { putFile } from './put-file';
import { blameGhost } from './recovery/ghosts';
import { putBackRescued, undoCutSwaps } from './recovery/put-back';
import { replace } from './replace';
import { Collections } from './tracks/collections';

export interface TreeOptions extends Cancellable {
  /** Such as `WPD_RESOURCE_THUMBNAIL`, which is then read in place of each file. */
  resource?: Key;
}

export class DeviceTree implements FileTree<ObjectInfo> {
  readonly state: DeviceState;
  readonly signal: AbortSignal | undefined;
  readonly resource: Key | undefined;
  readonly features: Features<ObjectInfo> = {
    safeName: (name) => name,
    pathIn: joinPath,
    diskOf: (folder) => this.#storageOf(folder),
    setFolderTime: (folder, time) => this.#setFolderTime(folder, time),
    clearLeftovers: (leftovers, keep) => this.#clearLeftovers(leftovers, keep),
    withoutSignal: () => new DeviceTree(this.state, {}),
    copyWithin: (file, folder) => this.#copyWithin(file, folder),
    requireDeleting: () => this.#requireDeleting(),
    replaceWith: (slot, create) => this.#replaceWith(slot, create),
  };
  readonly collections: Collections;
  readonly #steps: DeviceSteps;
  #storages: Promise<[path: string, Disk][]> | undefined;
  #setsFolderTimes: boolean | undefined;

  constructor(state: DeviceState, { signal, resource }: TreeOptions) {
    this.state = state;
    this.signal = signal;
    this.resource = resource;
    this.#steps = new DeviceSteps(state, { signal });
    this.collections = new Collections(this.#steps);
  }

  list(folder: ObjectInfo): Promise<Listing> {
    return this.#steps.list(folder);
  }

  read(file: ObjectInfo, next?: ObjectInfo): Source {
    return new DeviceSource(this.#steps, file, this.resource, next?.id);
  }

  async put(source: Source, slot: Slot<ObjectInfo>, options: PutOptions<ObjectInfo> = {}): Promise<Stored<ObjectInfo>> {
    let stored!: Stored<ObjectInfo>;
    await this.#fill(
      slot,
      options.keep,
      async () => (stored = await putFile(this.#steps, source, slot, options)).entry,
    );
    return stored;
  }

  async makeFolder(parent: ObjectInfo, name: string): Promise<ObjectInfo> {
    const folder = await this.#steps.makeFolder(parent, name);
    this.state.listings.noteOwn(folder);
    return folder;
  }

  async rename(object: ObjectInfo, slot: Slot<ObjectInfo>): Promise<void> {
    const { folder, name, existing } = slot;
    const steps = this.#steps;
    const changesFolder = object.parentId !== folder.id;
    if (changesFolder && !(await steps.channel.supports('WPD_COMMAND_OBJECT_MANAGEMENT_MOVE_OBJECTS', steps.options)))
      throw new WpdError('unsupported', 'Moving is not supported by this device');
    if (existing && name !== object.name && !(await steps.canRename(object)))
      throw new WpdError('unsupported', `Cannot rename ${object.path}: this is not supported by the device`);
    const create = (): Promise<ObjectInfo> =>
      changesFolder ? this.#moveToFolder(object, folder, name) : steps.rename(object, name);
    await this.#fill(existing ? slot : { ...slot, leftovers: [] }, undefined, async () => {
      const moved = await (existing ? replace(steps, { ...slot, existing, create, isAtomic: true }) : create());
      this.state.listings.drop(object.id);
      return moved;
    });
  }

  async remove(object: ObjectInfo): Promise<void> {
    const { listings } = this.state;
    await this.#steps.remove(object).catch((error: unknown) => {
      listings.forget(object.parentId);
      throw blameGhost(error, object);
    });
    listings.drop(object.id);
  }

  /** The object with the name, size and time that it has now. */
  lookAgain(object: ObjectInfo): Promise<ObjectInfo> {
    return this.#steps.lookAgain(object);
  }

  /** Where an interrupted replacement of this file has left the old one, on this computer. */
  rescueOf(path: string): string | undefined {
    return this.#steps.rescues.find(path);
  }

  /** For a file that has proved to be the new one of such a replacement, and whole. */
  dropRescues(path: string): void {
    this.#steps.rescues.dropAll(path);
  }

  putBackRescued(): Promise<string[]> {
    return putBackRescued(this.#steps);
  }

  /** As `list`, after undoing the folder's interrupted replacements. `wanted` are the names that will be written. */
  async listForWriting(folder: ObjectInfo, wanted: readonly string[], dryRun: boolean | undefined): Promise<Listing> {
    const { ignoresCase } = await this.#storageOf(folder.path);
    if (!dryRun) this.state.listings.forget(folder.id);
    return undoCutSwaps(this.#steps, await this.list(folder), { wanted, ignoresCase, dryRun });
  }

  async #requireDeleting(): Promise<void> {
    const { channel, options } = this.#steps;
    const command = 'WPD_COMMAND_OBJECT_MANAGEMENT_DELETE_OBJECTS';
    if (await channel.lacks(command, options)) throw unsupportedCommand(command);
  }

  /** Frees the slot's temporary names, runs `work`, and takes what that has put there into the cache. */
  async #fill(
    slot: Slot<ObjectInfo>,
    keep: Keep<ObjectInfo> | undefined,
    work: () => Promise<ObjectInfo>,
  ): Promise<void> {
    const { folder, name, existing, contents = [] } = slot;
    const { listings } = this.state;
    try {
      const leftovers = slot.leftovers ?? (await this.#leftoversFor(slot));
      if (leftovers.length > 0) await this.#clearLeftovers(leftovers, keep);
      const made = await work();
      for (const { path } of [made, existing ?? made, ...contents]) this.dropRescues(path);
      if (existing) listings.drop(existing.id);
      listings.noteOwn(made);
    } catch (error) {
      listings.forget(folder.id);
      throw blameName(blameGhost(error, existing), name);
    }
  }

  /** An old file that stands aside is litter only once a real file has its name. */
  async #leftoversFor({ folder, name, existing }: Slot<ObjectInfo>): Promise<ObjectInfo[]> {
    const { unfinished } = await this.#steps.withFreshId(folder, (fresh) => this.state.listings.of(fresh, this.signal));
    const names = existing && !mayBeGhost(existing) ? [uploadName(name), asideName(name)] : [uploadName(name)];
    return names.flatMap((each) => unfinished.get(each) ?? []);
  }

  async #clearLeftovers(leftovers: readonly ObjectInfo[], keep?: Keep<ObjectInfo>): Promise<void> {
    const clear = async (leftover: ObjectInfo): Promise<void> => {
      if (isAsideName(leftover.name)) await keep?.(leftover);
      await (leftover.kind === 'folder' ? this.#steps.discard(leftover) : this.#steps.remove(leftover));
      this.state.listings.drop(leftover.id);
    };
    for (const leftover of leftovers) await unlessRefused(clear(leftover));
  }

  /** WPD moves and renames in two steps, so on its way the object needs a name that is free in both folders. */
  async #moveToFolder(object: ObjectInfo, folder: ObjectInfo, name: string): Promise<ObjectInfo> {
    const steps = this.#steps;
    if (name === object.name) return steps.sendToFolder('move', object, folder);
    const { entries } = await steps.list(await new Paths(steps.channel, steps.options).byId(object.parentId));
    const detour = findByName(entries, name).length > 0 ? detourName(object.path, name) : name;
    const renamed = await steps.rename(object, detour);
    const moved = await steps.sendToFolder('move', renamed, folder).catch(async (error: unknown) => {
      await quietly(steps.rename(renamed, object.name));
      this.state.listings.forget(object.parentId);
      throw error;
    });
    return detour === name ? moved : steps.rename(moved, name);
  }

  async #copyWithin(file: ObjectInfo, folder: ObjectInfo): Promise<boolean> {
    const steps = this.#steps;
    if (!(await steps.channel.supports('WPD_COMMAND_OBJECT_MANAGEMENT_COPY_OBJECTS', steps.options))) return false;
    // Only a listing tells the copy's id.
    await steps.sendToFolder('copy', file, folder).finally(() => this.state.listings.forget(folder.id));
    return true;
  }

  #replaceWith(slot: Slot<ObjectInfo>, create: (name: string) => Promise<ObjectInfo>): Promise<void> {
    const { existing, name } = slot;
    const steps = this.#steps;
    const rehearse = async (): Promise<void> => steps.discard(await create(uploadName(name)));
    return this.#fill(slot, undefined, () =>
      existing ? replace(steps, { ...slot, existing, create, isAtomic: false, rehearse }) : create(name),
    );
  }

  async #storageOf(folder: string): Promise<Disk> {
    const { channel, options } = this.#steps;
    const describe = async (): Promise<[string, Disk][]> => {
      const disks: [string, Disk][] = [];
      for (const storage of (await this.list({ ...ROOT })).entries.filter(({ kind }) => kind === 'storage')) {
        const { id, path, free, caseSensitive } = await describeStorage(channel, storage, options);
        disks.push([`${path}/`, { id, free, ignoresCase: !caseSensitive }]);
      }
      return disks;
    };
    const found = (await (this.#storages ??= describe())).find(([path]) => `${folder}/`.startsWith(path));
    return found?.[1] ?? { id: '', free: null, ignoresCase: true };
  }

  async #setFolderTime(folder: ObjectInfo, time: Date): Promise<void> {
    const { channel, options } = this.#steps;
    this.#setsFolderTimes ??= await canWrite(channel, folder.id, 'WPD_OBJECT_DATE_MODIFIED', options);
    if (this.#setsFolderTimes)
      await unlessRefused(setProperties(channel, folder, { WPD_OBJECT_DATE_MODIFIED: time }, options));
  }
}
