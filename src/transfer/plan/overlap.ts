import { isWithin } from '../../host/files';
import { WpdError } from '../../protocol/errors';
import type { Job } from '../job/job';

/** On a `folder:` device, deleting on one side would delete on the other if the two overlap. */
export function checkApart({ device, options }: Job, localPath: string): void {
  const { hostFolder } = device.connection;
  if (hostFolder === undefined || !(options.delete || options.move)) return;
  if (!isWithin(hostFolder, localPath) && !(options.delete && isWithin(localPath, hostFolder))) return;
  throw new WpdError('usage', `${localPath} overlaps the device's own folder, ${hostFolder}`, {
    advice: 'Choose a local folder apart from it.',
  });
}
