// The user's own folders, described as a device's are.
import { lstatSync, readdirSync, realpathSync, statSync, type Dirent, type Stats } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { locally } from '../../host/file-errors';
import { childPath, modifiedTime } from '../../host/files';
import { compareText } from '../../helpers/text';
import { WpdError } from '../../protocol/errors';

function kindOf(type: Dirent | Stats): LocalEntry['kind'] {
  return type.isFile() ? 'file' : type.isDirectory() ? 'folder' : type.isSymbolicLink() ? 'link' : 'special';
}

/** Its size and time are read when first asked for, which can fail. */
export class LocalEntry {
  readonly name: string;
  /** Absolute. */
  readonly path: string;
  readonly kind: 'file' | 'folder' | 'link' | 'special';
  #facts: { size: number; modified: Date } | undefined;

  constructor(name: string, path: string, kind: LocalEntry['kind']) {
    this.name = name;
    this.path = path;
    this.kind = kind;
  }

  get size(): number {
    return this.#read().size;
  }

  get modified(): Date {
    return this.#read().modified;
  }

  #read(): { size: number; modified: Date } {
    if (this.#facts) return this.#facts;
    if (this.name.includes('\ufffd') && !lstatSync(this.path, { throwIfNoEntry: false })) {
      throw new WpdError('local', `Cannot read ${this.path}: its name is not valid UTF-8`, { advice: 'Rename it.' });
    }
    const stats = locally(`Cannot read ${this.path}`, () => lstatSync(this.path));
    return (this.#facts = { size: stats.size, modified: modifiedTime(stats) });
  }
}

export function listLocal(folder: string): LocalEntry[] {
  return locally(`Cannot list ${folder}`, () => readdirSync(folder, { withFileTypes: true }))
    .map((entry) => new LocalEntry(entry.name, childPath(folder, entry.name), kindOf(entry)))
    .sort((a, b) => compareText(a.name, b.name));
}

/** A path that the user named. If it is a link, it is followed; no link below it ever is. */
export function namedLocal(path: string): LocalEntry {
  return locally(`Cannot read ${path}`, () => {
    const real = realpathSync.native(path);
    return new LocalEntry(basename(resolve(path)), real, kindOf(statSync(real)));
  });
}

/** The deepest folder on the way to `path` that exists, and the names after it. */
export function localTrail(path: string): { found: LocalEntry; missing: string[] } {
  if (path === '')
    throw new WpdError('usage', 'The local path is empty', { advice: 'Use "." for the current folder.' });
  const missing: string[] = [];
  let at = resolve(path);
  while (dirname(at) !== at && !locally(`Cannot use ${path}`, () => statSync(at, { throwIfNoEntry: false }))) {
    missing.unshift(basename(at));
    at = dirname(at);
  }
  const found = namedLocal(at);
  if (found.kind === 'folder') return { found, missing };
  if (found.kind === 'file')
    return { found: namedLocal(dirname(found.path)), missing: [basename(found.path), ...missing] };
  throw new WpdError('local', `${path} is neither a file nor a folder`, {
    advice: 'To write to a pipe, use "wpd cat".',
  });
}
