// The guards on `sync --delete`.
import type { Entry } from '../../../files/tree';
import { phrase } from '../../../helpers/phrases';
import { count } from '../../../helpers/text';
import { throwIfAborted, WpdError } from '../../../protocol/errors';
import type { Job } from '../../job/job';
import type { Sides } from '../sides';
import type { Plan } from '../steps';

/** Why nothing may be deleted, if so. */
export function objectionToDeleting({ summary, options }: Job, { extras, sourceFiles }: Plan): WpdError | undefined {
  const refuse = (reason: string, advice: string): WpdError =>
    new WpdError('failed', `Nothing was deleted: ${reason}`, { advice });
  if (extras.length === 0) return undefined;
  if (summary.failed.length > 0) return refuse('there were errors', 'Mend them and run it again.');
  if (sourceFiles === 0)
    return refuse('the source holds no files', 'If you mean to empty the destination, delete its contents yourself.');
  if (extras.length <= (options.maxDelete ?? Infinity)) return undefined;
  return refuse(
    `${count(extras.length, 'item')} would go, and the limit is ${options.maxDelete}`,
    phrase('previewDeletions'),
  );
}

export async function deleteExtras<T extends Entry>(
  { job, to, backups }: Pick<Sides<Entry, T>, 'job' | 'to' | 'backups'>,
  plan: Plan<Entry, T>,
): Promise<void> {
  const objection = objectionToDeleting(job, plan);
  if (objection) return job.fail(plan.folders.findLast((folder) => !folder.source)?.path ?? '', objection);
  for (const extra of plan.extras) {
    throwIfAborted(job.options.signal);
    job.report('deleting', extra.path);
    try {
      const kept = job.options.dryRun ? undefined : await backups.keep(to, extra, 'deleted');
      if (!job.options.dryRun) await to.remove(extra);
      job.summary.deleted.push({ path: extra.path, ...(kept && { kept }) });
    } catch (error) {
      return job.fail(extra.path, error);
    }
  }
}
