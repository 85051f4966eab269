import type { DownloadOptions } from '../transfer/job/options';
import type { Copied, Skipped, TransferSummary } from '../transfer/job/summary';
import type { ShotFiling } from './record';

export interface ImportOptions extends Pick<
  DownloadOptions,
  'include' | 'exclude' | 'newerThan' | 'verify' | 'dryRun' | 'signal' | 'onProgress' | 'onWarning' | 'confirmDelete'
> {
  /** Paths or globs on the device, in place of the folders in which cameras and phones keep their pictures. */
  from?: string | readonly string[];
  /** The default is `{year}/{date}/{name}.{ext}`. */
  layout?: string;
  /** Local folders that each get a copy of every imported file, from the library. */
  backup?: string | readonly string[];
  /** Accepts a backup that an earlier run wrote and that is missing or empty now, and fills it anew. */
  newBackup?: boolean;
  /** Deletes from the device what has been compared, in this run, with flushed copies in every destination. */
  move?: boolean;
  /** Ignores the record of what was imported. */
  again?: boolean;
  /** Records the files as imported, and copies none. */
  markImported?: boolean;
}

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

export interface MediaImportSummary extends TransferSummary {
  copied: (Copied & Filed)[];
  skipped: (Skipped & Partial<Filed>)[];
  /** The number of files on the device that are no photos or videos, or lie elsewhere. */
  left: number;
  /** The number of hidden folders, which are not looked into. */
  hiddenFolders: number;
  /** Only with `backup`. */
  backups?: BackupSummary[];
}
