// What a plan consists of.
import type { Entry } from '../../files/tree';

export interface FileStep<S, T> {
  source: S;
  name: string;
  /** In the destination. */
  path: string;
  renamed: boolean;
  existing: T | undefined;
  /** What interrupted runs left for this file. */
  leftovers: readonly T[];
  /** Nothing needs copying; the step is there for a move. */
  same: boolean;
}

/** A file whose place is known, before it is decided whether it needs copying. */
export type PlacedFile<S, T> = Omit<FileStep<S, T>, 'path' | 'same'>;

export interface FolderStep<S, T> {
  source?: S;
  parent?: FolderStep<S, T>;
  name: string;
  path: string;
  renamed: boolean;
  /** Undefined until it is made. */
  target: T | undefined;
  /** Whether it must be made if it is missing. */
  needed: boolean;
  files: FileStep<S, T>[];
  /** What interrupted runs left for files that need no copying. */
  leftovers: T[];
}

export interface Plan<S = Entry, T = Entry> {
  /** Parents first. */
  folders: FolderStep<S, T>[];
  /** What the source lacks and the job is to delete, contents before their folder. */
  extras: T[];
  /** How many of the source's files have a name that the filters take. */
  sourceFiles: number;
}
