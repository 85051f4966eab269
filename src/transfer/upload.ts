import type { Device } from '../api/device';
import { listLocal, namedLocal, type LocalEntry } from '../files/local/entries';
import { LocalTree } from '../files/local/local-tree';
import type { Entry, FileTree } from '../files/tree';
import { listOf } from '../helpers/group-by';
import { phrase } from '../helpers/phrases';
import { isContainer, ROOT, type Target } from '../operations/objects/description';
import { Paths, saysFolder } from '../operations/objects/paths';
import { storageOf, type StorageInfo } from '../operations/objects/storages';
import { readOnlyError } from '../protocol/dispatch';
import { WpdError } from '../protocol/errors';
import { Job } from './job/job';
import type { TransferOptions } from './job/options';
import type { TransferSummary } from './job/summary';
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

/** Each source is a folder with the name of one of these storages. */
export async function uploadToStorages<S extends Entry>(
  job: Job,
  from: FileTree<S>,
  sources: Sources<S>,
  device: Device,
  storages: StorageInfo[],
): Promise<void> {
  await requireWritable(job, device, storages);
  const top = { found: { ...ROOT }, missing: [] };
  const notFound = (): Promise<WpdError> => new Paths(device.channel, job.options).notFound(top);
  const sides = new Sides(job, from, device.tree({ signal: job.options.signal }), top.found);
  await placeAndRun(sides, sources, { ...top, saysFolder: true, notFound });
}

export async function uploadInto<S extends Entry>(
  job: Job,
  from: FileTree<S>,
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
  await placeAndRun(new Sides(job, from, device.tree({ signal: options.signal }), found), sources, {
    found,
    missing,
    saysFolder: saysFolder(remote),
    notFound: () => paths.notFound(trail),
  });
}

/** As `uploadInto`, and a backup of a whole device goes back into its storages. */
export async function uploadLocal(
  job: Job,
  sources: Sources<LocalEntry>,
  device: Device,
  remote: Target,
): Promise<void> {
  const from = new LocalTree('.', job.options);
  const paths = new Paths(device.channel, job.options);
  const { found, missing } = await paths.follow(remote);
  const restore = found.kind === 'device' && missing.length === 0 && (await planRestore(job, device, sources));
  if (restore) return uploadToStorages(job, from, restore.sources, device, restore.storages);
  return uploadInto(job, from, sources, device, remote, paths);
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
  options: TransferOptions = {},
): Promise<TransferSummary> {
  const job = new Job({ ...options, delete: false, move: false, thumbnail: false });
  return job.run(async () => uploadLocal(job, await gatherSources(listOf(sources), localSources), device, remote));
}
