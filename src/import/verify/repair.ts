// Restores a damaged file from a copy that matches the record. The damaged file is kept.
import { dirname } from 'node:path';
import { LocalEntry } from '../../files/local/entries';
import { LocalSource } from '../../files/local/local-source';
import { LocalTree } from '../../files/local/local-tree';
import { childPath } from '../../host/files';
import { WpdError } from '../../protocol/errors';
import { Job } from '../../transfer/job/job';
import { Backups } from '../../transfer/keep/backups';
import { digestOfFile } from '../contents/digest';

/** It is hidden, so that neither an import nor a later check takes its files for pictures of the library. */
const DAMAGED_FOLDER = '.wpd-damaged';

interface Repair {
  /** The library or backup that holds the damaged file. */
  root: string;
  /** It has the size and time with which it was found to be damaged. */
  damaged: LocalEntry;
  intactCopy: string;
  digest: string;
}

/** Returns where the damaged file is kept. */
export async function repairFile(
  { root, damaged, intactCopy, digest }: Repair,
  signal: AbortSignal | undefined,
): Promise<string | undefined> {
  const tree = new LocalTree(root, { signal });
  const backups = new Backups(new Job({ backupDir: childPath(root, DAMAGED_FOLDER) }), [], root);
  // By now the new file equals the copy. Hours may have passed since that was checked, so it is checked again.
  const keep = async (old: LocalEntry): Promise<string | undefined> => {
    if ((await digestOfFile(intactCopy, { signal })) === digest) return backups.keep(tree, old, 'replaced');
    throw new WpdError('failed', `${intactCopy} no longer matches the record`, { advice: 'Verify the library again.' });
  };
  const slot = { folder: new LocalEntry('', dirname(damaged.path), 'folder'), name: damaged.name, existing: damaged };
  return (await tree.put(new LocalSource(intactCopy), slot, { verify: true, durable: true, keep })).kept;
}
