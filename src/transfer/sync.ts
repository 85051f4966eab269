import type { Device } from '../api/device';
import { refuseEmptyPath } from '../operations/objects/expand';
import { Paths } from '../operations/objects/paths';
import { wrongType } from '../helpers/options';
import { WpdError } from '../protocol/errors';
import { contentsOf, downloadInto } from './download';
import { Job } from './job/job';
import type { SyncOptions } from './job/options';
import type { TransferSummary } from './job/summary';
import { namedLocal } from '../files/local/entries';
import { checkApart } from './plan/overlap';
import { localContentsOf, uploadInto } from './upload';

const DEVICE_PREFIX: RegExp = /^device:/i;

export function isDownload(source: string, destination: string): boolean {
  if (DEVICE_PREFIX.test(source) !== DEVICE_PREFIX.test(destination)) return DEVICE_PREFIX.test(source);
  throw new WpdError('usage', 'One side of a sync, and only one, must be on the device', {
    advice: 'Write it as device:PATH, as in: wpd sync device:/DCIM ~/Photos',
  });
}

/** Makes the destination's contents match the source's. The side on the device is written `device:PATH`. */
export async function sync(
  device: Device,
  source: string,
  destination: string,
  options: SyncOptions = {},
): Promise<TransferSummary> {
  const job = new Job(device, {
    ...options,
    backup: options.backup ?? true,
    overwrite: true,
    parents: true,
    move: false,
    thumbnail: false,
  });
  return job.run(async () => {
    if (typeof source !== 'string' || typeof destination !== 'string') throw wrongType('source or destination', 'text');
    const downloads = isDownload(source, destination);
    const remote = (downloads ? source : destination).replace(DEVICE_PREFIX, '');
    if (options.delete) refuseEmptyPath(remote);
    if (downloads) {
      const paths = new Paths(device.channel, options);
      return downloadInto(job, await contentsOf(paths, await paths.resolve(remote)), destination);
    }
    const folder = namedLocal(source);
    checkApart(job, folder.path);
    return uploadInto(job, localContentsOf(folder), remote);
  });
}
