import type { Device } from '../api/device';
import { listLocal, namedLocal, type LocalEntry } from '../files/local/entries';
import { LocalTree } from '../files/local/local-tree';
import type { Entry, FileTree } from '../files/tree';
import { listOf } from '../helpers/group-by';
import { phrase } from '../helpers/phrases';
import { isContainer, ROOT, type ObjectInfo, type Target } from '../operations/objects/description';
import { Paths, saysFolder } from '../operations/objects/paths';
import { storageOf, type StorageInfo } from '../operations/objects/storages';
import { readOnlyError } from '../protocol/dispatch';
import { WpdError } from '../protocol/errors';
import { Job } from './job/job';
import { NO_SYNC, type UploadOptions } from './job/options';
import type { TransferSummary } from './job/summary';
import type { Hooks } from './plan/hooks';
import { Sides } from './plan/sides';
import { gatherSources, placeAndRun, type Sources } from './plan/sources-and-destination';
import { planRestore } from './restore';

export function localContentsOf(folder: LocalEntry): Sources<LocalEntry> {
  if (folder.kind === 'folder') return { entries: listLocal(folder.path), problems: [], areContents: true };
  throw new WpdError('usage', `${folder.path} is not a folder`, { advice: phrase('uploadOneFile') });
}

async function requireWritable({ options }: Job, device: Device, storages: StorageInfo[]): Promise<void> {
  const locked = storages.find(({ readOnly }) => readOnly);
  if (locked)
    throw new WpdError('access-denied', `${locked.path} is read-only`, { advice: 'Check its write protection.' });
  if (device.readOnly && !options.dryRun) throw readOnlyError();
  const commands = await device.channel.commands(options);
  if (commands.length > 0 && !commands.includes('WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_AND_DATA'))
    throw new WpdError('unsupported', `${device.info.name} takes no files from a computer`, {
      advice: phrase('downloadOnly'),
    });
}

/** The tree that an upload reads. A view of a tree may add steps of its own. */
type Origin<S extends Entry> = FileTree<S> & {
  hooksFor?(sides: Sides<S, ObjectInfo>): Hooks<S, ObjectInfo> | undefined;
};

function sidesOf<S extends Entry>(job: Job, from: Origin<S>, device: Device, base: ObjectInfo): Sides<S, ObjectInfo> {
  const sides = new Sides(job, from, device.tree({ signal: job.options.signal }), base);
  sides.hooks = from.hooksFor?.(sides);
  return sides;
}

/** Each source is a folder with the name of one of these storages. */
export async function uploadToStorages<S extends Entry>(
  job: Job,
  from: Origin<S>,
  sources: Sources<S>,
  device: Device,
  storages: StorageInfo[],
): Promise<void> {
  await requireWritable(job, device, storages);
  const top = { found: { ...ROOT }, missing: [] };
  const notFound = (): Promise<WpdError> => new Paths(device.channel, job.options).notFound(top);
  await placeAndRun(sidesOf(job, from, device, top.found), sources, { ...top, saysFolder: true, notFound });
}

export async function uploadInto<S extends Entry>(
  job: Job,
  from: Origin<S>,
  sources: Sources<S>,
  device: Device,
  remote: Target,
  paths: Paths = new Paths(device.channel, job.options),
): Promise<void> {
  const { options } = job;
  const { channel } = device;
  const trail = await paths.destination(remote);
  const { found, missing } =
    isContainer(trail.found) || trail.missing.length > 0
      ? trail
      : { found: await paths.byId(trail.found.parentId), missing: [trail.found.name] };
  const storage = await storageOf(channel, paths, found, options);
  if (!storage)
    throw new WpdError('unsupported', `${trail.found.path} cannot hold files`, {
      advice: 'Name a folder in a storage.',
    });
  await requireWritable(job, device, [storage]);
  if (missing.includes('..')) throw await paths.notFound(trail);
  await placeAndRun(sidesOf(job, from, device, found), sources, {
    found,
    missing,
    saysFolder: saysFolder(remote),
    notFound: () => paths.notFound(trail),
  });
}

/** As `uploadInto`, and a backup of a whole device goes back into its storages. */
async function uploadOrRestore(
  job: Job,
  from: Origin<LocalEntry>,
  sources: Sources<LocalEntry>,
  device: Device,
  remote: Target,
): Promise<void> {
  const paths = new Paths(device.channel, job.options);
  const { found, missing } = await paths.follow(remote);
  const mayRestore = found.kind === 'device' && missing.length === 0 && !job.options.playlist;
  const restore = mayRestore && (await planRestore(job, device, sources));
  if (restore) return uploadToStorages(job, from, restore.sources, device, restore.storages);
  return uploadInto(job, from, sources, device, remote, paths);
}

/** `folder` is the source of a sync, as it was typed. */
export async function uploadLocal(
  job: Job,
  sources: Sources<LocalEntry>,
  device: Device,
  remote: Target,
  folder?: string,
): Promise<void> {
  const { playlist, convert, copyLinks } = job.options;
  if (!playlist && !convert && !copyLinks)
    return uploadOrRestore(job, new LocalTree('.', job.options), sources, device, remote);
  const view = await (await import('./view')).openView(job, device.tree(job.options), folder);
  try {
    await uploadOrRestore(job, view, view.sourcesFor(sources), device, remote);
  } finally {
    await view.close();
  }
}

function localSources(path: string): Sources<LocalEntry> {
  const entry = namedLocal(path);
  if (entry.name === '' || /(^|[/\\])\.\.?[/\\]*$/.test(path)) return localContentsOf(entry);
  if (entry.kind === 'special')
    throw new WpdError('local', `${path} is neither a file nor a folder`, { advice: 'Save it to a file first.' });
  return { entries: [entry], problems: [], areContents: false };
}

/** Copies local files and folders to the device, placed as `cp -r` places them. */
export async function upload(
  device: Device,
  sources: string | readonly string[],
  remote: Target,
  options: UploadOptions = {},
): Promise<TransferSummary> {
  const job = new Job({ ...options, ...NO_SYNC, move: false, thumbnail: false });
  return job.run(async () => uploadLocal(job, await gatherSources(listOf(sources), localSources), device, remote));
}
