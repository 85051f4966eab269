// Deletes a shot from the device once the copies of all its files are proven. A shot goes whole or not at all.
import { lstatSync } from 'node:fs';
import { LocalEntry } from '../../files/local/entries';
import { LocalSource } from '../../files/local/local-source';
import { requireIndependentCopy } from '../../files/proof/independent-copy';
import { proveCopy } from '../../files/proof/prove-copy';
import { requireDeletable } from '../../files/proof/require-deletable';
import { commonHash } from '../../files/reading';
import { attempt } from '../../helpers/attempt';
import { haveSameBytes } from '../../host/file-contents';
import { localFileError } from '../../host/file-errors';
import type { ObjectInfo } from '../../operations/objects/description';
import { isExactSize } from '../../operations/streams/lengths';
import { explain, isFatal, throwIfAborted, WpdError } from '../../protocol/errors';
import type { LocalCopy } from '../contents/known-files';
import { requireDestinations, type ImportContext } from '../context';
import { copyToBackups } from '../library/backup';
import { flushFoldersAbove } from '../library/library';
import type { KeptOnDevice } from '../options';
import type { BackedUpFile, StoredShot } from '../stages';

/** A file whose `copy` has been compared with the original. */
type ComparedFile = BackedUpFile & { readonly copy: LocalCopy };

export class Originals {
  readonly #context: ImportContext;
  /** The file that an error would be about. */
  #current: BackedUpFile | undefined;

  constructor(context: ImportContext) {
    this.#context = context;
  }

  /** `isJustFetched` says that the files which this run has fetched were compared a moment ago. Returns what was deleted. */
  async remove({ files, isWhole }: StoredShot, isJustFetched: boolean): Promise<BackedUpFile[]> {
    const { job } = this.#context;
    const deleted: BackedUpFile[] = [];
    const lacking: BackedUpFile[] = [];
    let failed: ObjectInfo | undefined;
    try {
      const compared = isWhole ? await this.#compare(files, isJustFetched, lacking) : [];
      if (compared.length === files.length) {
        const backedUp = await this.#backUp(compared);
        if (!job.options.dryRun) for (const file of backedUp) await this.#prove(file, files.length > 1);
        throwIfAborted(job.options.signal);
        // The picture goes last. If the cable is pulled, the next run then still finds the rest of the shot.
        for (const file of backedUp.toReversed()) deleted.push(await this.#delete(file));
      }
    } catch (error) {
      if (!isFatal(error)) requireDestinations(this.#context);
      const { object, copy } = this.#current as BackedUpFile;
      failed = object;
      job.fail(object.path, explain(localFileError(error, `Cannot read ${copy?.path}`), `Cannot move ${object.path}`));
    }
    const gone = [failed, ...deleted.map(({ object }) => object)];
    for (const file of files.filter(({ object }) => !gone.includes(object)))
      this.#noteKept(file, lacking.includes(file) ? 'no-copy' : 'rest-of-shot');
    return deleted;
  }

  #noteKept({ object: { path } }: BackedUpFile, reason: KeptOnDevice['reason']): void {
    (this.#context.summary.keptOnDevice ??= []).push({ path, reason });
  }

  /** Returns the files that have a copy, and adds the others to `lacking`. */
  async #compare(
    files: readonly BackedUpFile[],
    isJustFetched: boolean,
    lacking: BackedUpFile[],
  ): Promise<ComparedFile[]> {
    const { job, summary } = this.#context;
    const compared: ComparedFile[] = [];
    for (const file of files) {
      this.#current = file;
      const isSettled = !file.earlier && (isJustFetched || job.options.dryRun);
      const copy = isSettled ? file.copy : await this.#findCopy(file);
      if (!file.staged && copy && !job.options.dryRun && summary.compared !== undefined) summary.compared++;
      if (copy) compared.push({ ...file, copy, isNew: file.isNew && copy === file.copy });
      else lacking.push(file);
    }
    return compared;
  }

  /** The record is no proof, since the user may have edited, moved or deleted the library's file. */
  async #findCopy({ object, copy, isNew }: BackedUpFile): Promise<LocalCopy | undefined> {
    const { job, tree, known } = this.#context;
    job.report('verifying', object.path);
    const stats = copy && attempt(() => lstatSync(copy.path));
    if (copy && stats && job.options.dryRun) {
      if (!isExactSize(object.size) || stats.size === object.size) return copy;
    } else if (copy && stats) {
      await requireIndependentCopy(tree, object, { ...copy, isNew });
      if (await commonHash(tree.read(object), new LocalSource(copy.path), tree.signal)) return copy;
    }
    return known.copyOfOriginal(object);
  }

  /** A backup's older copies were checked only by size and time, so they are compared now, and written if need be. */
  async #backUp(files: ComparedFile[]): Promise<ComparedFile[]> {
    const { backups } = this.#context;
    const pending = files.filter((file) => file.backups.length < backups.length);
    const done = pending.length > 0 ? await copyToBackups(backups, pending) : [];
    return files.map((file) => done[pending.indexOf(file)] ?? file);
  }

  async #prove(file: ComparedFile, hasCompanions: boolean): Promise<void> {
    const { job, tree, backups } = this.#context;
    const { object, copy, isNew } = (this.#current = file);
    const copies = [copy, ...backups.map(({ folder: { root } }, index) => ({ root, path: file.backups[index] ?? '' }))];
    for (const [index, { path, root }] of copies.entries()) {
      if (index > 0 && !(await haveSameBytes(copy.path, path, job.options.signal)))
        throw new WpdError('local', 'It was kept on the device: its backup differs from it');
      flushFoldersAbove(path, root);
      await proveCopy(tree, object, {
        file: new LocalEntry(object.name, path, 'file'),
        root,
        others: copies.slice(0, index).map((other) => other.path),
        isNew: index === 0 && isNew,
      });
    }
    if (hasCompanions) await requireDeletable(tree, object);
  }

  async #delete(file: ComparedFile): Promise<BackedUpFile> {
    const { job, tree, summary } = this.#context;
    const { object, size } = (this.#current = file);
    if (!job.options.dryRun) {
      job.report('deleting', object.path);
      requireDestinations(this.#context);
      await tree.remove(object);
    }
    summary.deleted.push({ path: object.path });
    summary.freed = (summary.freed ?? 0) + (size ?? 0);
    return file;
  }
}
