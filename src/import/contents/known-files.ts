// Finds a device's file among those that the user has already, whatever their names and folders.
import { existsSync, lstatSync } from 'node:fs';
import { basename, dirname, sep } from 'node:path';
import type { DeviceTree } from '../../files/device/device-tree';
import type { LocalEntry } from '../../files/local/entries';
import { LocalSource } from '../../files/local/local-source';
import { requireOffDevice } from '../../files/proof/independent-copy';
import { commonHash } from '../../files/reading';
import { attempt } from '../../helpers/attempt';
import { haveSameBytes } from '../../host/file-contents';
import { childPath, isWithin } from '../../host/files';
import type { ObjectInfo } from '../../operations/objects/description';
import { hasKind, toWpdError } from '../../protocol/errors';
import type { Job } from '../../transfer/job/job';
import { splitMediaName } from '../shots';
import type { Staged } from '../staging';
import { ContentIndex } from './content-index';
import { contentsOfFile, contentsOnDevice, type Contents } from './contents';
import { walkFiles } from './walk-files';

export interface LocalCopy {
  path: string;
  /** The library, or the known folder, that holds it. */
  root: string;
}

/** Returns its path below its root, with slashes. */
export function pathBelowRoot({ path, root }: LocalCopy): string {
  return path.slice(root.length).split(sep).filter(Boolean).join('/');
}

interface Scope {
  /** The real paths of the folders to search, the library first. */
  roots: string[];
  /** A file that only a backup has is still missing from the library, even if that backup lies inside it. */
  excluded: string[];
  /** The files that may be asked for. Only local files of their sizes are kept in memory. */
  wanted: ObjectInfo[];
}

/** What a dry run goes by, since it reads no file. */
function likenessOf({ name, size, modified }: ObjectInfo | LocalEntry): string[] {
  return [`${size}/${name}`, ...(modified ? [`${size}@${modified.getTime()}`] : [])];
}

export class KnownFiles {
  readonly #job: Job;
  readonly #tree: DeviceTree;
  readonly #scope: Scope;
  readonly #byLikeness: Map<string, string> = new Map();
  /** The sizes that the index holds, or `all`. The folders are not listed before the first question. */
  #sizes: Set<number | null> | 'all' | undefined;
  #index: ContentIndex = new ContentIndex();

  constructor(job: Job, tree: DeviceTree, scope: Scope) {
    this.#job = job;
    this.#tree = tree;
    this.#scope = scope;
  }

  /** Finds a file with the contents that were just fetched. A dry run has fetched nothing, and guesses. */
  async copyOfFetched(object: ObjectInfo, staged: Staged | undefined): Promise<LocalCopy | undefined> {
    if (!staged) return this.#guess(object);
    const { part, digest } = staged;
    const contents = contentsOfFile(part.path, part.size, this.#job.options.signal, digest);
    return this.#find(contents, (path) => this.#haveSameBytes(part.path, path));
  }

  /** Reads the file from the device, and finds one with its contents. A dry run guesses. */
  async copyOfOriginal(object: ObjectInfo): Promise<LocalCopy | undefined> {
    if (this.#job.options.dryRun) return this.#guess(object);
    const { signal } = this.#job.options;
    const source = this.#tree.read(object);
    const isSame = async (path: string): Promise<boolean> =>
      existsSync(path) && (await commonHash(source, new LocalSource(path), signal)) !== undefined;
    return this.#find(await contentsOnDevice(source, signal), isSame);
  }

  /** Many sidecars have the same contents, so one counts only beside a copy of its picture, and under that copy's name. */
  async copyOfSidecar(
    { name, size }: ObjectInfo,
    staged: Staged | undefined,
    pictures: LocalCopy[],
  ): Promise<LocalCopy | undefined> {
    for (const picture of pictures) {
      for (const each of [splitMediaName(basename(picture.path))[0] + splitMediaName(name)[1], name]) {
        const path = childPath(dirname(picture.path), each);
        const stats = basename(each) === each ? attempt(() => lstatSync(path)) : undefined;
        if (!stats?.isFile()) continue;
        if (staged ? await this.#haveSameBytes(staged.part.path, path) : stats.size === size)
          return { ...picture, path };
      }
    }
    return undefined;
  }

  /** A file that cannot be read is no copy. */
  #haveSameBytes(fetched: string, path: string): Promise<boolean> {
    return haveSameBytes(fetched, path, this.#job.options.signal).catch((error: unknown) => {
      if (hasKind(error, 'cancelled')) throw error;
      return false;
    });
  }

  async #find(contents: Contents, isSame: (path: string) => Promise<boolean>): Promise<LocalCopy | undefined> {
    // An empty file is equal to every other empty file.
    if (contents.size === 0) return undefined;
    await this.#list(contents.size);
    for (const path of await this.#index.candidates(contents, this.#job.options.signal)) {
      const copy = this.#asCopy(path);
      if (copy && (await isSame(path))) return copy;
    }
    return undefined;
  }

  async #guess(object: ObjectInfo): Promise<LocalCopy | undefined> {
    if (!object.size) return undefined;
    await this.#list(object.size);
    const path = likenessOf(object).flatMap((key) => this.#byLikeness.get(key) ?? [])[0];
    return path === undefined ? undefined : this.#asCopy(path);
  }

  /** The device may be mounted inside the library, and its own file is no copy. */
  #asCopy(path: string): LocalCopy | undefined {
    const root = this.#scope.roots.find((each) => isWithin(each, path));
    const isOffDevice = attempt(() => (requireOffDevice(this.#tree, path), true));
    return root && isOffDevice ? { path, root } : undefined;
  }

  async #list(size: number): Promise<void> {
    if (this.#sizes === 'all' || this.#sizes?.has(size)) return;
    const job = this.#job;
    const { roots, excluded, wanted } = this.#scope;
    const listed = new Set(wanted.map((object) => object.size));
    // A device may list a wrong size, or none. The folders are then listed once more, for all sizes.
    const sizes = (this.#sizes = listed.has(size) ? listed : 'all');
    const index = (this.#index = new ContentIndex());
    const onFile = (file: LocalEntry): void => {
      if (sizes !== 'all' && !sizes.has(file.size)) return;
      if (job.options.dryRun) for (const key of likenessOf(file)) this.#byLikeness.set(key, file.path);
      else index.add(file.path, file.size);
    };
    let firstProblem: unknown;
    const onProblem = (_: string, error: unknown): void => void (firstProblem ??= error);
    for (const root of roots.filter((each) => existsSync(each))) {
      job.report(job.progress.phase, root);
      await walkFiles(root, { signal: job.options.signal, excluded: [...excluded, ...roots], onFile, onProblem });
    }
    if (firstProblem) job.warn(`${toWpdError(firstProblem).message}; pictures that are only there count as new`);
  }
}
