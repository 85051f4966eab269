import type { ChangeOptions, ConfirmDelete } from '../../api/changes/options';
import type { Device } from '../../api/device';

export interface Filters {
  /** Globs. If there are any, only the files that match one are taken. */
  include?: string | readonly string[];
  /** Globs. A folder that matches is left out with all that it holds. */
  exclude?: string | readonly string[];
  /** Text is an age such as `7d`, or a date. */
  newerThan?: Date | string;
  /** The same. A file with no date is never older. */
  olderThan?: Date | string;
}

export interface Progress {
  phase: 'planning' | 'copying' | 'verifying' | 'deleting';
  /** What is being worked on. */
  path: string;
  filesDone: number;
  /** While planning, what has been found to copy so far. */
  filesTotal: number;
  bytesDone: number;
  bytesTotal: number;
}

export interface TransferOptions extends Filters, ChangeOptions {
  /** Replaces a different file of the same name. Without it, that file is reported as failed. */
  overwrite?: boolean;
  /** Reads each copy back and compares SHA-256 hashes before it gets its name. */
  verify?: boolean;
  /** Compares the contents of files that are already there, whatever their times say. */
  checksum?: boolean;
  /** The destination is a folder to copy into, and is made if it is missing, with its parents. */
  parents?: boolean;
  /** Leaves alone a file in the destination that is newer than the source's, or whose age cannot be told. */
  update?: boolean;
  /** Leaves alone any file that the destination has. */
  ignoreExisting?: boolean;
  /** A local folder that keeps every file which the job replaces or deletes, on either side. */
  backupDir?: string;
  /** Gives the names that devices refuse, such as `Live?`, a safe spelling that is the same on every run. */
  safeNames?: boolean;
  /** Hears each of the summary's `warnings` as it arises. */
  onWarning?: (warning: string) => void;
  onProgress?: (progress: Progress) => void;
}

export interface UploadOptions extends TransferOptions {
  /** Follows the symbolic links inside a local source. */
  copyLinks?: boolean;
  /** Converts audio on its way to a device, through ffmpeg. Each rule reads like `flac=mp3`, `wav=opus:96k` or `auto`. */
  convert?: string | readonly string[];
}

export interface DownloadOptions extends TransferOptions {
  /** Deletes each file from the device once its copy is verified and flushed to disk. */
  move?: boolean;
  /** With `move`, it is asked if an `exclude` matches nothing. */
  confirmDelete?: ConfirmDelete;
  /** Saves thumbnails in place of the files. */
  thumbnail?: boolean;
}

export interface SyncOptions extends Omit<UploadOptions, 'overwrite' | 'parents'> {
  /** The device that the destination is on, where both sides are written `device:PATH`. */
  to?: Device;
  /** Deletes what the source does not have: last, and only if all else went well. */
  delete?: boolean;
  /** As `delete`, and what the filters leave out goes too. */
  deleteExcluded?: boolean;
  /** Local M3U or PLS files. Only their tracks are sent, under safe names, and then the playlists themselves. */
  playlist?: string | readonly string[];
  /** A local file that lists what to take, one path a line, from the top of the source. */
  filesFrom?: string;
  /** False keeps no copy of the local files that are replaced. They go to the data folder otherwise. */
  backup?: boolean;
  /** Deletes nothing if more than this many files and folders would go. */
  maxDelete?: number;
  confirmDelete?: ConfirmDelete;
}

export type JobOptions = DownloadOptions & SyncOptions;

/** Turns off what only a sync does. */
export const NO_SYNC: JobOptions = { delete: false, deleteExcluded: false, playlist: undefined, filesFrom: undefined };
