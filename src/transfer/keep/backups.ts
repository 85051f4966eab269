// Keeps a file before a job replaces or deletes it. If it cannot be kept, it stays where it is.
import { linkSync, lstatSync, rmSync } from 'node:fs';
import { join, sep } from 'node:path';
import type { ObjectInfo } from '../../operations/objects/description';
import { attempt } from '../../helpers/attempt';
import { dayText } from '../../helpers/text';
import { copyDurably } from '../../host/file-contents';
import { localFileError } from '../../host/file-errors';
import { childPath, flushToDisk, makeDurableFolders, renameUnderFreeName } from '../../host/files';
import { WpdError } from '../../protocol/errors';
import type { Job } from '../job/job';
import { FolderGuard } from '../../files/local/folder-guard';
import { localTrail, realLocalPath } from '../../files/local/entries';
import { localNameRules, numberedName, safeName } from '../../files/names/safe-names';
import { expireKeptFiles } from './expiry';
import { requireOffDevice } from '../../files/proof/independent-copy';
import { requireProvenWhole, saveFromDevice } from './save-from-device';

let drafts: number = 0;

/** An earlier backup may have put a file where this one needs a folder. */
function folderIn(parent: string, name: string): string {
  for (let number = 1; ; number++) {
    const path = childPath(parent, numberedName(name, number));
    if (lstatSync(path, { throwIfNoEntry: false })?.isDirectory() === false) continue;
    makeDurableFolders(path);
    return path;
  }
}

export class Backups {
  /** The real path of --backup-dir. */
  readonly chosenFolder: string | undefined;
  readonly #job: Job;
  readonly #top: string;
  readonly #ownFolder: string;
  /** Of --backup-dir, or until that is made, of the folder that will hold it. */
  #guard: FolderGuard | undefined;

  /** A file is kept under its path below `top`, which is a folder of the destination. */
  constructor(job: Job, top: string) {
    const { backup, backupDir } = job.options;
    if (backup === false && backupDir !== undefined)
      throw new WpdError('usage', '--no-backup cannot go with --backup-dir', { advice: 'Leave out one of them.' });
    this.chosenFolder = backupDir === undefined ? undefined : realLocalPath(backupDir);
    if (this.chosenFolder) {
      requireOffDevice(job, this.chosenFolder);
      this.#guard = new FolderGuard(localTrail(this.chosenFolder).found.path);
    }
    this.#job = job;
    this.#top = top;
    this.#ownFolder = join(job.device.home, 'kept', 'v1');
  }

  /** Gives where it is kept, if this job keeps such files. */
  async keepLocal(path: string, fate: 'replaced' | 'deleted'): Promise<string | undefined> {
    const byDefault = fate === 'replaced' && this.#job.options.backup;
    const root = this.chosenFolder ?? (byDefault ? join(this.#ownFolder, dayText(new Date())) : undefined);
    if (root === undefined) return undefined;
    if (!this.chosenFolder && !this.#job.summary.keptIn) attempt(() => expireKeptFiles(this.#ownFolder));
    return this.#keep(root, path, path, async (draft) => {
      try {
        linkSync(path, draft);
      } catch {
        await copyDurably(path, draft);
      }
    });
  }

  /** `copy` is a local file that is known to have the object's contents. */
  async keepFromDevice(object: ObjectInfo, copy?: string): Promise<string | undefined> {
    if (this.chosenFolder === undefined || object.kind !== 'file') return undefined;
    return this.#keep(this.chosenFolder, object.path, copy ?? object.path, async (draft) => {
      if (copy) await copyDurably(copy, draft);
      else await requireProvenWhole(this.#job, object, await saveFromDevice(this.#job, object, draft));
    });
  }

  async #keep(root: string, original: string, place: string, write: (draft: string) => Promise<void>): Promise<string> {
    let draft: string | undefined;
    try {
      this.#guard?.requirePresent();
      makeDurableFolders(root);
      if (this.#guard && !this.#guard.written) this.#guard = new FolderGuard(root);
      const rules = localNameRules(root);
      const names = place.slice(this.#top.length).split(sep === '/' ? '/' : /[/\\]/);
      const safeNames = names.filter(Boolean).map((name) => safeName(name, rules));
      const name = safeNames.pop() ?? '';
      const folder = safeNames.reduce(folderIn, root);
      draft = childPath(folder, `.wpd-backup-${process.pid}-${Date.now()}-${++drafts}`);
      await write(draft);
      const kept = renameUnderFreeName(draft, folder, (number) => numberedName(name, number));
      flushToDisk(folder, 'folder');
      this.#job.summary.keptIn = root;
      if (this.#guard) this.#guard.written = childPath(folder, kept);
      return childPath(folder, kept);
    } catch (error) {
      attempt(() => draft && rmSync(draft));
      throw localFileError(error, `Cannot keep ${original} in ${root}, so it was left as it is`);
    }
  }
}
