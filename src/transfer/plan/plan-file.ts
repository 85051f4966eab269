// What becomes of one file of the source.
import { unfinishedFor } from '../../files/names/temporary-names';
import type { Entry } from '../../files/tree';
import { phrase } from '../../helpers/phrases';
import { WpdError } from '../../protocol/errors';
import type { Job } from '../job/job';
import type { Skipped } from '../job/summary';
import type { Verdict } from './sameness';
import type { Sides } from './sides';
import type { FileStep } from './steps';

export function inTheWay(
  path: string,
  what: string,
  advice: string = 'Move it away, or choose another destination.',
): WpdError {
  return new WpdError('exists', `${path} ${what}`, { advice });
}

function reasonToSkip({ options }: Job, source: Entry, existing: Entry | undefined): Skipped['reason'] | undefined {
  if (source.kind === 'link') return 'symlink';
  if (source.kind !== 'file') return 'not-a-file';
  if (unfinishedFor(source.name) && (existing || !source.standsFor)) return 'unfinished';
  return existing && options.ignoreExisting ? 'exists' : undefined;
}

function reasonToLeave<Source extends Entry, Target extends Entry>(
  { job: { options }, sourceDevice }: Sides<Source, Target>,
  source: Source,
  existing: Target,
): Skipped['reason'] | undefined {
  if (options.update && !(source.modified && existing.modified && source.modified >= existing.modified)) return 'newer';
  const mayBeCutShort = sourceDevice?.rescueOf(source.path) !== undefined && (source.size ?? 0) < (existing.size ?? 0);
  return mayBeCutShort ? 'unfinished' : undefined;
}

export type Decision = 'copy' | 'same' | 'skip';

/** Gives a promise only if it has to read the files: most of a large job needs no waiting. */
export function decideFile<Source extends Entry, Target extends Entry>(
  sides: Sides<Source, Target>,
  { source, existing }: Pick<FileStep<Source, Target>, 'source' | 'existing'>,
): Decision | Promise<Decision> {
  const { job } = sides;
  const { path } = source;
  const skip = (reason: Skipped['reason']): Decision => {
    job.summary.skipped.push({ path, reason });
    return 'skip';
  };
  const reason = reasonToSkip(job, source, existing);
  if (reason) return skip(reason);
  if (!existing) return 'copy';
  if (existing.kind === 'link') throw inTheWay(existing.path, 'is a symbolic link, which is never followed');
  if (existing.kind !== 'file') throw inTheWay(existing.path, 'is not a file, where the source has one');

  const decide = (verdict: Verdict): Decision => {
    // A run that left a rescue may have been cut just after its upload.
    if (verdict === 'same' && !job.options.dryRun) sides.targetDevice?.dropRescues(existing.path);
    if (verdict !== 'different') {
      job.summary.skipped.push(verdict === 'same' ? { path, reason: 'same' } : { path, reason: 'same', trusted: true });
      return 'same';
    }
    const leave = reasonToLeave(sides, source, existing);
    if (leave) return skip(leave);
    if (job.options.overwrite) return 'copy';
    throw inTheWay(existing.path, 'already exists and is different', phrase('overwrite'));
  };
  const verdict = sides.sameness.check(source, existing);
  return typeof verdict === 'string' ? decide(verdict) : verdict.then(decide);
}
