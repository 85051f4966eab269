import type { ObjectInfo } from '../operations/objects/description';
import { explain } from '../protocol/errors';
import type { ImportContext } from './context';
import { hasReliableTime } from './history';
import type { Imported } from './record';

/** Records files without copying them. One whose time could be another picture's too is read, for its digest. */
export async function markImported(
  { job, history, record, staging }: ImportContext,
  objects: ObjectInfo[],
): Promise<void> {
  const entries: Imported[] = [];
  try {
    for (const object of objects) {
      try {
        const staged = hasReliableTime(object)
          ? undefined
          : await job.counting(object, async (onBytes) => staging?.fetch(object, onBytes));
        staged?.part.discard();
        const entry = history.newEntry(object, { digest: staged?.digest });
        if (entry) entries.push(entry);
        job.summary.skipped.push({ path: object.path, reason: 'marked' });
      } catch (error) {
        job.fail(object.path, explain(error, `Cannot mark ${object.path}`));
      }
    }
  } finally {
    if (!job.options.dryRun) record.append(entries);
  }
}
