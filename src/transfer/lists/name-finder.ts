// Finds a path in a tree, although its case or accents may be spelled otherwise there.
import { groupBy } from '../../helpers/group-by';
import { fold } from '../../helpers/text';

/** The names in a folder, which is given by its names from the top. A file holds none. */
type NamesIn = (folder: string[]) => string[] | Promise<string[]>;

/** Each is looser than the one before, and is tried only if that finds nothing. */
const SPELLINGS: ((name: string) => string)[] = [
  (name) => name.normalize('NFC'),
  fold,
  (name) =>
    name
      .normalize('NFD')
      .replace(/[\u0300-\u036f]/g, '')
      .toLowerCase(),
];

interface Folder {
  names: Set<string>;
  /** The names by their key, for each of SPELLINGS that has been needed. */
  bySpelling: Map<string, string[]>[];
  children: Map<string, Folder>;
}

/** It lists only the folders on the way, each of them once. */
export class NameFinder {
  readonly #namesIn: NamesIn;
  #top: Folder | undefined;

  constructor(namesIn: NamesIn) {
    this.#namesIn = namesIn;
  }

  /** The paths that fit best, as the tree spells them. Several mean that the path is ambiguous. */
  async find(names: readonly string[]): Promise<string[][]> {
    return names.length === 0 ? [[]] : this.#findIn((this.#top ??= await this.#open([])), [], names);
  }

  async #open(path: string[]): Promise<Folder> {
    return { names: new Set(await this.#namesIn(path)), bySpelling: [], children: new Map() };
  }

  async #findIn(folder: Folder, path: string[], [wanted = '', ...rest]: readonly string[]): Promise<string[][]> {
    const tried = new Set<string>();
    for (const names of this.#candidates(folder, wanted)) {
      const found: string[][] = [];
      for (const name of names.filter((each) => tried.size < tried.add(each).size)) {
        const below = [...path, name];
        if (rest.length > 0 && !folder.children.has(name)) folder.children.set(name, await this.#open(below));
        const child = rest.length > 0 ? folder.children.get(name) : undefined;
        found.push(...(child ? await this.#findIn(child, below, rest) : [below]));
      }
      if (found.length > 0) return found;
    }
    return [];
  }

  *#candidates({ names, bySpelling }: Folder, wanted: string): Generator<string[]> {
    if (names.has(wanted)) yield [wanted];
    for (const [index, keyOf] of SPELLINGS.entries())
      yield (bySpelling[index] ??= groupBy(names, keyOf)).get(keyOf(wanted)) ?? [];
  }
}
