// Deletes imported files from the device, once their copies are proven.
import { existsSync } from 'node:fs';
import { LocalEntry } from '../../files/local/entries';
import { LocalSource } from '../../files/local/local-source';
import { requireIndependentCopy } from '../../files/proof/independent-copy';
import { proveCopy } from '../../files/proof/prove-copy';
import { commonHash } from '../../files/reading';
import { haveSameBytes } from '../../host/file-contents';
import { localFileError } from '../../host/file-errors';
import { explain, isFatal, WpdError } from '../../protocol/errors';
import { copyToBackups } from '../backup';
import { requireDestinations, type ImportContext } from '../context';
import type { BackedUpFile } from '../stages';

export class Originals {
  /** The number of files that stay on the device because the library no longer has them as they were. */
  unmatched = 0;
  readonly #context: ImportContext;

  constructor(context: ImportContext) {
    this.#context = context;
  }

  async remove(files: BackedUpFile[]): Promise<void> {
    const { job, backups } = this.#context;
    for (const file of files) {
      const { path } = file.object;
      try {
        if (!file.earlier) await this.#remove(file);
        else if (!(await this.#isInLibrary(file))) this.unmatched++;
        else for (const backedUp of await copyToBackups(backups, [file])) await this.#remove(backedUp);
      } catch (error) {
        if (!isFatal(error)) requireDestinations(this.#context);
        job.fail(path, explain(localFileError(error, `Cannot read ${file.reported.to}`), `Cannot move ${path}`));
      }
    }
  }

  /** The record is no proof, since the user may have changed the library's file. */
  async #isInLibrary({ object, reported: { to: path } }: BackedUpFile): Promise<boolean> {
    const { job, tree, library } = this.#context;
    job.report('verifying', object.path);
    if (!path || !existsSync(path)) return false;
    if (job.options.dryRun) return true;
    await requireIndependentCopy(tree, object, { path, root: library.root });
    return (await commonHash(tree.read(object), new LocalSource(path), tree.signal)) !== undefined;
  }

  async #remove({ object, reported: { to = '' }, backups: inBackups, isNew }: BackedUpFile): Promise<void> {
    const { job, tree, library, backups } = this.#context;
    if (!job.options.dryRun) {
      const copies = [to, ...inBackups];
      for (const [index, folder] of [library, ...backups.map((backup) => backup.folder)].entries()) {
        const path = copies[index];
        if (!path || (index > 0 && !(await haveSameBytes(to, path, job.options.signal))))
          throw new WpdError('local', 'It was kept on the device: its backup differs from it');
        folder.flushFoldersAbove(path);
        await proveCopy(tree, object, {
          file: new LocalEntry(object.name, path, 'file'),
          root: folder.root,
          others: copies.slice(0, index),
          isNew: index === 0 && isNew,
        });
      }
      requireDestinations(this.#context);
      await tree.remove(object);
    }
    job.summary.deleted.push({ path: object.path });
  }
}
