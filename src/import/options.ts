import type { DownloadOptions } from '../transfer/job/options';
import type { Copied, Skipped, TransferSummary } from '../transfer/job/summary';
import type { ShotFiling } from './record';

export interface ImportOptions extends Pick<
  DownloadOptions,
  | 'include'
  | 'exclude'
  | 'newerThan'
  | 'olderThan'
  | 'verify'
  | 'dryRun'
  | 'signal'
  | 'onProgress'
  | 'onWarning'
  | 'confirmDelete'
> {
  /** Paths or globs on the device, in place of the folders in which cameras and phones keep their pictures. */
  from?: string | readonly string[];
  /** Searches the whole device, even if it was searched within the last week. */
  searchAll?: boolean;
  /** More local folders, besides the library, whose pictures need not be imported. */
  known?: string | readonly string[];
  /** Corrects the camera's clock for filing: milliseconds, or text such as `-1h`. No file is changed. */
  timeShift?: number | string;
  /** The default is `{year}/{date}/{name}.{ext}`. */
  layout?: string;
  /** Local folders that each get a copy of every imported file, from the library. */
  backup?: string | readonly string[];
  /** Accepts a backup that an earlier run wrote and that is missing or empty now, and fills it anew. */
  newBackup?: boolean;
  /** Deletes from the device what has been compared, in this run, with flushed copies in every destination. */
  move?: boolean;
  /** With `move`: deletes only the shots that were taken before this. Text is an age such as `1y`, or a date. */
  keep?: Date | string;
  /** With `move`: deletes the oldest shots until each storage has this many bytes free. Text is a size such as `20G`. */
  free?: number | string;
  /** Ignores the record of what was imported. */
  again?: boolean;
  /** Records the files as imported, and copies none. */
  markImported?: boolean;
}

/** The options after `readOptions` has read their text. */
export type ReadImportOptions = ImportOptions & { keep?: Date; free?: number; timeShift?: number };

export interface Filed {
  /** The local path. */
  to: string;
  /** When it was taken, by the clock on the wall: `2024-05-31T23:30:00`. */
  date: string | null;
  dateFrom: ShotFiling['dateFrom'];
  /** The local path of the second copy, in the first backup. */
  backup?: string;
  /** Its path in each backup. */
  backups?: string[];
}

/** What one backup got in this run. */
export interface BackupSummary {
  folder: string;
  /** The number of files. */
  copied: number;
  /** How many of those an earlier run had imported. */
  caughtUp: number;
  bytes: number;
}

/** A file that `move` was meant to delete, and did not. */
export interface KeptOnDevice {
  path: string;
  /** The library has no unchanged copy of it; or another file of its shot has failed, has no copy or was filtered out. */
  reason: 'no-copy' | 'rest-of-shot';
}

/** A folder on the device whose pictures and videos were not imported. */
export interface LeftFolder {
  path: string;
  files: number;
}

export interface MediaImportSummary extends TransferSummary {
  copied: (Copied & Filed)[];
  skipped: (Skipped & Partial<Filed>)[];
  /** The number of files on the device that are no photos or videos, or lie elsewhere. */
  left: number;
  /** Where pictures and videos were left, the fullest folder first. */
  leftFolders: LeftFolder[];
  /** The number of hidden folders, which are not looked into. */
  hiddenFolders: number;
  /** Only with `verify`: the number of files that were compared with the device's. */
  compared?: number;
  /** Only with `move`: the size in bytes of the files in `deleted`. */
  freed?: number;
  /** Only with `move`, if there are any. */
  keptOnDevice?: KeptOnDevice[];
  /** Only with `backup`. */
  backups?: BackupSummary[];
}
