// The library, or a backup of it. It never overwrites a file, and notices when a name already holds the same contents.
import { existsSync, lstatSync, readdirSync, rmSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { localTrail } from '../files/local/entries';
import { FolderGuard } from '../files/local/folder-guard';
import { cutTo, localNameRules, type NameRules } from '../files/names/safe-names';
import { LONGEST_NAME_BYTES } from '../files/names/temporary-names';
import { attempt } from '../helpers/attempt';
import { addToGroup } from '../helpers/group-by';
import { fold } from '../helpers/text';
import { copyDurably, haveSameBytes } from '../host/file-contents';
import { errnoOf, localFileError, locally } from '../host/file-errors';
import {
  childPath,
  flushToDisk,
  isWithin,
  makeDurableFolders,
  makeFolders,
  renameFileWithoutReplacing,
} from '../host/files';
import { isRunning } from '../host/processes';
import { WpdError } from '../protocol/errors';
import { splitMediaName } from './shots';

const TEMPORARY_COPY: RegExp = /^\.wpd1-copy-(\d+)-\d+$/;
let temporaryCopies: number = 0;

/** A file that is about to be added to the folder. */
export interface IncomingFile {
  /** Its folders below the library, then its name. */
  names: string[];
  size: number | null;
  /** The local file that holds its data. A dry run has none, and compares only sizes. */
  data?: string;
  /** Many shots have sidecars with the same contents, so these say nothing of which shot it is. */
  isSidecar: boolean;
}

/** The path that an incoming file gets. */
export interface Target {
  folders: string[];
  name: string;
  path: string;
  /** Whether that path holds the file's contents already. */
  isThere: boolean;
}

/** Adds the suffix before the extensions, as in `IMG_1-2.CR2.xmp`. */
function withNumber(name: string, number: number): string {
  if (number === 1) return name;
  const [stem, extensions] = splitMediaName(name);
  const ending = `-${number}${extensions}`;
  return cutTo(stem, Math.max(0, LONGEST_NAME_BYTES - Buffer.byteLength(ending))) + ending;
}

export class Library {
  /** Its real path. The folder may not exist yet. */
  readonly root: string;
  readonly rules: NameRules;
  /** The root, or else the nearest folder above it that exists. */
  readonly base: string;
  /** For each folder that was listed, the suffixes that are in use, by the name without its suffix. */
  readonly #taken: Map<string, Map<string, number[]>> = new Map();
  readonly #madeFolders: Set<string> = new Set();
  #guard: FolderGuard;

  constructor(path: string) {
    const { found, missing } = localTrail(path);
    this.base = found.path;
    this.root = missing.reduce(childPath, found.path);
    this.#guard = new FolderGuard(found.path);
    this.rules = localNameRules(found.path);
    if (missing[0] !== undefined && lstatSync(childPath(found.path, missing[0]), { throwIfNoEntry: false }))
      throw new WpdError('local', `${childPath(found.path, missing[0])} is not a folder`, { advice: 'Name a folder.' });
  }

  make(): void {
    this.requirePresent();
    locally(`Cannot create ${this.root}`, () => makeDurableFolders(this.root));
    this.#guard = new FolderGuard(this.root);
  }

  /** `to` is a path below the root, with slashes, as the record has it. */
  pathOf(to: string): string {
    return childPath(this.root, to.replaceAll('/', sep));
  }

  /** Throws if its disk has gone since the job began. */
  requirePresent(): void {
    this.#guard.requirePresent();
  }

  /** Chooses one suffix for all the files, with which each name is free or holds that file. `preferred` is tried first. */
  async chooseTargets(
    files: IncomingFile[],
    preferred: number | undefined,
    signal: AbortSignal | undefined,
  ): Promise<{ number: number; targets: Target[] }> {
    const surveys: { incoming: IncomingFile; taken: number[]; same: number[] }[] = [];
    for (const incoming of files) {
      const taken = this.#numbersOf(incoming.names);
      const same: number[] = [];
      for (const number of taken) if (await this.#holds(incoming, number, signal)) same.push(number);
      surveys.push({ incoming, taken, same });
    }
    const fits = (number: number): boolean =>
      surveys.every(({ taken, same }) => same.includes(number) || !taken.includes(number));
    const hints = [preferred ?? [], ...surveys.map(({ incoming, same }) => (incoming.isSidecar ? [] : same))].flat();
    let number = hints.find(fits) ?? 1;
    while (!fits(number)) number++;
    const targets = surveys.map(({ incoming, same }) => {
      // A picture is not filed twice, even where the rest of its shot cannot join it.
      const own = same.includes(number) || incoming.isSidecar ? number : (same[0] ?? number);
      return { ...this.#targetOf(incoming.names, own), isThere: same.includes(own) };
    });
    return { number, targets };
  }

  /** Renames `data` to the target, or makes a flushed copy there. Returns false if the name has been taken meanwhile. */
  async put(target: Target, data: string, how: 'move' | 'copy'): Promise<boolean> {
    this.requirePresent();
    const folder = this.#makeFolders(target.folders);
    let temporary: string | undefined;
    try {
      if (how === 'copy')
        await copyDurably(data, (temporary = childPath(folder, `.wpd1-copy-${process.pid}-${++temporaryCopies}`)));
      renameFileWithoutReplacing(temporary ?? data, target.path);
      this.#guard.written = target.path;
      this.reserve(target);
      return true;
    } catch (error) {
      if (temporary) attempt(() => rmSync(temporary ?? ''));
      // A year's folder may be another disk.
      if (errnoOf(error) === 'EXDEV' && how === 'move') return this.put(target, data, 'copy');
      if (errnoOf(error) !== 'EEXIST') throw localFileError(error, `Cannot write ${target.path}`);
      this.reserve(target);
      return false;
    }
  }

  reserve({ folders, name }: Target): void {
    this.#note(this.#takenIn(folders), name);
  }

  /** Makes the folders that lead to a file survive a power cut. */
  flushFoldersAbove(path: string): void {
    for (let folder = dirname(path); isWithin(this.root, folder) && folder !== this.root; folder = dirname(folder))
      locally(`Cannot flush ${folder}`, () => flushToDisk(dirname(folder), 'folder'));
  }

  #targetOf(names: string[], number: number): Omit<Target, 'isThere'> {
    const [folders, name] = [names.slice(0, -1), withNumber(names.at(-1) ?? '', number)];
    return { folders, name, path: [...folders, name].reduce(childPath, this.root) };
  }

  async #holds({ names, size, data }: IncomingFile, number: number, signal: AbortSignal | undefined): Promise<boolean> {
    const { path } = this.#targetOf(names, number);
    try {
      const stats = lstatSync(path, { throwIfNoEntry: false });
      return stats?.isFile() === true && stats.size === size && (!data || (await haveSameBytes(data, path, signal)));
    } catch (error) {
      throw localFileError(error, `Cannot compare it with ${path}`);
    }
  }

  #numbersOf(names: string[]): number[] {
    const taken = this.#takenIn(names.slice(0, -1));
    const name = names.at(-1) ?? '';
    const numbers = [...(taken.get(this.#keyOf(name)) ?? [])];
    // A name that had to be cut to take its number is listed under the cut one.
    for (let number = 2; taken.get(this.#keyOf(withNumber(name, number)))?.includes(1); number++)
      if (!numbers.includes(number)) numbers.push(number);
    return numbers.sort((a, b) => a - b);
  }

  #takenIn(folders: string[]): Map<string, number[]> {
    const folder = folders.reduce(childPath, this.root);
    let taken = this.#taken.get(folder);
    if (taken) return taken;
    this.#checkFolders(folders);
    taken = new Map();
    for (const name of existsSync(folder) ? locally(`Cannot list ${folder}`, () => readdirSync(folder)) : [])
      this.#note(taken, name);
    this.#taken.set(folder, taken);
    return taken;
  }

  #note(taken: Map<string, number[]>, name: string): void {
    addToGroup(taken, this.#keyOf(name), 1);
    const [stem, extensions] = splitMediaName(name);
    const [, bare, number] = /^(.*)-([2-9]|[1-9]\d{1,5})$/s.exec(stem) ?? [];
    if (number) addToGroup(taken, this.#keyOf(bare + extensions), Number(number));
  }

  #keyOf(name: string): string {
    return this.rules.foldsCase ? fold(name) : name;
  }

  #checkFolders(folders: string[]): void {
    let path = this.root;
    for (const name of folders) {
      const stats = attempt(() => lstatSync((path = childPath(path, name))));
      if (!stats || stats.isDirectory()) continue;
      const what = stats.isSymbolicLink() ? 'a symbolic link, which is never followed' : 'not a folder';
      throw new WpdError('exists', `${path} is ${what}`, { advice: 'Move it away, or choose another --layout.' });
    }
  }

  /** The first visit also clears away the copies that killed runs had begun. */
  #makeFolders(folders: string[]): string {
    const folder = folders.reduce(childPath, this.root);
    if (this.#madeFolders.has(folder)) return folder;
    locally(`Cannot create ${folder}`, () => makeFolders(folder));
    for (const name of this.#takenIn(folders).keys()) {
      const writer = TEMPORARY_COPY.exec(name)?.[1];
      if (writer && !isRunning(Number(writer))) attempt(() => rmSync(childPath(folder, name)));
    }
    this.#madeFolders.add(folder);
    return folder;
  }
}
