import type { DeviceTree } from '../../../files/device/device-tree';
import { isInDeviceFolder, requireOffDevice } from '../../../files/proof/independent-copy';
import { fold } from '../../../helpers/text';
import { isWithinByAnyMount, mountsFor } from '../../../host/mounts';
import { joinPath } from '../../../operations/objects/description';
import type { Trail } from '../../../operations/objects/paths';
import { WpdError } from '../../../protocol/errors';
import type { Job } from '../../job/job';

/** Deleting on one side would delete on the other if the two overlap. */
export function checkApart({ options }: Job, device: DeviceTree, localPath: string): void {
  if (!options.delete && !options.move) return;
  const { hostFolder } = device.state;
  const holdsDevice = options.delete && hostFolder && isWithinByAnyMount(mountsFor(device), localPath, hostFolder);
  if (holdsDevice || isInDeviceFolder(device, localPath))
    throw new WpdError('usage', `${localPath} overlaps the device's own folder, ${hostFolder}`, {
      advice: 'Choose a local folder apart from it.',
    });
  if (options.move) requireOffDevice(device, localPath);
}

/** A sync between two devices that are one would copy into its own source, or delete from it. */
export function checkDevicesApart(from: DeviceTree, source: string, to: DeviceTree, { found, missing }: Trail): void {
  const [one, other] = [from.state, to.state];
  const destination = missing.reduce(joinPath, found.path);
  const holds = (outer: string, inner: string): boolean =>
    fold(joinPath(inner, '')).startsWith(fold(joinPath(outer, '')));
  const holdsFolder = (outer?: string, inner?: string): boolean =>
    outer !== undefined && inner !== undefined && isWithinByAnyMount(mountsFor(from), outer, inner);
  const overlaps =
    one.info.id === other.info.id
      ? holds(source, destination) || holds(destination, source)
      : holdsFolder(one.hostFolder, other.hostFolder) || holdsFolder(other.hostFolder, one.hostFolder);
  if (overlaps)
    throw new WpdError('usage', `${source} and ${destination} overlap, since the two devices share their files`, {
      advice: 'Choose two devices, or two folders of which neither holds the other.',
    });
}
