import type { Device } from '../api/device';
import { isContainer, type Target } from '../operations/objects/description';
import { Paths, saysFolder } from '../operations/objects/paths';
import { storageOf, type StorageInfo } from '../operations/objects/storages';
import { listOf } from '../helpers/group-by';
import { readOnlyError } from '../protocol/dispatch';
import { WpdError } from '../protocol/errors';
import { Job } from './job/job';
import type { TransferOptions } from './job/options';
import type { TransferSummary } from './job/summary';
import { listLocal, namedLocal, type LocalEntry } from '../files/local/entries';
import { gatherSources, placeAndRun, type Sources } from './plan/sources-and-destination';
import { planRestore, RestoreRoute } from './restore';
import { UploadRoute } from './up/upload-route';

export function localContentsOf(folder: LocalEntry): Sources<LocalEntry> {
  if (folder.kind === 'folder') return { entries: listLocal(folder.path), problems: [], areContents: true };
  throw new WpdError('usage', `${folder.path} is not a folder`, { advice: 'For one file, use "wpd put --overwrite".' });
}

async function requireWritable({ device, channel, options }: Job, storages: StorageInfo[]): Promise<void> {
  const locked = storages.find(({ readOnly }) => readOnly);
  if (locked)
    throw new WpdError('access-denied', `${locked.path} is read-only`, { advice: 'Check its write protection.' });
  if (device.readOnly && !options.dryRun) throw readOnlyError();
  const commands = await channel.commands(options);
  if (commands.length > 0 && !commands.includes('WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_AND_DATA'))
    throw new WpdError('unsupported', `${device.info.name} takes no files from a computer`, {
      advice: 'You can copy from it with "wpd get".',
    });
}

export async function uploadInto(job: Job, sources: Sources<LocalEntry>, remote: Target): Promise<void> {
  const { channel, options } = job;
  const paths = new Paths(channel, options);
  const typed = await paths.follow(remote);
  const restore = typed.found.kind === 'device' && typed.missing.length === 0 && (await planRestore(job, sources));
  if (restore) {
    await requireWritable(job, restore.storages);
    const top = { ...typed, saysFolder: true, notFound: () => paths.notFound(typed) };
    return placeAndRun(job, new RestoreRoute(job, restore.storages), restore.sources, top);
  }
  const trail = typed.found.kind === 'device' ? await paths.destination(remote) : typed;
  const { found, missing } =
    isContainer(trail.found) || trail.missing.length > 0
      ? trail
      : { found: await paths.byId(trail.found.parentId), missing: [trail.found.name] };
  const storage = await storageOf(channel, paths, found, options);
  if (!storage)
    throw new WpdError('unsupported', `${trail.found.path} cannot hold files`, {
      advice: 'Name a folder in a storage.',
    });
  await requireWritable(job, [storage]);
  if (missing.includes('..')) throw await paths.notFound(trail);
  await placeAndRun(job, new UploadRoute(job, storage, found), sources, {
    found,
    missing,
    saysFolder: saysFolder(remote),
    notFound: () => paths.notFound(trail),
  });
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
  const job = new Job(device, { ...options, delete: false, move: false, thumbnail: false });
  return job.run(async () => uploadInto(job, await gatherSources(listOf(sources), localSources), remote));
}
