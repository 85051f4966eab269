// A place that holds files: this computer, or a device. Copy, move and sync are written once, against this.
import type { Listing } from '../operations/objects/listing';
import type { Values } from '../protocol/values';

export interface Version {
  readonly size: number | null;
  readonly modified: Date | null;
}

export interface Entry extends Version {
  readonly name: string;
  readonly path: string;
  readonly kind: string;
  /** The real name of an old file that an interrupted replacement left under a temporary one. */
  readonly standsFor?: string;
  /** Set for a file that is converted on its way. Its size is then an estimate of the result's. */
  readonly conversion?: Conversion;
}

interface Conversion {
  /** The name of the result. */
  readonly name: string;
  /** With the file's time, it tells one result from every other. */
  readonly recipe: string;
}

export interface Reader {
  readonly bufferSize: number;
  /** Empty at the end. The result may be a view of `into`. `next` promises what the next read will be given. */
  read(into: Uint8Array, next?: Uint8Array): Promise<Uint8Array>;
  /** False if it cannot. */
  seek(offset: number): Promise<boolean>;
  close(): Promise<void>;
}

/** A file's data, which can be read any number of times. */
export interface Source extends Version {
  /** Set for a file on this computer. */
  readonly localPath?: string;
  /** While it is open, nothing else can use its device. */
  readonly holdsDevice?: boolean;
  /** Tells this version of this file from every other, so that a later run can resume it. */
  readonly fingerprint: string;
  /** `readsParts` says that only a few short parts of it will be read. */
  open(options?: { readsParts?: boolean }): Promise<Reader>;
  canSeek(): Promise<boolean>;
  /** Rejects if the file has changed. The source then stands for the new version. */
  requireSameVersion(): Promise<void>;
  /** The lengths that the file's owner states. If `received` is the listed size, no other is asked for. */
  statedLengths(received?: number): Promise<number[]>;
}

/** A name in a folder, and what has it now. */
export interface Slot<E extends Entry> {
  folder: E;
  name: string;
  existing?: E;
  /** If that is a folder: all that may be deleted with it, contents before their folder. */
  contents?: readonly E[];
  /** The temporary files that interrupted runs left for this name. Left out, a device looks for them itself. */
  leftovers?: readonly E[];
}

/** Saves a file before it is replaced or deleted, and gives where. */
export type Keep<E> = (old: E) => Promise<string | undefined>;

export interface PutOptions<E> {
  /** Reads both sides again, and compares their checksums before the file gets its name. */
  verify?: boolean;
  /** Flushes the file to disk. */
  durable?: boolean;
  keep?: Keep<E>;
  /** Fails if the source changes meanwhile, in place of starting over with its new version. */
  exactVersion?: boolean;
  /** Fails if a device refuses the file's format, in place of sending it as a plain file. */
  exactFormat?: boolean;
  /** More properties for an object on a device. */
  properties?: Values;
  onBytes?: (done: number) => void;
  onVerify?: () => void;
}

export interface Stored<E> {
  entry: E;
  /** The source as it was when it was read. */
  sent: Version;
  sha256?: string;
  /** The number of bytes that an earlier run had fetched. */
  resumedFrom?: number;
  /** Where the file that it replaced is kept. */
  kept?: string;
}

/** A disk, or a device's storage. */
export interface Disk {
  id: string;
  /** In bytes, as it was when first asked for; null where it is unknown. */
  free: number | null;
  ignoresCase: boolean;
}

/** What differs from one kind of tree to another. */
export interface Features<E extends Entry> {
  /** The nearest name that the tree can hold. */
  safeName(name: string): string;
  pathIn(folder: string, name: string): string;
  diskOf(folder: string): Promise<Disk>;
  setFolderTime(folder: E, time: Date): Promise<void>;
  /** Deletes those that no running process is writing. */
  clearLeftovers(leftovers: readonly E[], keep?: Keep<E>): Promise<void>;
  /** The same tree, for cleaning up after its signal has aborted. */
  withoutSignal?(): FileTree<E>;
  /** Copies a file under its own name, with no data passing through this computer. False if it cannot. */
  copyWithin?(file: E, folder: E): Promise<boolean>;
  /** Rejects if nothing at all can be deleted from the tree. */
  requireDeleting?(): Promise<void>;
  /** Gives a slot to whatever `create` makes. If that fails, the old file or folder stays. */
  replaceWith?(slot: Slot<E>, create: (name: string) => Promise<E>): Promise<void>;
}

export interface FileTree<E extends Entry = Entry> {
  readonly features: Features<E>;
  readonly signal: AbortSignal | undefined;
  list(folder: E): Promise<Listing<E>>;
  /** A device may begin on `next` as soon as this file has been read. */
  read(file: E, next?: E): Source;
  /** Takes the place of `read` for a file with a `conversion`. The result lasts until `work` has ended. */
  convert?<Result>(file: E, work: (converted: Source) => Promise<Result>): Promise<Result>;
  /** Whatever stands under the slot's name is whole at all times, and an old file goes only if it is unchanged. */
  put(source: Source, slot: Slot<E>, options?: PutOptions<E>): Promise<Stored<E>>;
  makeFolder(parent: E, name: string, options?: Pick<PutOptions<E>, 'durable'>): Promise<E>;
  /** Moves without copying. Rejects as `unsupported` where the tree cannot. */
  rename(entry: E, slot: Slot<E>): Promise<void>;
  /** Refuses a file that has changed since it was listed, and a folder that is not empty. */
  remove(entry: E): Promise<void>;
}
