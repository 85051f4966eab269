// Puts a backup of a whole device back: each top folder goes into the storage of its name, all in one plan.
import type { Device } from '../api/device';
import { LocalEntry } from '../files/local/entries';
import { isSystemLitter } from '../files/local/folder-guard';
import { safeName } from '../files/names/safe-names';
import { phrase } from '../helpers/phrases';
import { fold } from '../helpers/text';
import type { StorageInfo } from '../operations/objects/storages';
import { WpdError } from '../protocol/errors';
import type { Job } from './job/job';
import { Filter } from './plan/choosing/filter';
import type { Sources } from './plan/sources-and-destination';
import { isWholeBackup } from './whole-backup';

interface Restore {
  sources: Sources<LocalEntry>;
  /** Those that the backup has a folder for. The others are left alone. */
  storages: StorageInfo[];
}

/** The backup's disk may have changed the name, as `F:` into `F_`. */
function storageFor(folder: LocalEntry, storages: StorageInfo[]): StorageInfo | undefined {
  const fitting = storages.filter(({ name }) =>
    [false, true].some((windows) => fold(safeName(name, { windows, foldsCase: true })) === fold(folder.name)),
  );
  return folder.kind === 'folder' && fitting.length === 1 ? fitting[0] : undefined;
}

function quoted(word: string): string {
  return process.platform !== 'win32' && /["$`\\!]/.test(word) ? `'${word.replaceAll("'", `'\\''`)}'` : `"${word}"`;
}

function misfitError(misfits: LocalEntry[], placed: Map<StorageInfo, LocalEntry>, storages: StorageInfo[]): WpdError {
  const names = (list: { name: string }[]): string => list.map(({ name }) => `"${name}"`).join(', ');
  const free = storages.filter((storage) => !placed.has(storage));
  // A card is the likelier to be missing, so the other storage is offered first.
  const ordered = misfits.toSorted((a, b) => Number(/card|sd/i.test(a.name)) - Number(/card|sd/i.test(b.name)));
  const pairs = [...placed, ...free.map((storage, index) => [storage, ordered[index]] as const)];
  const syncs = pairs.flatMap(([{ path }, folder]) =>
    folder ? `${quoted(folder.path)} to ${quoted(`device:${path}`)}` : [],
  );
  return new WpdError(
    'usage',
    `Nothing was changed: this looks like a backup of a whole device, and no storage here is called ${names(misfits)}`,
    {
      advice:
        `The device has ${names(storages)}. If a card is out, put it in. If this is no backup, name a storage as ` +
        `the destination. ${phrase('restoreEachStorage', syncs.join(', then '))}`,
    },
  );
}

/** For sources that go to `/`. Undefined if they are no such backup. */
export async function planRestore(
  job: Job,
  device: Device,
  sources: Sources<LocalEntry>,
): Promise<Restore | undefined> {
  const { options } = job;
  const storages = await device.storages({ signal: options.signal });
  const fitsStorage = (folder: LocalEntry): boolean => storageFor(folder, storages) !== undefined;
  if (storages.length === 0 || !isWholeBackup(sources, fitsStorage, options.delete === true)) return undefined;

  const storageNames = [...storages, ...sources.entries.filter(({ kind }) => kind === 'folder')].map(
    ({ name }) => name,
  );
  const filter = await Filter.of(job, device.tree(), storageNames);
  const placed = new Map<StorageInfo, LocalEntry>();
  const [entries, misfits, strays]: [LocalEntry[], LocalEntry[], LocalEntry[]] = [[], [], []];
  for (const entry of sources.entries.filter(({ name }) => !isSystemLitter(name))) {
    const storage = storageFor(entry, storages);
    // What the filters leave out goes to the planner all the same, so that it sees the pattern match.
    if (!filter.takesName({ base: '/', names: [entry.name] }, entry)) entries.push(entry);
    else if (!storage || placed.has(storage)) (entry.kind === 'folder' ? misfits : strays).push(entry);
    else {
      placed.set(storage, entry);
      entries.push(new LocalEntry(storage.name, entry.path, 'folder'));
    }
  }
  if (misfits.length > 0) throw misfitError(misfits, placed, storages);
  for (const { path } of strays) job.warn(`${path} is not copied: it lies in no storage's folder`);
  return { sources: { ...sources, entries, storageNames }, storages: [...placed.keys()] };
}
