// What differs between a download and an upload. Planning and running are written once, against this.
import type { Listing } from '../../operations/objects/listing';
import type { Copied } from '../job/summary';

export interface Entry {
  readonly name: string;
  readonly path: string;
  readonly kind: string;
  readonly size: number | null;
  readonly modified: Date | null;
  /** For an old file that a cut replacement left aside: its real name. */
  readonly standsFor?: string;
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
  /** The source of the step after this one in its folder. */
  next?: Source;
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

/** `trusted` is the same by a guess, which is never stored. */
export type Verdict = 'same' | 'trusted' | 'different';

export interface Route<Source extends Entry, Target extends Entry> {
  listSource(folder: Source): Promise<Listing<Source>>;
  /** `names` are those that the source has there. */
  listTarget(folder: Target, names: readonly string[]): Promise<Listing<Target>>;
  /** The path on the device of the folder that a source stands in, or goes to. */
  baseOf(source: Source | undefined, folder: FolderStep<Source, Target>): string;
  /** Where a cut replacement of this file on the device has left the old one, if one has. */
  rescueOf(devicePath: string): string | undefined;
  /** Whether --delete must leave it, as wpd's own data or another run's work. */
  isProtected(target: Target): boolean;
  nameFor(source: Source): string;
  /** Names with one key cannot stand side by side in the destination. */
  keyOf(name: string): string;
  /** Tells twins apart from one run to the next. */
  identityOf(source: Source): Promise<string>;
  pathIn(folder: string, name: string): string;
  compare(source: Source, target: Target): Verdict | Promise<Verdict>;
  /** For a destination that spans several disks or storages: the one that holds this folder. */
  diskOf?(folder: string): string;
  /** In bytes; null if unknown. */
  freeSpace(disk?: string): Promise<number | null>;
  makeFolder(parent: Target, name: string): Promise<Target>;
  /** Clears or takes over the leftovers. */
  beginFolder(folder: FolderStep<Source, Target>): Promise<void>;
  copyFile(file: FileStep<Source, Target>, folder: Target, onBytes: (done: number) => void): Promise<Partial<Copied>>;
  endFolder(): Promise<void>;
  /** For --move. Gives where the file is kept, if it is. */
  removeSource?(file: FileStep<Source, Target>): Promise<string | undefined>;
  setFolderTime(folder: Target, time: Date): Promise<void>;
  /** Gives where the file is kept, if it is. */
  remove(target: Target): Promise<string | undefined>;
}
