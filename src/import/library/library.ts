// The library, or a backup of it. It never overwrites a file, and notices when a name already holds the same contents.
import { existsSync, lstatSync, readdirSync, rmSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { localTrail } from '../../files/local/entries';
import { FolderGuard } from '../../files/local/folder-guard';
import { cutTo, localNameRules, type NameRules } from '../../files/names/safe-names';
import { LONGEST_NAME_BYTES } from '../../files/names/temporary-names';
import { attempt } from '../../helpers/attempt';
import { addToGroup } from '../../helpers/group-by';
import { phrase } from '../../helpers/phrases';
import { fold } from '../../helpers/text';
import { copyDurably, haveSameBytes } from '../../host/file-contents';
import { errnoOf, localFileError, locally } from '../../host/file-errors';
import {
  childPath,
  flushToDisk,
  isWithin,
  makeDurableFolders,
  makeFolders,
  renameFileWithoutReplacing,
} from '../../host/files';
import { isRunning } from '../../host/processes';
import { WpdError } from '../../protocol/errors';
import { contentsOfFile } from '../contents/contents';
import { splitMediaName } from '../shots';
import { Namesakes } from './namesakes';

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
  /** The user has it under another name, so it is not added. It still helps to choose its shot's suffix. */
  isElsewhere?: boolean;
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

/** Makes the folders between `root` and a file survive a power cut. */
export function flushFoldersAbove(path: string, root: string): void {
  for (let folder = dirname(path); isWithin(root, folder) && folder !== root; folder = dirname(folder))
    locally(`Cannot flush ${folder}`, () => flushToDisk(dirname(folder), 'folder'));
}

export class Library {
  /** Its real path. The folder may not exist yet. */
  readonly root: string;
  readonly rules: NameRules;
  /** The root, or else the nearest folder above it that exists. */
  readonly base: string;
  /** For each folder that was listed, the suffixes that are in use, by the name without its suffix. */
  readonly #taken: Map<string, Map<string, number[]>> = new Map();
  /** The same for the names that incoming files have met, by their list in `#taken`. */
  readonly #namesakes: Map<number[], { namesakes: Namesakes; noted: number; nextCut: number }> = new Map();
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
    const checks: { incoming: IncomingFile; taken?: Namesakes; same?: number }[] = [];
    const hasPicture = files.some(({ isSidecar }) => !isSidecar);
    for (const incoming of files) {
      const taken = this.#namesakesOf(incoming.names);
      const isTelling = !incoming.isSidecar || !hasPicture;
      checks.push({
        incoming,
        taken,
        same: taken && isTelling ? await this.#find(incoming, taken, signal) : undefined,
      });
    }
    const fits = async (number: number): Promise<boolean> => {
      for (const { incoming, taken, same } of checks)
        if (taken?.has(number) && same !== number && !(await this.#holds(incoming, number, signal))) return false;
      return true;
    };
    let number: number | undefined;
    for (const hint of [preferred, ...checks.map(({ same }) => same)])
      if (number === undefined && hint !== undefined && (await fits(hint))) number = hint;
    if (number === undefined) {
      const starts = checks.map(({ incoming, taken }) => (incoming.isSidecar && hasPicture ? 1 : taken?.firstFree));
      for (number = Math.max(...starts.map((start) => start ?? 1)); !(await fits(number));) number++;
    }
    const targets = checks.map(({ incoming, taken, same }) => {
      // A picture is not filed twice, even where the rest of its shot cannot join it.
      const own = taken?.has(number) || incoming.isSidecar ? number : (same ?? number);
      return { ...this.#targetOf(incoming.names, own), isThere: taken?.has(own) === true };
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

  /** Each folder is listed again when it is next needed. */
  forgetListings(): void {
    this.#taken.clear();
    this.#namesakes.clear();
  }

  reserve({ folders, name }: Target): void {
    this.#note(this.#takenIn(folders), name);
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

  /** Returns the lowest suffix under which the folder has the file's contents. */
  async #find(incoming: IncomingFile, taken: Namesakes, signal: AbortSignal | undefined): Promise<number | undefined> {
    const { names, size, data } = incoming;
    const wanted = data && size !== null ? contentsOfFile(data, size, signal) : size;
    for (const number of await taken.candidates(wanted, (each) => this.#targetOf(names, each).path, signal))
      if (await this.#holds(incoming, number, signal)) return number;
    return undefined;
  }

  /** Returns undefined if the name is free with every suffix. */
  #namesakesOf(names: string[]): Namesakes | undefined {
    const taken = this.#takenIn(names.slice(0, -1));
    const name = names.at(-1) ?? '';
    const numbers = taken.get(this.#keyOf(name));
    if (!numbers) return undefined;
    const known = this.#namesakes.get(numbers) ?? { namesakes: new Namesakes(), noted: 0, nextCut: 2 };
    this.#namesakes.set(numbers, known);
    for (const number of numbers.slice(known.noted)) known.namesakes.add(number);
    known.noted = numbers.length;
    // A name that had to be cut to take its suffix is listed under the cut one.
    while (taken.get(this.#keyOf(withNumber(name, known.nextCut)))?.includes(1)) known.namesakes.add(known.nextCut++);
    return known.namesakes;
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
      throw new WpdError('exists', `${path} is ${what}`, { advice: phrase('otherLayout') });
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
