// One connection to the device, seen as a tree of names.
import type { Device } from '../../api/device';
import type { DeviceTree } from '../../files/device/device-tree';
import type { Listings } from '../../files/device/listings';
import type { ShownNames } from '../../files/device/shown-names';
import { isContainer, type ObjectInfo } from '../../operations/objects/description';
import type { StorageInfo } from '../../operations/objects/storages';
import type { DeviceEvent } from '../../protocol/driver';
import { hasKind, quietly, unlessRefused, WpdError } from '../../protocol/errors';
import { isWithin, type Names } from '../http/address';
import { Lengths } from './lengths';

const SPACE_TRUSTED_MS = { changed: 500, unchanged: 5000 } as const;

/** How far a path leads. */
export interface Resolved {
  /** As the device spells those that exist. */
  names: Names;
  object: ObjectInfo | undefined;
  /** The folder that holds it or would hold it, if that exists. The top has none. */
  parent: { folder: ObjectInfo; contents: ShownNames } | undefined;
}

interface Replacement {
  names: Names;
  old: ObjectInfo;
  done: Promise<unknown>;
}

export class Drive {
  readonly device: Device;
  readonly listings: Listings;
  readonly lengths: Lengths;
  top: ObjectInfo;
  abilities: { takesFiles: boolean; deletes: boolean } = { takesFiles: true, deletes: true };
  stopListening: () => Promise<void> = () => Promise.resolve();
  /** For a moment in each, the device has neither the old object nor the new under that name. */
  readonly replacements: Set<Replacement> = new Set();
  readonly #path: string;
  readonly #storagesSeen: Set<string>;
  #storages: StorageInfo[];
  #storagesAt: number = Date.now();
  #storagesRevision = 0;
  #events = 0;

  private constructor(device: Device, path: string, top: ObjectInfo, storages: StorageInfo[]) {
    this.device = device;
    this.listings = device.tree().state.listings;
    this.lengths = new Lengths(device.tree());
    this.top = top;
    this.#path = path.startsWith('id:') ? top.path : path;
    this.#storages = storages;
    this.#storagesSeen = new Set(storages.map(({ name }) => name));
  }

  static async open(device: Device, path: string, onRemoved: (drive: Drive) => void): Promise<Drive> {
    const top = await device.stat(path);
    if (!isContainer(top))
      throw new WpdError('usage', `${top.path} is not a folder`, { advice: 'Name the folder that holds it.' });
    const drive = new Drive(device, path, top, await device.storages());
    drive.abilities = {
      takesFiles: !(await device.lacks('WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_AND_DATA')),
      deletes: !(await device.lacks('WPD_COMMAND_OBJECT_MANAGEMENT_DELETE_OBJECTS')),
    };
    const hear = (event: DeviceEvent): void => {
      drive.#events++;
      if (event.event === 'WPD_EVENT_DEVICE_REMOVED') onRemoved(drive);
      else drive.listings.hear(event);
    };
    // Only what is cached can go stale, so no folder is listed just to be watched.
    const unsubscribe = await unlessRefused(device.subscribe(hear, { onlyListed: true }));
    drive.listings.clear();
    drive.listings.watchers++;
    drive.stopListening = async () => {
      drive.listings.watchers--;
      await unsubscribe?.();
    };
    return drive;
  }

  /** Rises whenever something on the device may have changed. */
  get revision(): number {
    return this.#events + this.listings.changes;
  }

  /** Forgets all ids, as a phone may give every object a new one. A top that is gone must not look empty. */
  async startOver(): Promise<void> {
    this.listings.clear();
    this.top = await this.device.stat(this.#path).catch((error: unknown) => {
      throw hasKind(error, 'not-found') ? new WpdError('busy', `${this.top.path} is not on the device now`) : error;
    });
  }

  /** A locked phone is an error, not an empty one. */
  async contentsOf(folder: ObjectInfo): Promise<ShownNames> {
    const contents = await this.listings.of(folder);
    if (folder.kind === 'device' && contents.problems[0]) throw contents.problems[0].error;
    if (folder.kind === 'device' && contents.byName.size === 0) await this.device.list('/').next();
    return contents;
  }

  /** The device's files, for one request. */
  tree(signal?: AbortSignal): DeviceTree {
    return this.device.tree({ signal });
  }

  async find(wanted: Names): Promise<Resolved> {
    let found: Resolved = { names: [], object: this.top, parent: undefined };
    for (const name of wanted) {
      const folder = found.object && isContainer(found.object) ? found.object : undefined;
      const contents = folder && (await this.contentsOf(folder));
      const shown =
        folder && contents && !contents.byName.has(name) ? this.#otherSpelling(folder, contents, name) : name;
      const object = contents?.byName.get(shown);
      if (folder?.kind === 'device' && object) this.#storagesSeen.add(shown);
      else if (folder?.kind === 'device' && this.#storagesSeen.has(shown))
        throw new WpdError('busy', `The storage ${shown} is not in the device now`, { advice: 'Put it back.' });
      found = { names: [...found.names, shown], object, parent: folder && contents && { folder, contents } };
    }
    return found;
  }

  /** Runs a write that may take long. `old` is what it replaces. */
  async writing<Result>(names: Names, old: ObjectInfo | undefined, work: () => Promise<Result>): Promise<Result> {
    this.listings.writes++;
    const done = work();
    const replacement = old && { names, old, done };
    if (replacement) this.replacements.add(replacement);
    try {
      return await done;
    } finally {
      this.listings.writes--;
      if (replacement) this.replacements.delete(replacement);
    }
  }

  /** Waits for the replacements of this path and of the folders above it. Gives whether there were any. */
  async waitForReplacements(path: Names): Promise<boolean> {
    const running = [...this.replacements].filter(({ names }) => isWithin(names, path));
    for (const { done } of running) await quietly(done);
    return running.length > 0;
  }

  /** Those that hold `object`, or that it holds. */
  async storagesOf(object: ObjectInfo): Promise<StorageInfo[]> {
    const trustedMs =
      SPACE_TRUSTED_MS[this.revision === this.#storagesRevision && this.#storages.length > 0 ? 'unchanged' : 'changed'];
    if (Date.now() - this.#storagesAt > trustedMs && this.listings.writes === 0) {
      [this.#storagesAt, this.#storagesRevision] = [Date.now(), this.revision];
      this.#storages = await this.device.storages();
    }
    return this.#knownStoragesOf(object);
  }

  #knownStoragesOf(object: ObjectInfo): StorageInfo[] {
    return this.#storages.filter(({ path }) => object.kind === 'device' || `${object.path}/`.startsWith(`${path}/`));
  }

  /** macOS decomposes accents, and most storages ignore case. */
  #otherSpelling(folder: ObjectInfo, contents: ShownNames, name: string): string {
    const alike = contents.alike(name);
    const keepsCase = folder.kind !== 'device' && this.#knownStoragesOf(folder)[0]?.caseSensitive;
    return alike.find((each) => each.normalize() === name.normalize()) ?? (keepsCase ? undefined : alike[0]) ?? name;
  }
}
