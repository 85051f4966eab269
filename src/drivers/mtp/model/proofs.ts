import { folderId, type Folder } from './ids';

/**
 * How likely a storage is to refuse a name or to change it. Any name is `slight` that is longer than those before it;
 * old players and cameras mind a `real` one; most devices mind a `grave` one.
 */
type Doubt = 'none' | 'slight' | 'real' | 'grave';

/** In bytes. No file system of a phone holds a longer name, unless it counts UTF-16 units as FAT does. */
export const LONGEST_NAME = 255;
const SHORT_NAME = 63;

const ALPHABETS: RegExp[] = [/[\x80-\xff]/, /[\u0100-\ud7ff\ue000-\uffff]/, /[\ud800-\udfff]/];
/** FAT drops a final dot or space, and Android trims a name for a card. */
const EDGES: RegExp[] = [/^\s/, /\s$/, /\.$/];

/** The characters that FAT forbids. Android refuses these on any storage, and other devices take them. */
export function riskyCharacters(name: string): string[] {
  return name.match(/[^ -\uffff]|["*:<>?\\|\x7f]/g) ?? [];
}

/** At worst: uMTP-Responder writes each half of a surrogate pair in three bytes. */
function bytesOf(name: string): number {
  return Buffer.byteLength(name.replace(/[\ud800-\udfff]/g, '\uffff'));
}

const among = (patterns: RegExp[], name: string): RegExp[] => patterns.filter((pattern) => pattern.test(name));
const graveTraits = (name: string): (string | RegExp)[] => [...riskyCharacters(name), ...among(EDGES, name)];

interface Kept {
  traits: Set<string | RegExp>;
  bytes: number;
  units: number;
}

/** What the device has been seen to take in this connection, and so need not be tried or checked again. */
export class Proofs {
  readonly #folders: Set<string> = new Set();
  readonly #byStorage: Map<number, Kept> = new Map();

  takesFiles(folder: Folder): boolean {
    return this.#folders.has(folderId(folder));
  }

  noteFolder(folder: Folder, takesFiles: boolean): void {
    if (takesFiles) this.#folders.add(folderId(folder));
    else this.#folders.delete(folderId(folder));
  }

  doubtAbout({ storage }: Folder, name: string): Doubt {
    const kept = this.#keptOn(storage);
    const isNew = (trait: string | RegExp): boolean => !kept.traits.has(trait);
    const bytes = bytesOf(name);
    const isLonger = bytes > kept.bytes || name.length > kept.units;
    if (graveTraits(name).some(isNew) || (isLonger && bytes > LONGEST_NAME)) return 'grave';
    if (among(ALPHABETS, name).some(isNew) || (isLonger && bytes > SHORT_NAME)) return 'real';
    return isLonger ? 'slight' : 'none';
  }

  /** The storage has kept this name as it is. */
  noteName({ storage }: Folder, name: string): void {
    const kept = this.#keptOn(storage);
    for (const trait of [...graveTraits(name), ...among(ALPHABETS, name)]) kept.traits.add(trait);
    kept.bytes = Math.max(kept.bytes, bytesOf(name));
    kept.units = Math.max(kept.units, name.length);
  }

  #keptOn(storage: number): Kept {
    const kept = this.#byStorage.get(storage) ?? { traits: new Set(), bytes: 0, units: 0 };
    this.#byStorage.set(storage, kept);
    return kept;
  }
}
