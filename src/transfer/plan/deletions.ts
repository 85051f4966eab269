// The guards on `sync --delete`.
import { count } from '../../helpers/text';
import { throwIfAborted, WpdError } from '../../protocol/errors';
import type { Job } from '../job/job';
import type { Plan } from './planner';
import type { Entry, Route } from './route';

/** Why nothing may be deleted, if so. */
export function objectionToDeleting(
  { summary, options }: Job,
  { extras, sourceFiles }: Plan<Entry, Entry>,
): WpdError | undefined {
  const refuse = (reason: string, advice: string): WpdError =>
    new WpdError('failed', `Nothing was deleted: ${reason}`, { advice });
  if (extras.length === 0) return undefined;
  if (summary.failed.length > 0) return refuse('there were errors', 'Mend them and run it again.');
  if (sourceFiles === 0)
    return refuse('the source holds no files', 'If you mean to empty the destination, delete its contents yourself.');
  if (extras.length <= (options.maxDelete ?? Infinity)) return undefined;
  return refuse(
    `${count(extras.length, 'item')} would go, and the limit is ${options.maxDelete}`,
    'See them with --dry-run and no --max-delete.',
  );
}

export async function deleteExtras<Target extends Entry>(
  job: Job,
  route: Route<Entry, Target>,
  plan: Plan<Entry, Target>,
): Promise<void> {
  const objection = objectionToDeleting(job, plan);
  if (objection) return job.fail(plan.folders.findLast((folder) => !folder.source)?.path ?? '', objection);
  for (const extra of plan.extras) {
    throwIfAborted(job.options.signal);
    job.report('deleting', extra.path);
    try {
      const kept = job.options.dryRun ? undefined : await route.remove(extra);
      job.summary.deleted.push({ path: extra.path, ...(kept && { kept }) });
    } catch (error) {
      return job.fail(extra.path, error);
    }
  }
}
