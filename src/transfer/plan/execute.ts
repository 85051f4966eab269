// Carries out a plan, or in a dry run reports it.
import { confirmDeletion } from '../../api/changes/options';
import { FolderGuard } from '../../files/local/folder-guard';
import { proveCopy } from '../../files/proof/prove-copy';
import type { Entry } from '../../files/tree';
import { addToGroup } from '../../helpers/group-by';
import { formatSize } from '../../helpers/text';
import { explain, throwIfAborted, WpdError } from '../../protocol/errors';
import type { Copied } from '../job/summary';
import { deleteExtras, objectionToDeleting } from './deletions';
import type { Sides } from './sides';
import type { FileStep, FolderStep, Plan } from './steps';

/** At its peak: an old file goes only when the new one is whole. */
function spaceNeeded(folders: FolderStep<Entry, Entry>[]): number {
  let used = 0;
  let peak = 0;
  for (const folder of folders) {
    for (const leftover of folder.leftovers) used -= leftover.size ?? 0;
    for (const { source, existing, leftovers } of folder.files.filter(({ same }) => !same)) {
      for (const leftover of leftovers) used -= leftover.size ?? 0;
      peak = Math.max(peak, (used += source.size ?? 0));
      used -= existing?.size ?? 0;
    }
  }
  return peak;
}

/** `free` is null where it is unknown. */
export function requireSpace(needed: number, free: number | null): void {
  if (free === null || needed <= 0 || needed <= free) return;
  throw new WpdError(
    'full',
    `There is not enough free space: ${formatSize(needed)} is needed, and ${formatSize(free)} is free`,
  );
}

export class Executor<S extends Entry, T extends Entry> {
  readonly #sides: Sides<S, T>;
  readonly #base: T;
  /** For a move, which must stop deleting if the destination's disk is unmounted. */
  readonly #guard: FolderGuard | undefined;

  constructor(sides: Sides<S, T>, base: T) {
    this.#sides = sides;
    this.#base = base;
    this.#guard = sides.job.options.move ? new FolderGuard(base.path) : undefined;
  }

  async run(plan: Plan<S, T>): Promise<void> {
    const { job, to } = this.#sides;
    const byDisk = new Map<unknown, FolderStep<S, T>[]>();
    for (const folder of plan.folders) addToGroup(byDisk, (await to.features.diskOf(folder.path)).id, folder);
    for (const folders of byDisk.values())
      requireSpace(spaceNeeded(folders), (await to.features.diskOf(folders[0]?.path ?? '')).free);
    const extras = plan.extras.map(({ path }) => path);
    if (!objectionToDeleting(job, plan)) await confirmDeletion(extras, job.options);

    const made: FolderStep<S, T>[] = [];
    for (const folder of plan.folders) {
      if (job.options.dryRun) for (const file of folder.files) await this.#runFile(file);
      else if (await this.#runFolder(folder)) made.push(folder);
    }
    // Each new file changes its folder's time, so these come last.
    for (const { source, target } of made)
      if (target && source?.modified) await to.features.setFolderTime(target, source.modified);
    job.report('copying', '');
    await deleteExtras(this.#sides, plan);
  }

  /** Gives whether it made the folder. */
  async #runFolder(folder: FolderStep<S, T>): Promise<boolean> {
    const { job, to, sameness } = this.#sides;
    const isNew = !folder.target && folder.needed;
    try {
      if (isNew && folder.parent?.target)
        folder.target = await to.makeFolder(folder.parent.target, folder.name, { durable: job.options.move });
    } catch (error) {
      job.fail(folder.source?.path ?? folder.path, error);
    }
    if (!folder.target) {
      for (const { source } of folder.files)
        job.fail(source.path, new WpdError('failed', `Cannot copy ${source.path}: ${folder.path} could not be made`));
      return false;
    }
    await to.features.clearLeftovers(folder.leftovers, this.#keep);
    for (const [index, file] of folder.files.entries())
      await this.#runFile(file, folder.target, folder.files[index + 1]?.source);
    await sameness.endFolder();
    return isNew;
  }

  /** There is no `folder` in a dry run. */
  async #runFile(file: FileStep<S, T>, folder?: T, next?: S): Promise<void> {
    const { job } = this.#sides;
    const { source } = file;
    const { signal, move } = job.options;
    throwIfAborted(signal);
    try {
      const copy = await job.counting({ path: source.path, size: file.same ? 0 : source.size }, (onBytes) =>
        file.same ? Promise.resolve(file.existing) : this.#copy(file, folder, next, onBytes),
      );
      if (!move) return;
      const kept = folder && copy && (await this.#removeOriginal(file, copy));
      job.summary.deleted.push({ path: source.path, ...(kept && { kept }) });
    } catch (error) {
      job.fail(source.path, explain(error, `Cannot ${move ? 'move' : 'copy'} ${source.path}`));
    }
  }

  async #copy(
    file: FileStep<S, T>,
    folder: T | undefined,
    next: S | undefined,
    onBytes: (done: number) => void,
  ): Promise<T | undefined> {
    const { job, from, to, sameness } = this.#sides;
    const { source, name, existing, leftovers } = file;
    const verify = job.options.verify || job.options.move;
    const copied: Copied = { path: source.path, to: file.path, size: source.size };
    if (existing) copied.replaced = true;
    if (file.renamed) copied.renamed = true;
    const options = { verify, durable: job.options.move, keep: this.#keep, onBytes, onVerify: job.reportVerifying };
    // To verify, the device must go back to this file first.
    const stored =
      folder &&
      (await to.put(from.read(source, verify ? undefined : next), { folder, name, existing, leftovers }, options));
    if (stored) {
      const { entry, resumedFrom, sha256, kept } = stored;
      Object.assign(copied, { to: entry.path, size: entry.size }, 'id' in entry && { id: entry.id });
      Object.assign(copied, resumedFrom && { resumedFrom }, sha256 && { sha256 }, kept && { kept });
      sameness.noteCopy(source, stored);
      if ('id' in source) job.warnIfEmptyVideo(source.path, entry.size);
    }
    job.summary.copied.push(copied);
    job.summary.bytes += copied.size ?? 0;
    return stored?.entry;
  }

  /** A new copy has been verified and flushed. One from an earlier run has only been judged by its size and time. */
  async #removeOriginal({ source, same, existing }: FileStep<S, T>, file: T): Promise<string | undefined> {
    const { job, from, to, backups } = this.#sides;
    if (same) job.report('verifying', source.path);
    this.#guard?.requirePresent();
    const uncompared = same ? to.read(file) : undefined;
    await proveCopy(from, source, { file, uncompared, isFlushed: !same, root: this.#base.path, isNew: !existing });
    const kept = await backups.keepMoved(source, file.path);
    await from.remove(source);
    return kept;
  }

  readonly #keep = (old: T): Promise<string | undefined> => this.#sides.backups.keep(this.#sides.to, old, 'replaced');
}
