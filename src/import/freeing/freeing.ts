// Chooses which of the imported shots leave the device: all, those taken before a date, or the oldest until there is room.
import { phrase } from '../../helpers/phrases';
import { count, formatSize } from '../../helpers/text';
import { yieldToEventLoop } from '../../helpers/timing';
import { localZone } from '../../helpers/wall-clock';
import { ROOT, type ObjectInfo } from '../../operations/objects/description';
import { describeStorage } from '../../operations/objects/storages';
import type { ImportContext } from '../context';
import { shiftedWall } from '../record';
import { byTimeTaken, type StoredShot } from '../stages';
import { Originals } from './originals';

export const ICLOUD_WARNING =
  'If iCloud Photos is on, deleting from this device may also delete from iCloud and your other devices, or may be refused. ' +
  'With "Optimize Storage", the device may hold only smaller versions of your pictures';

interface Shortfall {
  /** The path of a storage. */
  path: string;
  /** How many more bytes must be freed there. */
  bytes: number;
}

const isOn = ({ path }: ObjectInfo, storage: { path: string }): boolean => path.startsWith(`${storage.path}/`);

export class Freeing {
  readonly #context: ImportContext;
  readonly #originals: Originals;
  /** The oldest shot is known only when all are dated, so with `free` they wait here. */
  readonly #waiting: StoredShot[] = [];

  constructor(context: ImportContext) {
    this.#context = context;
    this.#originals = new Originals(context);
    context.summary.freed = 0;
  }

  /** Call it with each shot as soon as that is in the library. `isJustFetched` says that its files were compared a moment ago. */
  async consider(shot: StoredShot, isJustFetched: boolean): Promise<void> {
    const { keep, free } = this.#context.options;
    // A shot with no date may be yesterday's.
    const wall = shiftedWall(shot.date) ?? Infinity;
    if (keep && wall >= keep.getTime() + localZone(keep.getTime())) return;
    if (free === undefined) await this.#originals.remove(shot, isJustFetched);
    else if (wall !== Infinity) this.#waiting.push(shot);
  }

  /** `objects` are all the media that were found on the device. */
  async finish(objects: ObjectInfo[]): Promise<void> {
    const { job, summary, options } = this.#context;
    if (options.free !== undefined) await this.#deleteOldest(await this.#shortfalls(options.free, objects));
    const lacking = summary.keptOnDevice?.filter(({ reason }) => reason === 'no-copy').length ?? 0;
    const companions = (summary.keptOnDevice?.length ?? 0) - lacking;
    if (lacking > 0) job.warn(phrase('keptWithoutCopy', count(lacking, 'file')));
    if (companions > 0) job.warn(`Kept ${count(companions, 'file')} on the device, since the rest of the shot stays`);
  }

  async #deleteOldest(shortfalls: Shortfall[]): Promise<void> {
    for (const shot of this.#waiting.sort(byTimeTaken)) {
      const helps = shortfalls.some((each) => each.bytes > 0 && shot.files.some(({ object }) => isOn(object, each)));
      if (!helps) continue;
      for (const { object, size } of await this.#originals.remove(shot, false))
        for (const shortfall of shortfalls) if (isOn(object, shortfall)) shortfall.bytes -= size ?? 0;
      await yieldToEventLoop();
    }
    for (const { path, bytes } of shortfalls.filter((each) => each.bytes > 0))
      this.#context.job.warn(`${path} is still ${formatSize(bytes)} short, and has no more shots that may be deleted`);
  }

  /** The space is asked for only once, since a phone may be slow to report what a deletion has freed. */
  async #shortfalls(wanted: number, objects: ObjectInfo[]): Promise<Shortfall[]> {
    const { job, tree } = this.#context;
    const shortfalls: Shortfall[] = [];
    for (const storage of (await tree.list({ ...ROOT })).entries) {
      if (storage.kind !== 'storage' || !objects.some((object) => isOn(object, storage))) continue;
      const { path, free, capacity } = await describeStorage(tree.state.channel, storage, { signal: tree.signal });
      if (free === null) job.warn(`Deleted nothing from ${path}, which does not say how much space it has free`);
      else if (wanted > (capacity ?? Infinity))
        job.warn(`Deleted nothing from ${path}, which holds only ${formatSize(capacity ?? 0)} in all`);
      else shortfalls.push({ path, bytes: wanted - free });
    }
    return shortfalls;
  }
}
