import { isWithinByAnyMount } from '../../host/mounts';
import { WpdError } from '../../protocol/errors';
import type { Job } from '../job/job';
import { isInDeviceFolder, requireOffDevice } from '../../files/proof/independent-copy';

/** Deleting on one side would delete on the other if the two overlap. */
export function checkApart(job: Job, localPath: string): void {
  const { device, options } = job;
  if (!options.delete && !options.move) return;
  const { hostFolder } = device.connection;
  const holdsDevice = options.delete && hostFolder && isWithinByAnyMount(job.mounts, localPath, hostFolder);
  if (holdsDevice || isInDeviceFolder(job, localPath))
    throw new WpdError('usage', `${localPath} overlaps the device's own folder, ${hostFolder}`, {
      advice: 'Choose a local folder apart from it.',
    });
  if (options.move) requireOffDevice(job, localPath);
}
