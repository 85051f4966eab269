import { listLocal, type LocalEntry } from '../../files/local/entries';
import { isSystemLitter } from '../../files/local/folder-guard';
import { unfinishedFor } from '../../files/names/temporary-names';
import { yieldToEventLoop } from '../../helpers/timing';
import { throwIfAborted } from '../../protocol/errors';

/** The bins and thumbnail caches of network drives. */
const NAS_FOLDER: RegExp = /^(#recycle|#snapshot|@Recycle|@eaDir)$/;

interface Walk {
  signal: AbortSignal | undefined;
  /** `folder` is the path below the root, with a slash after each name. */
  onFile(file: LocalEntry, folder: string): void;
  /** Called for a folder that cannot be listed, and for a file on which `onFile` throws. */
  onProblem(path: string, error: unknown): void;
  /** The real paths of folders to leave out. */
  excluded?: readonly string[];
  /** Tells by its path below the root whether a hidden file or folder counts all the same. */
  takesHidden?(path: string): boolean;
}

/** Visits the files below a folder. It follows no link, and leaves out what is hidden, since a bin is no safe home for a photo. */
export async function walkFiles(root: string, walk: Walk, folder: string = ''): Promise<void> {
  await yieldToEventLoop();
  throwIfAborted(walk.signal);
  let entries: LocalEntry[] = [];
  try {
    entries = listLocal(root);
  } catch (error) {
    walk.onProblem(root, error);
  }
  for (const entry of entries) {
    const { name, path, kind } = entry;
    if ((isSystemLitter(name) || NAS_FOLDER.test(name)) && !walk.takesHidden?.(folder + name)) continue;
    // A later transfer clears these away.
    if (unfinishedFor(name)) continue;
    if (kind === 'folder' && !walk.excluded?.includes(path)) await walkFiles(path, walk, `${folder}${name}/`);
    try {
      if (kind === 'file') walk.onFile(entry, folder);
    } catch (error) {
      walk.onProblem(path, error);
    }
  }
}
