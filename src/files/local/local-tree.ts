// The folders of this computer.
import { lutimesSync, mkdirSync, renameSync, rmdirSync, rmSync, unlinkSync } from 'node:fs';
import { attempt } from '../../helpers/attempt';
import { BufferRing } from '../../host/file-buffer';
import { errnoOf, localFileError, locally } from '../../host/file-errors';
import { childPath, flushToDisk, renameIfFree, toFileTime } from '../../host/files';
import { retryWhileLocked } from '../../host/held-files';
import type { Listing } from '../../operations/objects/listing';
import type { Cancellable } from '../../protocol/driver';
import { WpdError } from '../../protocol/errors';
import { shortHash } from '../../stored/short-hash';
import { localNameRules, safeName, type NameRules } from '../names/safe-names';
import type { Disk, Features, FileTree, Keep, PutOptions, Slot, Source, Stored } from '../tree';
import { freeSpaceIn, listLocal, LocalEntry } from './entries';
import { fetchPart } from './fetch-part';
import { LocalSource, warmUp } from './local-source';
import { canResume, isAbandoned, PartFile } from './part-file';

function clearLeftovers(leftovers: readonly LocalEntry[]): Promise<void> {
  for (const { path } of leftovers.filter(isAbandoned)) attempt(() => rmSync(path));
  return Promise.resolve();
}

/** Gives where the old file is kept, if it is. */
async function replace(old: LocalEntry, part: PartFile, keep?: Keep<LocalEntry>): Promise<string | undefined> {
  const kept = await keep?.(old);
  try {
    old.requireUnchanged();
    part.publish(old.path, true);
    return kept;
  } catch (error) {
    attempt(() => kept && rmSync(kept));
    throw error;
  }
}

export class LocalTree implements FileTree<LocalEntry> {
  readonly features: Features<LocalEntry>;
  readonly signal: AbortSignal | undefined;
  readonly #buffers: BufferRing = new BufferRing();
  #warming: NodeJS.Immediate | undefined;

  /** `base` is a folder that exists, on the disk that is written to. */
  constructor(base: string, { signal }: Cancellable) {
    // A tree that is only read need not look at its disk.
    let known: NameRules | undefined;
    const rules = (): NameRules => (known ??= localNameRules(base));
    let disk: Disk | undefined;
    this.signal = signal;
    this.features = {
      safeName: (name) => safeName(name, rules()),
      pathIn: childPath,
      diskOf: () => Promise.resolve((disk ??= { id: '', free: freeSpaceIn(base), ignoresCase: rules().foldsCase })),
      setFolderTime: ({ path }, time) =>
        Promise.resolve(attempt(() => lutimesSync(path, new Date(), toFileTime(time)))),
      clearLeftovers,
    };
  }

  list(folder: LocalEntry): Promise<Listing<LocalEntry>> {
    return Promise.resolve({ entries: listLocal(folder.path), problems: [] });
  }

  read(file: LocalEntry, next?: LocalEntry): Source {
    // A device that answers at once gives the event loop no turn, and by then that file has been sent.
    clearImmediate(this.#warming);
    this.#warming = next && setImmediate(warmUp, next);
    return new LocalSource(file);
  }

  /** The data goes into a hidden part file, which gets its name when it is whole. */
  async put(source: Source, slot: Slot<LocalEntry>, options: PutOptions<LocalEntry> = {}): Promise<Stored<LocalEntry>> {
    const { folder, name, existing, leftovers = [] } = slot;
    const path = existing?.path ?? childPath(folder.path, name);
    const resumed = leftovers.find((leftover) => canResume(leftover, source.fingerprint));
    if (leftovers.length > 0) await clearLeftovers(leftovers.filter((leftover) => leftover !== resumed));
    let whole: PartFile | undefined;
    try {
      const part = new PartFile(folder.path, shortHash(name), source.fingerprint, resumed);
      if (existing) part.inherit(path);
      const { verify, onBytes, onVerify, durable = false } = options;
      const fetching = { verify, onBytes, onVerify, signal: this.signal, buffers: this.#buffers };
      const { sha256, resumedFrom } = await fetchPart(source, part, fetching);
      whole = part;
      // Unflushed, a power cut could leave neither the old file nor the new.
      const modified = part.finish(source.modified, durable || existing !== undefined);
      const kept = existing ? await replace(existing, part, options.keep) : void part.publish(path, false);
      if (durable) flushToDisk(folder.path, 'folder');
      const entry = new LocalEntry(name, path, 'file', { size: part.size, modified });
      return { entry, sent: source, sha256, resumedFrom, kept };
    } catch (error) {
      whole?.discard();
      throw localFileError(error, `Cannot write ${path}`);
    }
  }

  makeFolder(parent: LocalEntry, name: string, { durable }: PutOptions<LocalEntry> = {}): Promise<LocalEntry> {
    const path = childPath(parent.path, name);
    locally(`Cannot create ${path}`, () => {
      mkdirSync(path);
      if (durable) flushToDisk(parent.path, 'folder');
    });
    return Promise.resolve(new LocalEntry(name, path, 'folder'));
  }

  rename({ path }: LocalEntry, { folder, name, existing }: Slot<LocalEntry>): Promise<void> {
    try {
      existing?.requireUnchanged();
      if (existing) retryWhileLocked(() => renameSync(path, existing.path));
      else renameIfFree(path, childPath(folder.path, name));
      return Promise.resolve();
    } catch (error) {
      if (errnoOf(error) === 'EXDEV') throw new WpdError('unsupported', `${folder.path} is on another disk`);
      throw localFileError(error, `Cannot move ${path}`);
    }
  }

  remove(entry: LocalEntry): Promise<void> {
    const { path, kind } = entry;
    entry.requireUnchanged();
    locally(`Cannot delete ${path}`, () => retryWhileLocked(() => (kind === 'folder' ? rmdirSync : unlinkSync)(path)));
    return Promise.resolve();
  }
}
