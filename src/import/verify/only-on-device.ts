// Finds the pictures and videos on a device of which no unchanged copy exists.
import type { Device } from '../../api/device';
import { count } from '../../helpers/text';
import { ROOT } from '../../operations/objects/description';
import { explain, throwIfAborted, unlessRefused } from '../../protocol/errors';
import { KnownFiles } from '../contents/known-files';
import { ImportHistory, serialOf } from '../history';
import type { ImportRecord } from '../record';
import { findMedia } from '../search/find-media';
import type { Verification } from './folder-check';
import type { VerifyReport } from './report';

/** A file that the record identifies is not read. Any other is compared with the local files of its size. */
export async function findOnlyOnDevice(
  verification: Verification,
  device: Device,
  record: ImportRecord,
  roots: string[],
): Promise<VerifyReport['onlyOnDevice']> {
  const { job } = verification;
  const { signal } = job.options;
  const tree = device.tree({ signal });
  const { shots, leftFolders } = await findMedia(job, tree, { from: [] });
  const objects = shots.flat().map(({ object }) => object);
  const values = (await unlessRefused(device.getProperties(ROOT, { signal }))) ?? {};
  const history = new ImportHistory(serialOf(device.info, values), objects, record);
  const doubtful = objects.filter((object) => !verification.intactCopyOf(history.known(object)?.digest ?? ''));
  const known = new KnownFiles(job, tree, { roots, excluded: [], wanted: doubtful });
  const only: VerifyReport['onlyOnDevice'] = [];
  for (const object of doubtful) {
    const { path, size } = object;
    throwIfAborted(signal);
    job.report('verifying', path);
    try {
      if (!(await known.copyOfOriginal(object))) only.push({ path, size });
    } catch (error) {
      job.fail(path, explain(error, `Cannot read ${path}`));
    }
  }
  const [fullest] = leftFolders;
  if (fullest)
    job.warn(
      `Did not check the pictures in ${count(leftFolders.length, 'folder')} that an import leaves, such as ${fullest.path}`,
    );
  return only;
}
