// Carries out a plan, or in a dry run reports it.
import { confirmDeletion } from '../../api/changes/options';
import { groupBy } from '../../helpers/group-by';
import { formatSize } from '../../helpers/text';
import { explain, throwIfAborted, WpdError } from '../../protocol/errors';
import type { Job } from '../job/job';
import type { Copied } from '../job/summary';
import { deleteExtras, objectionToDeleting } from './deletions';
import type { Plan } from './planner';
import type { Entry, FileStep, FolderStep, Route } from './route';

/** At its peak: an old file goes only when the new one is whole. */
function spaceNeeded(folders: FolderStep<Entry, Entry>[]): number {
  let used = 0;
  let peak = 0;
  for (const { files, leftovers } of folders) {
    for (const leftover of leftovers) used -= leftover.size ?? 0;
    for (const { source, existing } of files.filter(({ same }) => !same)) {
      peak = Math.max(peak, (used += source.size ?? 0));
      used -= existing?.size ?? 0;
    }
  }
  return peak;
}

/** `free` is null where it is unknown. */
export function requireSpace(needed: number, free: number | null): void {
  if (free === null || needed <= free) return;
  throw new WpdError(
    'full',
    `There is not enough free space: ${formatSize(needed)} is needed, and ${formatSize(free)} is free`,
  );
}

async function runFile<Source extends Entry, Target extends Entry>(
  job: Job,
  route: Route<Source, Target>,
  file: FileStep<Source, Target>,
  folder: Target | undefined,
): Promise<void> {
  const { summary, options } = job;
  const { source } = file;
  throwIfAborted(options.signal);
  try {
    await job.counting({ path: source.path, size: file.same ? 0 : source.size }, async (onBytes) => {
      if (file.same) return;
      const copied: Copied = { path: source.path, to: file.path, size: source.size };
      if (file.existing) copied.replaced = true;
      if (file.renamed) copied.renamed = true;
      if (folder) Object.assign(copied, await route.copyFile(file, folder, onBytes));
      summary.copied.push(copied);
      summary.bytes += copied.size ?? 0;
    });
    if (!options.move) return;
    const kept = folder && (await route.removeSource?.(file));
    summary.deleted.push({ path: source.path, ...(kept && { kept }) });
  } catch (error) {
    job.fail(source.path, explain(error, `Cannot ${options.move ? 'move' : 'copy'} ${source.path}`));
  }
}

/** Gives whether it made the folder. */
async function runFolder<Source extends Entry, Target extends Entry>(
  job: Job,
  route: Route<Source, Target>,
  folder: FolderStep<Source, Target>,
): Promise<boolean> {
  const isNew = !folder.target && folder.needed;
  try {
    if (isNew && folder.parent?.target) folder.target = await route.makeFolder(folder.parent.target, folder.name);
  } catch (error) {
    job.fail(folder.source?.path ?? folder.path, error);
  }
  if (!folder.target) {
    for (const { source } of folder.files)
      job.fail(source.path, new WpdError('failed', `Cannot copy ${source.path}: ${folder.path} could not be made`));
    return false;
  }
  await route.beginFolder(folder);
  for (const [index, file] of folder.files.entries()) {
    file.next = folder.files[index + 1]?.source;
    await runFile(job, route, file, folder.target);
  }
  await route.endFolder();
  return isNew;
}

export async function execute<Source extends Entry, Target extends Entry>(
  job: Job,
  route: Route<Source, Target>,
  plan: Plan<Source, Target>,
): Promise<void> {
  for (const [disk, folders] of groupBy(plan.folders, ({ path }) => route.diskOf?.(path) ?? '')) {
    const needed = spaceNeeded(folders);
    if (needed > 0) requireSpace(needed, await route.freeSpace(disk));
  }
  if (!objectionToDeleting(job, plan))
    await confirmDeletion(
      plan.extras.map(({ path }) => path),
      job.options,
    );

  const made: FolderStep<Source, Target>[] = [];
  for (const folder of plan.folders) {
    if (job.options.dryRun) for (const file of folder.files) await runFile(job, route, file, undefined);
    else if (await runFolder(job, route, folder)) made.push(folder);
  }
  // Last, since each new file changes its folder's time.
  for (const { source, target } of made)
    if (target && source?.modified) await route.setFolderTime(target, source.modified);
  job.report('copying', '');
  await deleteExtras(job, route, plan);
}
