import { Device } from '../api/device';
import type { DeviceTree } from '../files/device/device-tree';
import { namedLocal } from '../files/local/entries';
import { wrongType } from '../helpers/options';
import { phrase } from '../helpers/phrases';
import { ROOT, type ObjectInfo } from '../operations/objects/description';
import { refuseEmptyPath } from '../operations/objects/expand';
import { findByName } from '../operations/objects/find-by-name';
import { Paths } from '../operations/objects/paths';
import { WpdError } from '../protocol/errors';
import { contentsOf, downloadInto } from './download';
import { Job } from './job/job';
import type { SyncOptions } from './job/options';
import type { TransferSummary } from './job/summary';
import { checkApart, checkDevicesApart } from './plan/deleting/overlap';
import { localContentsOf, uploadInto, uploadLocal, uploadToStorages } from './upload';

const DEVICE_PREFIX: RegExp = /^device:/i;

export function directionOf(source: string, destination: string, hasSecondDevice: boolean): 'down' | 'up' | 'across' {
  const [from, to] = [DEVICE_PREFIX.test(source), DEVICE_PREFIX.test(destination)];
  if (from !== to) return from ? 'down' : 'up';
  if (from && hasSecondDevice) return 'across';
  throw new WpdError('usage', 'One side of a sync, and only one, must be on the device', {
    advice: phrase('markDeviceSide'),
  });
}

/** A whole device goes to another storage by storage. Two that have one each need not call it the same. */
async function syncWholeDevices(job: Job, from: DeviceTree, sources: ObjectInfo[], target: Device): Promise<void> {
  const { signal } = job.options;
  const { entries: storages } = await new Paths(target.channel, { signal }).list(ROOT);
  const [lone] = sources;
  if (lone && sources.length === 1 && storages.length === 1)
    return uploadInto(job, from, { ...(await from.list(lone)), areContents: true }, target, '/');
  const misfit = sources.find(({ name }) => findByName(storages, name).length !== 1);
  if (misfit)
    throw new WpdError('usage', `Nothing was changed: ${target.info.name} has no storage called "${misfit.name}"`, {
      advice: `Sync one storage at a time. It has: ${storages.map(({ path }) => path).join(', ')}.`,
    });
  const used = (await target.storages({ signal })).filter(({ name }) => findByName(sources, name).length > 0);
  return uploadToStorages(job, from, { entries: sources, problems: [], areContents: true }, target, used);
}

async function syncAcross(
  job: Job,
  device: Device,
  source: string,
  target: Device,
  destination: string,
): Promise<void> {
  const { signal } = job.options;
  const from = device.tree({ signal });
  const paths = new Paths(device.channel, { signal });
  const folder = await paths.resolve(source);
  const sources = await contentsOf(paths, folder);
  const trail = await new Paths(target.channel, { signal }).follow(destination);
  checkDevicesApart(from, folder.path, target.tree({ signal }), trail);
  if (folder.kind !== 'device' || trail.found.kind !== 'device' || trail.missing.length > 0)
    return uploadInto(job, from, sources, target, destination);
  return syncWholeDevices(job, from, job.accept(sources), target);
}

/**
 * Makes the destination's contents match the source's. A side on a device is written `device:PATH`. If both are, the
 * source is on `device` and the destination on `options.to`.
 */
export async function sync(
  device: Device,
  source: string,
  destination: string,
  options: SyncOptions = {},
): Promise<TransferSummary> {
  const backup = options.backup ?? true;
  const job = new Job({ ...options, backup, overwrite: true, parents: true, move: false, thumbnail: false });
  const { deleteExcluded, playlist, convert, filesFrom } = job.options;
  if (deleteExcluded) job.options.delete = true;
  if (playlist) job.options.safeNames = true;
  return job.run(async () => {
    if (typeof source !== 'string' || typeof destination !== 'string') throw wrongType('source or destination', 'text');
    const target = options.to instanceof Device ? options.to : undefined;
    const direction = directionOf(source, destination, target !== undefined);
    const [from, to] = [source, destination].map((side) => side.replace(DEVICE_PREFIX, '')) as [string, string];
    if (direction !== 'up' && (playlist ?? convert?.length))
      throw new WpdError('usage', phrase('onlyToDevice'), { advice: 'Write the destination alone as device:PATH.' });
    if (playlist && filesFrom !== undefined)
      throw new WpdError('usage', phrase('playlistAndList'), { advice: 'Leave out one of them.' });
    if (job.options.delete)
      for (const side of { down: [from], up: [to], across: [from, to] }[direction]) refuseEmptyPath(side);
    if (target && direction === 'across') return syncAcross(job, device, from, target, to);
    if (target)
      throw new WpdError('usage', 'A sync to a second device needs both sides on a device', {
        advice: 'Write both as device:PATH.',
      });
    if (direction === 'down') {
      const paths = new Paths(device.channel, options);
      return downloadInto(job, device, await contentsOf(paths, await paths.resolve(from)), destination);
    }
    const folder = namedLocal(source);
    checkApart(job, device.tree(job.options), folder.path);
    return uploadLocal(job, localContentsOf(folder), device, to, source);
  });
}
