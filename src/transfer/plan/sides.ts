// The two trees of a transfer, as the planner sees them.
import { DeviceTree } from '../../files/device/device-tree';
import { LocalEntry, realLocalPath } from '../../files/local/entries';
import { isAbandoned } from '../../files/local/part-file';
import { nameForDevices } from '../../files/names/safe-names';
import { isAsideName, mayBeGhost, parseDownloadName, realNameIn } from '../../files/names/temporary-names';
import type { Entry, FileTree } from '../../files/tree';
import { attempt } from '../../helpers/attempt';
import { fold } from '../../helpers/text';
import type { ObjectInfo } from '../../operations/objects/description';
import type { Listing } from '../../operations/objects/listing';
import { getProperties } from '../../operations/objects/properties';
import { unlessRefused } from '../../protocol/errors';
import { asString } from '../../protocol/values';
import type { Job } from '../job/job';
import { Backups } from '../keep/backups';
import type { Naming } from './distinct-names';
import type { Hooks } from './hooks';
import { Sameness } from './sameness';

export class Sides<S extends Entry = Entry, T extends Entry = Entry> {
  readonly job: Job;
  readonly from: FileTree<S>;
  readonly to: FileTree<T>;
  readonly sourceDevice: DeviceTree | undefined;
  readonly targetDevice: DeviceTree | undefined;
  /** The source, if that is a device; else the destination. Filters and the ledger speak of its paths. */
  readonly device: DeviceTree;
  readonly backups: Backups;
  readonly sameness: Sameness<S, T>;
  hooks: Hooks<S, T> | undefined;
  /** The local folders that hold what wpd keeps. */
  readonly #ownFolders: (string | undefined)[];

  /** `base` is a folder that exists, on the way to the destination. */
  constructor(job: Job, from: FileTree<S>, to: FileTree<T>, base: T) {
    this.job = job;
    this.from = from;
    this.to = to;
    this.sourceDevice = from instanceof DeviceTree ? from : undefined;
    this.targetDevice = to instanceof DeviceTree ? to : undefined;
    this.device = (this.sourceDevice ?? this.targetDevice) as DeviceTree;
    this.backups = new Backups(job, [this.sourceDevice ?? [], this.targetDevice ?? []].flat(), base.path);
    this.sameness = new Sameness(job, from, to);
    this.#ownFolders = [this.backups.chosenFolder, attempt(() => realLocalPath(this.device.state.home))];
  }

  /** An old file that an interrupted replacement left aside is copied under its real name. */
  asSources(entries: S[]): S[] {
    if (!this.sourceDevice) return entries;
    // A thumbnail's size is not the file's.
    if (this.sourceDevice.resource) return entries.map((entry) => ({ ...entry, size: null }));
    let sources = entries;
    for (const aside of entries.filter(({ name }) => isAsideName(name))) {
      const standsFor = realNameIn(aside.name);
      const holder = entries.find(({ name }) => fold(name) === fold(standsFor ?? ''));
      if (standsFor && (!holder || mayBeGhost(holder)))
        sources = sources.flatMap((entry) =>
          entry === holder ? [] : entry === aside ? { ...entry, standsFor } : entry,
        );
    }
    return sources;
  }

  async listSource(folder: S): Promise<Listing<S>> {
    const { entries, problems } = await this.from.list(folder);
    return { entries: this.asSources(entries), problems };
  }

  /** `names` are those that the source has there. */
  async listTarget(folder: T, names: readonly string[]): Promise<Listing<T>> {
    const listing = this.targetDevice?.listForWriting(folder as Entry as ObjectInfo, names, this.job.options.dryRun);
    return (listing as Promise<Listing<Entry>> as Promise<Listing<T>> | undefined) ?? this.to.list(folder);
  }

  /** How sources are named in this folder of the destination. */
  async namingIn(folder: string): Promise<Naming<S>> {
    const { features } = this.to;
    const device = this.sourceDevice;
    const { safeNames } = this.job.options;
    return {
      keyOf: (await features.diskOf(folder)).ignoresCase ? fold : String,
      nameFor({ kind, name: listed, conversion, standsFor: name = conversion?.name ?? listed }) {
        const needsExtension = device?.resource && kind === 'file' && !/\.jpe?g$/i.test(name);
        const whole = needsExtension ? `${name}.jpg` : name;
        return features.safeName(safeNames ? nameForDevices(whole) : whole);
      },
      async identityOf(source) {
        if (!device) return source.path;
        const [object, key] = [source as Entry as ObjectInfo, 'WPD_OBJECT_PERSISTENT_UNIQUE_ID'] as const;
        const values = await unlessRefused(getProperties(device.state.channel, object, [key], device));
        return asString(values?.[key]) ?? object.id;
      },
    };
  }

  /** The path on `device` of the folder that a source stands in, or goes to. */
  baseOf(source: S | undefined, destination: string): string {
    if (!this.sourceDevice) return destination;
    return (source && source.path.slice(0, -source.name.length - 1)) || '/';
  }

  /** Whether a sync must not delete it: it is wpd's own data, or another run's work. */
  isProtected(target: T): boolean {
    if (!(target instanceof LocalEntry)) return false;
    return parseDownloadName(target.name) ? !isAbandoned(target) : this.#ownFolders.includes(target.path);
  }
}
