// One connection to the device, seen as a tree of names.
import type { Device } from '../../api/device';
import { isContainer, type ObjectInfo } from '../../api/objects/description';
import type { StorageInfo } from '../../api/objects/storages';
import { unlessRefused, WpdError } from '../../protocol/errors';
import type { ShownNames } from '../../transfer/shown-names';
import type { Names } from '../http/address';
import { Listings } from './listings';

const SPACE_TRUSTED_MS: number = 2000;

/** How far a path leads. */
export interface Spot {
  /** As the device spells those that exist. */
  names: Names;
  object: ObjectInfo | undefined;
  /** The folder that holds it or would hold it, if that exists. The top has none. */
  parent: { folder: ObjectInfo; contents: ShownNames } | undefined;
}

export class Drive {
  readonly device: Device;
  readonly listings: Listings;
  readonly top: ObjectInfo;
  stopListening: () => Promise<void> = () => Promise.resolve();
  #storages: StorageInfo[];
  #storagesAt: number = Date.now();

  private constructor(device: Device, top: ObjectInfo, storages: StorageInfo[]) {
    this.device = device;
    this.listings = new Listings(device);
    this.top = top;
    this.#storages = storages;
  }

  static async open(device: Device, path: string, onRemoved: (drive: Drive) => void): Promise<Drive> {
    const top = await device.stat(path);
    if (!isContainer(top))
      throw new WpdError('usage', `${top.path} is not a folder`, { advice: 'Name the folder that holds it.' });
    const drive = new Drive(device, top, await device.storages());
    const listening = device.subscribe((event) =>
      event.event === 'WPD_EVENT_DEVICE_REMOVED' ? onRemoved(drive) : drive.listings.hear(event),
    );
    drive.stopListening = (await unlessRefused(listening)) ?? drive.stopListening;
    return drive;
  }

  /** With `fromMemory`, it asks the device nothing, and what has not been listed counts as missing. */
  async find(wanted: Names, fromMemory: boolean = false): Promise<Spot> {
    let spot: Spot = { names: [], object: this.top, parent: undefined };
    for (const name of wanted) {
      const folder = spot.object && isContainer(spot.object) ? spot.object : undefined;
      const contents = folder && (fromMemory ? this.listings.peek(folder) : await this.listings.of(folder));
      const shown =
        folder && contents && !contents.byName.has(name) ? this.#otherSpelling(folder, contents, name) : name;
      spot = {
        names: [...spot.names, shown],
        object: contents?.byName.get(shown),
        parent: folder && contents && { folder, contents },
      };
    }
    return spot;
  }

  /** Those that hold `object`, or that it holds. */
  async storagesOf(object: ObjectInfo): Promise<StorageInfo[]> {
    if (Date.now() - this.#storagesAt > SPACE_TRUSTED_MS && this.listings.uploads === 0) {
      this.#storagesAt = Date.now();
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
