// --move: the original goes only on proof.
import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { ObjectInfo } from '../../operations/objects/description';
import { locally } from '../../host/file-errors';
import { flushToDisk } from '../../host/files';
import { WpdError } from '../../protocol/errors';
import { commonHash } from '../job/compare-contents';
import type { Job } from '../job/job';
import { requireIndependentCopy, type Copy } from '../../files/proof/independent-copy';
import { requireProvenWhole } from '../keep/save-from-device';

/** For a copy that an earlier run made, which has only been judged by its size and time. */
export async function proveEarlierCopy(job: Job, original: ObjectInfo, copy: string): Promise<void> {
  job.report('verifying', original.path);
  if (!(await commonHash(job, original, copy))) {
    throw new WpdError('exists', `${copy} has its size and time, but other contents`, {
      advice: 'Choose another destination.',
    });
  }
  flushCopy(copy);
}

export function flushCopy(copy: string): void {
  locally(`Cannot flush ${copy}`, () => {
    flushToDisk(copy, 'file');
    flushToDisk(dirname(copy), 'folder');
  });
}

/** `copy` has been compared with the original, and flushed. */
export async function requireSafeCopy(job: Job, original: ObjectInfo, copy: Copy): Promise<void> {
  await requireIndependentCopy(job, original, copy);
  const { size } = locally(`Cannot read ${copy.path}`, () => statSync(copy.path));
  await requireProvenWhole(job, original, size);
}
