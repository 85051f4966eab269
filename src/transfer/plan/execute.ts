// Carries out a plan, or in a dry run reports it.
import { confirmDeletion } from '../../api/changes/options';
import { FolderGuard } from '../../files/local/folder-guard';
import { proveCopy } from '../../files/proof/prove-copy';
import { withData } from '../../files/reading';
import type { Entry } from '../../files/tree';
import { explain, throwIfAborted, WpdError } from '../../protocol/errors';
import type { Copied } from '../job/summary';
import { deleteExtras, objectionToDeleting } from './deleting/deletions';
import { RefusedNames } from './refused-names';
import type { Sides } from './sides';
import { requireSpaceFor } from './space';
import type { FileStep, FolderStep, Plan } from './steps';

export class Executor<S extends Entry, T extends Entry> {
  readonly #sides: Sides<S, T>;
  readonly #base: T;
  /** For a move, which must stop deleting if the destination's disk is unmounted. */
  readonly #guard: FolderGuard | undefined;
  readonly #refusedNames: RefusedNames = new RefusedNames();

  constructor(sides: Sides<S, T>, base: T) {
    this.#sides = sides;
    this.#base = base;
    this.#guard = sides.job.options.move ? new FolderGuard(base.path) : undefined;
  }

  async run(plan: Plan<S, T>): Promise<void> {
    const { job, to, hooks } = this.#sides;
    await requireSpaceFor(plan, to.features);
    const extras = plan.extras.map(({ path }) => path);
    if (!objectionToDeleting(job, plan)) await confirmDeletion(extras, job.options);

    const made: FolderStep<S, T>[] = [];
    for (const folder of plan.folders) {
      if (job.options.dryRun) for (const file of folder.files) await this.#runFile(file, folder);
      else if (await this.#runFolder(folder)) made.push(folder);
    }
    await hooks?.finish((folder, file) => this.#runFile(file, folder));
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
      job.fail(folder.source?.path ?? folder.path, this.#refusedNames.ofFolder(error, folder));
    }
    if (!folder.target) {
      for (const { source } of this.#refusedNames.explains(folder) ? [] : folder.files)
        job.fail(source.path, new WpdError('failed', `Cannot copy ${source.path}: ${folder.path} could not be made`));
      return false;
    }
    await to.features.clearLeftovers(folder.leftovers, this.#keep);
    for (const [index, file] of folder.files.entries())
      await this.#runFile(file, folder, folder.files[index + 1]?.source);
    await sameness.endFolder();
    return isNew;
  }

  async #runFile(file: FileStep<S, T>, step: FolderStep<S, T>, next?: S): Promise<void> {
    const { job } = this.#sides;
    const { source } = file;
    const { signal, move, dryRun } = job.options;
    const folder = dryRun ? undefined : step.target;
    throwIfAborted(signal);
    try {
      const copy = await job.counting({ path: source.path, size: file.same ? 0 : source.size }, (onBytes) =>
        file.same ? Promise.resolve(file.existing) : this.#copy(file, folder, next, onBytes),
      );
      if (!move) return;
      const kept = folder && copy && (await this.#removeOriginal(file, copy));
      job.summary.deleted.push({ path: source.path, ...(kept && { kept }) });
    } catch (error) {
      const explained = explain(error, `Cannot ${move ? 'move' : 'copy'} ${source.path}`);
      job.fail(source.path, this.#refusedNames.ofFile(explained, file.name, step));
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
    if (source.conversion) copied.converted = true;
    const options = { verify, durable: job.options.move, keep: this.#keep, onBytes, onVerify: job.reportVerifying };
    // To verify, the device must go back to this file first.
    const stored =
      folder &&
      (await withData(from, [source, verify ? undefined : next], (data) =>
        to.put(data, { folder, name, existing, leftovers }, options),
      ));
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
