// The user's own folders, described as a device's are.
import { lstatSync, readdirSync, realpathSync, statfsSync, statSync, type Dirent, type Stats } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { attempt } from '../../helpers/attempt';
import { wrongType } from '../../helpers/options';
import { phrase } from '../../helpers/phrases';
import { compareText } from '../../helpers/text';
import { locally } from '../../host/file-errors';
import { childPath, modifiedTime } from '../../host/files';
import { WpdError } from '../../protocol/errors';

function kindOf(type: Dirent | Stats): LocalEntry['kind'] {
  return type.isFile() ? 'file' : type.isDirectory() ? 'folder' : type.isSymbolicLink() ? 'link' : 'special';
}

interface Facts {
  size: number;
  modified: Date;
}

/** Its size and time are read when first asked for, which can fail. */
export class LocalEntry {
  readonly name: string;
  /** Absolute. */
  readonly path: string;
  readonly kind: 'file' | 'folder' | 'link' | 'special';
  #facts: Facts | undefined;

  constructor(name: string, path: string, kind: LocalEntry['kind'], facts?: Facts) {
    this.name = name;
    this.path = path;
    this.kind = kind;
    this.#facts = facts;
  }

  get size(): number {
    return this.#read().size;
  }

  get modified(): Date {
    return this.#read().modified;
  }

  /** Since its size or time was first read. */
  isUnchanged(): boolean {
    const now = new LocalEntry(this.name, this.path, this.kind);
    return now.size === this.size && now.modified.getTime() === this.modified.getTime();
  }

  /** Asked just before the file is replaced or deleted. */
  requireUnchanged(): void {
    if (this.kind !== 'file' || this.isUnchanged()) return;
    throw new WpdError('local', `${this.path} has changed since it was listed, so it was kept`, {
      advice: 'Repeat the command.',
    });
  }

  #read(): Facts {
    if (this.#facts) return this.#facts;
    if (this.name.includes('\ufffd') && !lstatSync(this.path, { throwIfNoEntry: false })) {
      throw new WpdError('local', `Cannot read ${this.path}: its name is not valid UTF-8`, { advice: 'Rename it.' });
    }
    const stats = locally(`Cannot read ${this.path}`, () => lstatSync(this.path));
    return (this.#facts = { size: stats.size, modified: modifiedTime(stats) });
  }
}

function entryIn(folder: string, listed: Dirent): LocalEntry {
  const path = childPath(folder, listed.name);
  // On Windows, readdir calls every reparse point a link, and OneDrive's files and folders are reparse points.
  const type = (listed.isSymbolicLink() && attempt(() => lstatSync(path))) || listed;
  return new LocalEntry(listed.name, path, kindOf(type));
}

export function listLocal(folder: string): LocalEntry[] {
  return locally(`Cannot list ${folder}`, () => readdirSync(folder, { withFileTypes: true }))
    .map((listed) => entryIn(folder, listed))
    .sort((a, b) => compareText(a.name, b.name));
}

function checkLocalPath(path: string): void {
  if (typeof path !== 'string') throw wrongType('local path', 'text');
  if (path === '')
    throw new WpdError('usage', 'The local path is empty', { advice: 'Use "." for the current folder.' });
}

/** A path that the user named. If it is a link, it is followed; no link below it ever is. */
export function namedLocal(path: string): LocalEntry {
  checkLocalPath(path);
  return locally(`Cannot read ${path}`, () => {
    const real = realpathSync.native(path);
    return new LocalEntry(basename(resolve(path)), real, kindOf(statSync(real)));
  });
}

/** The deepest folder on the way to `path` that exists, and the names after it. */
export function localTrail(path: string): { found: LocalEntry; missing: string[] } {
  checkLocalPath(path);
  const missing: string[] = [];
  // Windows works out `..` from the text alone. Elsewhere `link/..` is the folder that holds the link's target.
  let at = process.platform === 'win32' ? resolve(path) : path;
  while (dirname(at) !== at && !locally(`Cannot use ${path}`, () => statSync(at, { throwIfNoEntry: false }))) {
    if (basename(at) === '..')
      throw new WpdError('local', `There is no folder ${dirname(at)}`, { advice: 'Check the path.' });
    if (basename(at) !== '.') missing.unshift(basename(at));
    at = dirname(at);
  }
  const found = namedLocal(at);
  if (found.kind === 'folder') return { found, missing };
  if (found.kind === 'file')
    return { found: namedLocal(dirname(found.path)), missing: [basename(found.path), ...missing] };
  throw new WpdError('local', `${path} is neither a file nor a folder`, {
    advice: phrase('writeToPipe'),
  });
}

/** The real, absolute path of something that need not exist yet. */
export function realLocalPath(path: string): string {
  const { found, missing } = localTrail(path);
  return missing.reduce(childPath, found.path);
}

/** In bytes; null where the disk does not say. */
export function freeSpaceIn(folder: string): number | null {
  const { bavail, bsize, blocks } = statfsSync(folder);
  return blocks === 0 ? null : bavail * bsize;
}
