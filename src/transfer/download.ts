import { join } from 'node:path';
import type { Device } from '../api/device';
import { localTrail } from '../files/local/entries';
import { LocalTree } from '../files/local/local-tree';
import { listOf } from '../helpers/group-by';
import { phrase } from '../helpers/phrases';
import { isContainer, type ObjectInfo, type Target } from '../operations/objects/description';
import { expand, refuseEmptyPath } from '../operations/objects/expand';
import { Paths } from '../operations/objects/paths';
import { readOnlyError } from '../protocol/dispatch';
import { WpdError } from '../protocol/errors';
import { Job } from './job/job';
import { NO_SYNC, type DownloadOptions } from './job/options';
import type { TransferSummary } from './job/summary';
import { checkApart } from './plan/deleting/overlap';
import { Sides } from './plan/sides';
import { gatherSources, placeAndRun, type Sources } from './plan/sources-and-destination';

export async function contentsOf(paths: Paths, folder: ObjectInfo): Promise<Sources<ObjectInfo>> {
  if (isContainer(folder)) return { ...(await paths.list(folder)), areContents: true };
  throw new WpdError('usage', `${folder.path} is not a folder`, { advice: phrase('downloadOneFile') });
}

export async function downloadInto(
  job: Job,
  device: Device,
  sources: Sources<ObjectInfo>,
  local: string,
): Promise<void> {
  const { signal, thumbnail } = job.options;
  const from = device.tree({ signal, resource: thumbnail ? 'WPD_RESOURCE_THUMBNAIL' : undefined });
  const { found, missing } = localTrail(local);
  checkApart(job, from, join(found.path, ...missing));
  const sides = new Sides(job, from, new LocalTree(found.path, { signal }), found);
  if (sides.backups.chosenFolder === join(found.path, ...missing))
    throw new WpdError('usage', phrase('backupIsDestination'), { advice: 'Choose a folder of its own.' });
  const absent = join(found.path, missing[0] ?? '');
  await placeAndRun(sides, sources, {
    found,
    missing,
    saysFolder: process.platform === 'win32' ? /[/\\]$/.test(local) : local.endsWith('/'),
    notFound: () =>
      Promise.resolve(
        new WpdError('local', `There is no folder ${absent}`, { advice: 'Create it first, or check the path.' }),
      ),
  });
}

/** Copies files and folders from the device, placed as `cp -r` places them. A source may be a glob. */
export async function download(
  device: Device,
  sources: Target | readonly Target[],
  local: string,
  options: DownloadOptions = {},
): Promise<TransferSummary> {
  const job = new Job({ ...options, ...NO_SYNC, backup: undefined });
  return job.run(async () => {
    if (options.move && options.thumbnail) throw new WpdError('usage', phrase('moveThumbnail'));
    if (options.move && device.readOnly && !options.dryRun) throw readOnlyError();
    const paths = new Paths(device.channel, options);
    const found = await gatherSources(listOf(sources), async (source) => {
      if (options.move) refuseEmptyPath(source);
      const { objects: entries } = await expand(paths, source);
      const [first] = entries;
      const meansContents = first?.kind === 'device' || (typeof source === 'string' && /[/\\]\.$/.test(source));
      if (!meansContents) return { entries: entries.map((entry) => ({ ...entry })), problems: [], areContents: false };
      return gatherSources(entries, (folder) => contentsOf(paths, folder));
    });
    await downloadInto(job, device, found, local);
  });
}
