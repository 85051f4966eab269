// One file from the device: into a part file, which is renamed when whole.
import { rmSync } from 'node:fs';
import type { ObjectInfo } from '../../operations/objects/description';
import { attempt } from '../../helpers/attempt';
import { localFileError, locally } from '../../host/file-errors';
import { flushToDisk } from '../../host/files';
import { shortHash } from '../../stored/short-hash';
import type { Job } from '../job/job';
import type { Copied } from '../job/summary';
import type { Backups } from '../keep/backups';
import type { LocalEntry } from '../../files/local/entries';
import type { FileStep } from '../plan/route';
import { matchOf, needsLedger } from '../plan/sameness';
import { fetchPart, fingerprintOf } from '../../files/local/fetch-part';
import { PartFile } from '../../files/local/part-file';

/** Gives where the old file is kept, if it is. */
async function replace(backups: Backups, part: PartFile, old: LocalEntry): Promise<string | undefined> {
  const kept = await backups.keepLocal(old.path, 'replaced');
  try {
    old.requireUnchanged();
    part.publish(old.path, true);
    return kept;
  } catch (error) {
    attempt(() => kept && rmSync(kept));
    throw error;
  }
}

export async function downloadFile(
  job: Job,
  backups: Backups,
  { source: object, name, path, existing, next }: FileStep<ObjectInfo, LocalEntry>,
  folder: string,
  leftover: LocalEntry | undefined,
  onBytes: (done: number) => void,
): Promise<Partial<Copied>> {
  const { move = false } = job.options;
  const action = `Cannot write ${path}`;
  const part = locally(action, () => new PartFile(folder, shortHash(name), fingerprintOf(job, object), leftover));
  if (existing) part.inherit(path);
  const copied = await fetchPart(job, object, part, onBytes, next).catch((error: unknown) => {
    throw localFileError(error, action);
  });
  try {
    // Unflushed, a power cut could leave neither the old file nor the new.
    const modified = part.finish(object.modified, move || existing !== undefined);
    const kept = existing ? await replace(backups, part, existing) : part.publish(path, false);
    if (move) flushToDisk(folder, 'folder');
    const match = matchOf(object, { size: part.size, modified });
    if (needsLedger(object, match)) job.ledger.add(object.path, path, match);
    return kept ? { ...copied, kept } : copied;
  } catch (error) {
    part.discard();
    throw localFileError(error, action);
  }
}
