// The options and the result of verifying a library.
import type { Device } from '../../api/device';
import type { Problem } from '../../operations/objects/listing';
import type { TransferOptions } from '../../transfer/job/options';

export interface VerifyOptions extends Pick<TransferOptions, 'dryRun' | 'signal' | 'onProgress' | 'onWarning'> {
  /** Backups of the library, which are checked against the same record. */
  backup?: string | readonly string[];
  /** Restores each damaged file from a copy that matches the record, and keeps the damaged one. */
  repair?: boolean;
  /** Also lists the pictures and videos that exist only on this device. */
  device?: Device;
}

/** A file that is not as it was imported. All paths are absolute. */
export interface Finding {
  path: string;
  /** The library or the backup that it belongs to. */
  folder: string;
}

export interface Damaged extends Finding {
  /** It has other contents under its old time, or it is empty now. */
  reason: 'contents' | 'empty';
  /** A copy that matches the record, if there is one. */
  intactCopy?: string;
}

export interface Repaired extends Damaged {
  /** Where the damaged file is kept. A dry run keeps none. */
  kept?: string;
}

export interface VerifyReport {
  /** The number of files that were read, in the library and its backups, and their size. */
  checked: number;
  bytes: number;
  /** The number of files that are as they were imported, and where they were put. */
  intact: number;
  /** Those that were repaired are not among them, except in a dry run. */
  damaged: Damaged[];
  repaired: Repaired[];
  /** They have other contents and another time. */
  edited: Finding[];
  /** They are whole, and lie at `to` now. */
  moved: (Finding & { to: string })[];
  missing: Finding[];
  /** The number of files in the library that no import has recorded, so that they cannot be checked. */
  unrecorded: number;
  /** Only with `device`: the files of which neither the library nor a backup has an unchanged copy. */
  onlyOnDevice?: { path: string; size: number | null }[];
  /** What could not be read or repaired. */
  failed: Problem[];
  warnings?: string[];
}
