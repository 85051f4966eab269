// Keeps a file before a job replaces or deletes it. If it cannot be kept, it stays where it is.
import { linkSync, lstatSync, rmSync } from 'node:fs';
import { join, sep } from 'node:path';
import type { DeviceTree } from '../../files/device/device-tree';
import { LocalEntry, localTrail, realLocalPath } from '../../files/local/entries';
import { FolderGuard } from '../../files/local/folder-guard';
import { localNameRules, numberedName, safeName } from '../../files/names/safe-names';
import { requireOffDevice } from '../../files/proof/independent-copy';
import { requireProvenLength } from '../../files/proof/prove-copy';
import { saveToFile } from '../../files/reading';
import type { Entry, FileTree } from '../../files/tree';
import { attempt } from '../../helpers/attempt';
import { phrase } from '../../helpers/phrases';
import { dayText } from '../../helpers/text';
import { copyDurably, haveSameBytes } from '../../host/file-contents';
import { localFileError } from '../../host/file-errors';
import { childPath, flushToDisk, makeDurableFolders, renameUnderFreeName } from '../../host/files';
import { WpdError } from '../../protocol/errors';
import type { Job } from '../job/job';
import { expireKeptFiles } from './expiry';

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

interface KeepingJob {
  options: Pick<Job['options'], 'backup' | 'backupDir'>;
  summary: Pick<Job['summary'], 'keptIn'>;
  /** A file with the same contents as this one is not kept a second time. */
  earlierCopy?: string;
}

export const ownFolderIn = (home: string): string => join(home, 'kept', 'v1');

export class Backups {
  /** The real path of --backup-dir. */
  readonly chosenFolder: string | undefined;
  readonly #job: KeepingJob;
  readonly #top: string;
  readonly #ownFolder: string;
  /** Of --backup-dir, or until that is made, of the folder that will hold it. */
  #guard: FolderGuard | undefined;

  /** A file is kept under its path below `top`, which is a folder of the destination. */
  constructor(job: KeepingJob, devices: DeviceTree[], top: string) {
    const { backup, backupDir } = job.options;
    if (backup === false && backupDir !== undefined)
      throw new WpdError('usage', phrase('backupBothWays'), { advice: 'Leave out one of them.' });
    this.chosenFolder = backupDir === undefined ? undefined : realLocalPath(backupDir);
    if (this.chosenFolder) {
      for (const device of devices) requireOffDevice(device, this.chosenFolder);
      this.#guard = new FolderGuard(localTrail(this.chosenFolder).found.path);
    }
    this.#job = job;
    this.#top = top;
    this.#ownFolder = ownFolderIn(devices[0]?.state.home ?? '');
  }

  /** Gives where it is kept, if this job keeps such files. Unasked, only a local file that a sync replaces is. */
  async keep<E extends Entry>(tree: FileTree<E>, file: E, fate: 'replaced' | 'deleted'): Promise<string | undefined> {
    const { path } = file;
    const isLocal = file instanceof LocalEntry;
    const byDefault = isLocal && fate === 'replaced' && this.#job.options.backup;
    const root = this.chosenFolder ?? (byDefault ? join(this.#ownFolder, dayText(new Date())) : undefined);
    if (root === undefined || file.kind !== 'file') return undefined;
    if (!this.chosenFolder && !this.#job.summary.keptIn) attempt(() => expireKeptFiles(this.#ownFolder));
    return this.#keep(root, path, path, async (draft) => {
      const source = tree.read(file);
      if (!isLocal) return requireProvenLength(file, source, await saveToFile(source, draft, tree.signal));
      try {
        linkSync(path, draft);
      } catch {
        await copyDurably(path, draft);
      }
    });
  }

  /** For an original that a move deletes. `copy` is a local file that is proven to have its contents. */
  async keepMoved({ path }: Entry, copy: string): Promise<string | undefined> {
    return this.chosenFolder && this.#keep(this.chosenFolder, path, copy, (draft) => copyDurably(copy, draft));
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
      const { earlierCopy } = this.#job;
      if (earlierCopy && (await haveSameBytes(draft, earlierCopy, undefined).catch(() => false))) {
        rmSync(draft);
        return earlierCopy;
      }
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
