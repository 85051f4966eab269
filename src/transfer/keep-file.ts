import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { DeviceTree } from '../files/device/device-tree';
import { attempt } from '../helpers/attempt';
import { dayText } from '../helpers/text';
import { haveSameBytes } from '../host/file-contents';
import type { ObjectInfo } from '../operations/objects/description';
import { Backups, ownFolderIn } from './keep/backups';

/** Keeps a device's file among today's in the data folder, and gives where. An `earlier` copy serves if it is the same. */
export async function keepInDataFolder(
  tree: DeviceTree,
  file: ObjectInfo,
  earlier?: string,
): Promise<string | undefined> {
  const backupDir = join(ownFolderIn(tree.state.home), dayText(new Date()));
  const kept = await new Backups({ options: { backupDir }, summary: {} }, [tree], '').keep(tree, file, 'replaced');
  // One that the user has cleared away may have given its name to the new copy.
  if (!kept || !earlier || kept === earlier) return kept;
  if (!(await haveSameBytes(kept, earlier, tree.signal).catch(() => false))) return kept;
  attempt(() => rmSync(kept));
  return earlier;
}
