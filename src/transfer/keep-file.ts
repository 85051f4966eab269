import { join } from 'node:path';
import type { DeviceTree } from '../files/device/device-tree';
import { dayText } from '../helpers/text';
import type { ObjectInfo } from '../operations/objects/description';
import { Backups, ownFolderIn } from './keep/backups';

/** Keeps a device's file among today's in the data folder, and gives where. An `earlier` copy serves if it is the same. */
export function keepInDataFolder(tree: DeviceTree, file: ObjectInfo, earlier?: string): Promise<string | undefined> {
  const backupDir = join(ownFolderIn(tree.state.home), dayText(new Date()));
  return new Backups({ options: { backupDir }, summary: {}, earlierCopy: earlier }, [tree], '').keep(
    tree,
    file,
    'replaced',
  );
}
