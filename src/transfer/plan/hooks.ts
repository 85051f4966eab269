// How a job adds to a plain transfer: with files that are made on their way, and files that refer to the others.
import type { FileStep, FolderStep, PlacedFile, Plan } from './steps';

/** Sends one more file, as all others were sent. */
export type CopyFile<S, T> = (folder: FolderStep<S, T>, file: FileStep<S, T>) => Promise<void>;

export interface Hooks<S, T> {
  /** Whether it is a file that refers to others, as a playlist does. No filter applies to it, and `finish` writes it. */
  isWrittenLast(source: S): boolean;
  /** Hears where each file that the filters take belongs, whether or not it needs copying. */
  notePlace(folder: FolderStep<S, T>, file: PlacedFile<S, T>): void;
  /** Comes before the free space is checked, and may correct the sizes of the sources. */
  prepare(plan: Plan<S, T>): Promise<void>;
  /** Comes after the copying and before the deletions. */
  finish(copy: CopyFile<S, T>): Promise<void>;
}
