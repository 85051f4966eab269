// Finds the file in the source that an entry of a playlist means.
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, resolve, sep } from 'node:path';
import { attempt } from '../../helpers/attempt';
import { fold } from '../../helpers/text';
import { childPath } from '../../host/files';
import { MAX_DEPTH } from '../../operations/objects/walk';
import { NameFinder } from '../lists/name-finder';
import { isAbsoluteAnywhere, pathsMeantBy } from './entry-paths';

type Location =
  /** `foreignTop` is what an entry from another computer has in place of the source's path. */
  { names: string[]; foreignTop?: string } | { problem: 'outside' | 'ambiguous' };

const realPathOf = (path: string): string | undefined => attempt(() => realpathSync.native(path));

function oneOf(found: string[][], foreignTop?: string): Location | undefined {
  const [names, rival] = found;
  return rival ? { problem: 'ambiguous' } : names && { names, foreignTop };
}

/** The folders from which a playlist's relative paths may start: where it was named, and where it really lies. */
export function foldersOf(playlist: string): string[] {
  const paths = [resolve(playlist), realPathOf(playlist) ?? []].flat();
  return [...new Set(paths.map((path) => dirname(path)))];
}

export class TrackLocator {
  /** The source's real path. */
  readonly top: string;
  /** The source as it was typed and as it really is, each with a separator at its end. */
  readonly #prefixes: string[];
  readonly #finder: NameFinder;

  constructor(source: string) {
    this.top = realpathSync.native(source);
    this.#prefixes = [...new Set([this.top, resolve(source)])].map((path) => childPath(path, ''));
    this.#finder = new NameFinder((names) => attempt(() => readdirSync(names.reduce(childPath, this.top))) ?? []);
  }

  /** Undefined if there is no such file. */
  async locate(entry: string, playlistFolders: string[]): Promise<Location | undefined> {
    for (const path of pathsMeantBy(entry)) {
      // Some players, such as MPD, give relative paths from the top of the library.
      const bases = isAbsolute(path) ? [this.top] : isAbsoluteAnywhere(path) ? [] : [...playlistFolders, this.top];
      for (const base of bases) {
        const location = await this.#locateHere(resolve(base, path));
        if (location) return location;
      }
    }
    for (const path of pathsMeantBy(entry)) {
      const isForeign = isAbsoluteAnywhere(path) && !(isAbsolute(path) && this.#below(resolve(path), fold));
      const location = isForeign ? await this.#locateForeign(path) : undefined;
      if (location) return location;
    }
    return undefined;
  }

  #below(path: string, keyOf: (text: string) => string = String): string[] | undefined {
    const prefix = this.#prefixes.find((each) => keyOf(path).startsWith(keyOf(each)));
    return prefix === undefined ? undefined : path.split(sep).slice(prefix.split(sep).length - 1);
  }

  async #locateHere(path: string): Promise<Location | undefined> {
    let names = this.#below(path);
    if (!names && existsSync(path)) {
      // It may reach the source through a link.
      names = this.#below(realPathOf(path) ?? path);
      if (!names) return { problem: 'outside' };
    }
    names ??= this.#below(path, fold);
    return names && oneOf(await this.#finder.find(names));
  }

  /**
   * The library had another path where the playlist was saved, so the longest end of the path that the source has
   * is taken. A file's name alone proves too little, unless the folder before it is called as the source is.
   */
  async #locateForeign(path: string): Promise<Location | undefined> {
    const names = path.split('/');
    for (let start = Math.max(1, names.length - MAX_DEPTH - 1); start < names.length; start++) {
      const followsTop = this.#prefixes.some((prefix) => fold(basename(prefix)) === fold(names[start - 1] ?? ''));
      if (start === names.length - 1 && !followsTop) break;
      const location = oneOf(await this.#finder.find(names.slice(start)), `${names.slice(0, start).join('/')}/`);
      if (location || followsTop) return location;
    }
    return undefined;
  }
}
