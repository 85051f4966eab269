// The invariant: contents vanish only where a program that the user ran means them to.
import type { File, Snapshot } from './places';

/** A program means `contents` to go: at once, or when the file that replaces them has really arrived. */
export interface Permit {
  contents: string;
  once?: { path: string; holds: string };
  /** They have not reached the phone themselves, so what replaces them need not have either. */
  isUnsent?: boolean;
}

const isStored = ({ place }: File) => place === 'phone' || place === 'local';

export class Accounts {
  /** The contents that must exist somewhere, each with the path where it was last seen. */
  readonly #owed = new Map<string, string>();
  #permits: Permit[] = [];

  owe(contents: string, path: string) {
    this.#owed.set(contents, path);
  }

  /** A file that wpd holds while it replaces it is, to the user, still where it was. */
  asUserSees(files: File[]) {
    const isOnlyKept = ({ contents }: File) =>
      files.every((file) => file.contents !== contents || file.place === 'kept');
    return files.map((file) => (isOnlyKept(file) ? { ...file, path: this.#owed.get(file.contents) ?? '' } : file));
  }

  permit(permits: Permit[]) {
    this.#permits.push(...permits);
  }

  /** Gives a sentence for each loss. Only whole contents, which `made` knows, are followed. */
  losses({ files }: Snapshot, made: Map<string, unknown>) {
    const inUse = files.filter(({ place }) => place !== 'kept');
    for (const { contents, path } of inUse.filter(isStored)) if (made.has(contents)) this.owe(contents, path);
    for (const permit of this.#permits) {
      const { once } = permit;
      const arrived = permit.isUnsent ? inUse : files.filter(isStored);
      if (arrived.some((file) => file.path === once?.path && file.contents === once.holds)) permit.once = undefined;
      if (!permit.once && !inUse.some(({ contents }) => contents === permit.contents))
        this.#owed.delete(permit.contents);
    }
    // With no write left to send, the programs have had all their effects.
    if (inUse.every(isStored)) this.#permits = [];
    return [...this.#owed]
      .filter(([contents]) => !files.some((file) => file.contents === contents))
      .map(([contents, path]) => `Lost: ${contents}, last at ${path}`);
  }

  /** A copy in the data folder is of use only if wpd has told the user of it, or of a folder there that holds it. */
  unmentioned({ files }: Snapshot, home: string, output: string) {
    const mentioned = output
      .split(home)
      .slice(1)
      .map((rest) => home + /^\S*/.exec(rest)[0].replace(/[.,;:"')]+$/, ''))
      .filter((path) => path.length > home.length + 1);
    const isKnown = (file: File) => isStored(file) || mentioned.some((path) => file.diskPath.startsWith(path));
    return [...this.#owed].flatMap(([contents, path]) => {
      const copies = files.filter((file) => file.contents === contents);
      return copies.length === 0 || copies.some(isKnown)
        ? []
        : `Kept without a word: ${contents}, last at ${path}, now only in ${copies[0].diskPath}`;
    });
  }
}
