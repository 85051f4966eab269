// Copies and moves one file or folder, from any tree to any other or within one.
import { fold } from '../helpers/text';
import { DepthGuard } from '../operations/objects/walk';
import { explain, hasKind, quietly, throwIfAborted } from '../protocol/errors';
import { proveCopy } from './proof/prove-copy';
import type { Entry, FileTree, Slot } from './tree';

interface Progress {
  /** Hears how many bytes have been copied, over all files. */
  onBytes?: (done: number) => void;
}

interface CopyOptions extends Progress {
  /** Copies a folder without its contents. */
  shallow?: boolean;
}

interface MoveOptions extends Progress {
  /** Fails as `unsupported` where the move would have to copy. */
  nativeOnly?: boolean;
}

async function removeAll<E extends Entry>(tree: FileTree<E>, entries: E[]): Promise<void> {
  for (const entry of entries) {
    if (entry.kind === 'folder') await removeAll(tree, (await tree.list(entry)).entries);
    await tree.remove(entry);
  }
}

class Copier<S extends Entry, T extends Entry> {
  /** Those whose copies are proven, contents before their folder. */
  originals: S[] = [];
  readonly #from: FileTree<S>;
  readonly #to: FileTree<T>;
  readonly #options: CopyOptions;
  #bytes = 0;

  constructor(from: FileTree<S>, to: FileTree<T>, options: CopyOptions) {
    this.#from = from;
    this.#to = to;
    this.#options = options;
  }

  /** For a copy on whose word something will be deleted. If any of it fails or is not proven, all of it goes again. */
  async copyWithProof(source: S, slot: Slot<T>): Promise<void> {
    const create = async (name: string, existing?: T): Promise<T> => {
      let top: T | undefined;
      [this.originals, this.#bytes] = [[], 0];
      try {
        await this.#copy(
          source,
          { folder: slot.folder, name, existing },
          new DepthGuard(),
          0,
          (made) => (top ??= made),
        );
        return top as T;
      } catch (error) {
        if (top && !existing) await quietly(this.#undo(slot.folder, name));
        throw error;
      }
    };
    const { features } = this.#to;
    await (features.replaceWith ? features.replaceWith(slot, create) : create(slot.name, slot.existing));
  }

  copy(source: S, slot: Slot<T>): Promise<void> {
    return this.#copy(source, slot, new DepthGuard(), 0, undefined);
  }

  async #undo(folder: T, name: string): Promise<void> {
    // A copy that was cancelled must be taken away too.
    const tree = this.#to.features.withoutSignal?.() ?? this.#to;
    const { entries } = await tree.list(folder);
    await removeAll(
      tree,
      entries.filter((entry) => entry.name === name),
    );
  }

  /** With `onMade`, each file is proven. */
  async #copy(source: S, slot: Slot<T>, guard: DepthGuard, depth: number, onMade?: (made: T) => void): Promise<void> {
    const [from, to] = [this.#from, this.#to];
    throwIfAborted(from.signal);
    if (source.kind === 'folder') {
      guard.enter(source, depth);
      const { entries, problems } = this.#options.shallow ? { entries: [], problems: [] } : await from.list(source);
      const folder = await to.makeFolder(slot.folder, slot.name, { durable: onMade !== undefined });
      onMade?.(folder);
      for (const inner of entries)
        await this.#copy(inner, { folder, name: inner.name, leftovers: [] }, guard, depth + 1, onMade);
      if (problems[0]) throw problems[0].error;
    } else
      await this.#copyFile(source, slot, onMade).catch((error: unknown) => {
        throw explain(error, `Cannot copy ${source.path}`);
      });
    if (onMade) this.originals.push(source);
  }

  async #copyFile(source: S, slot: Slot<T>, onMade?: (made: T) => void): Promise<void> {
    const [from, to] = [this.#from, this.#to];
    const staysInTree = Object.is(from, to) && slot.name === source.name;
    if (!onMade && staysInTree && (await to.features.copyWithin?.(source as Entry as T, slot.folder))) return;
    const onBytes = (done: number): void => this.#options.onBytes?.(this.#bytes + done);
    const proves = onMade !== undefined;
    const { entry } = await to.put(from.read(source), slot, {
      verify: proves,
      durable: proves,
      exactVersion: true,
      onBytes,
    });
    this.#bytes += entry.size ?? 0;
    onMade?.(entry);
    if (proves) await proveCopy(from, source, { file: entry, isNew: !slot.existing, isFlushed: true });
  }
}

/** What has the slot's name goes only once the copy is proven. */
export function copy<S extends Entry, T extends Entry>(
  from: FileTree<S>,
  source: S,
  to: FileTree<T>,
  slot: Slot<T>,
  options: CopyOptions = {},
): Promise<void> {
  const copier = new Copier(from, to, options);
  return slot.existing ? copier.copyWithProof(source, slot) : copier.copy(source, slot);
}

/** Renames where the tree can. Elsewhere it copies, proves the copy, and only then deletes. */
export async function move<S extends Entry, T extends Entry>(
  from: FileTree<S>,
  source: S,
  to: FileTree<T>,
  slot: Slot<T>,
  { nativeOnly, onBytes }: MoveOptions = {},
): Promise<void> {
  try {
    if (Object.is(from, to)) return await to.rename(source as Entry as T, slot);
  } catch (error) {
    // On most storages, a copy whose name differs only in case would be the file itself.
    const onlyRespells = fold(to.features.pathIn(slot.folder.path, slot.name)) === fold(source.path);
    if (!hasKind(error, 'unsupported') || nativeOnly || onlyRespells) throw error;
  }
  await from.features.requireDeleting?.().catch((error: unknown) => {
    throw explain(error, `Cannot move ${source.path}`);
  });
  const copier = new Copier(from, to, { onBytes });
  await copier.copyWithProof(source, slot);
  for (const original of copier.originals) await from.remove(original);
}
