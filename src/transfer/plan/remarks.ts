import { confirmDeletion } from '../../api/changes/options';
import { phrase } from '../../helpers/phrases';
import { count } from '../../helpers/text';
import { WpdError } from '../../protocol/errors';
import type { Job } from '../job/job';
import type { Filter } from './choosing/filter';
import type { Plan } from './steps';

/** A mistyped --exclude would let --move delete the very files that it was meant to spare. */
export async function confirmMove(job: Job, filter: Filter, originals: () => string[]): Promise<void> {
  const idle = job.options.move ? filter.idleExcludes() : [];
  for (const pattern of idle) job.warn(phrase('excludeIdleInSource', pattern));
  if (idle.length > 0) await confirmDeletion(originals(), job.options);
}

/** What a plan must not keep quiet about. It comes before the question whether to delete. */
export function remarkOnPlan(job: Job, plan: Plan, filter: Filter): void {
  const { skipped } = job.summary;
  for (const pattern of job.options.delete ? filter.idleExcludes() : [])
    job.warn(phrase('excludeIdleOnBothSides', pattern));
  for (const pattern of filter.idleIncludes()) job.warn(phrase('includeIdle', pattern));

  const trusted = skipped.filter((entry) => entry.trusted).length;
  if (trusted > 0) job.warn(phrase('takenOnTrust', count(trusted, 'file')));

  const links = skipped.filter(({ reason }) => reason === 'symlink');
  if (links[0] && plan.sourceFiles === 0) {
    const advice = phrase('linksNotFollowed');
    job.fail(
      links[0].path,
      new WpdError('local', `Nothing was copied: the source holds only ${count(links.length, 'link')}`, { advice }),
    );
  }
}
