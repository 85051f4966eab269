// What differs between a download and an upload. Planning and running are written once, against this.
import type { Listing } from '../../api/objects/listing';
import type { Copied } from '../job/summary';

export interface Entry {
  readonly name: string;
  readonly path: string;
  readonly kind: string;
  readonly size: number | null;
  readonly modified: Date | null;
}

export interface FileStep<Source, Target> {
  source: Source;
  name: string;
  /** In the destination. */
  path: string;
  renamed: boolean;
  existing: Target | undefined;
  /** Nothing needs copying; the step is there for --move. */
  same: boolean;
}

export interface FolderStep<Source, Target> {
  source?: Source;
  parent?: FolderStep<Source, Target>;
  name: string;
  path: string;
  renamed: boolean;
  /** Undefined until it is made. */
  target: Target | undefined;
  /** Whether it must be made if it is missing. */
  needed: boolean;
  files: FileStep<Source, Target>[];
  /** What interrupted runs left here for files of this job. */
  leftovers: Target[];
}

export interface Route<Source extends Entry, Target extends Entry> {
  listSource(folder: Source): Promise<Listing<Source>>;
  listTarget(folder: Target): Promise<Listing<Target>>;
  nameFor(source: Source): string;
  /** Names with one key cannot stand side by side in the destination. */
  keyOf(name: string): string;
  /** Tells twins apart from one run to the next. */
  identityOf(source: Source): Promise<string>;
  pathIn(folder: string, name: string): string;
  isSame(source: Source, target: Target): boolean | Promise<boolean>;
  /** In bytes; null if unknown. */
  freeSpace(): Promise<number | null>;
  makeFolder(parent: Target, name: string): Promise<Target>;
  /** Clears or takes over the leftovers. */
  beginFolder(folder: FolderStep<Source, Target>): Promise<void>;
  copyFile(file: FileStep<Source, Target>, folder: Target, onBytes: (done: number) => void): Promise<Partial<Copied>>;
  endFolder(): Promise<void>;
  /** For --move. */
  removeSource?(file: FileStep<Source, Target>): Promise<void>;
  setFolderTime(folder: Target, time: Date): Promise<void>;
  remove(target: Target): Promise<void>;
}
