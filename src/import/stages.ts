// The stages that a file passes through in an import. Each step takes one stage and returns the next.
import type { ShotDate } from './dating';
import type { Filed } from './options';
import type { Imported, ShotFiling } from './record';
import type { MediaFile } from './shots';
import type { Staged } from './staging';

/** The file has been read into the staging folder, unless the record knows it or this is a dry run. */
export interface FetchedFile extends Readonly<MediaFile> {
  readonly size: number | null;
  readonly staged?: Staged;
  /** The path of the staged copy. */
  readonly data?: string;
  /** Its entry in the record, if an earlier run has imported it. */
  readonly earlier?: Imported;
}

/** The files of one shot, and the date under which the new ones will be filed. */
export interface DatedShot {
  readonly files: readonly FetchedFile[];
  /** It has a `number` if an earlier run has filed part of the shot. */
  readonly date: ShotDate & { number?: number };
}

/** The file is in the library, or the record says that it once was. */
export interface FiledFile extends FetchedFile {
  /** Its path below the library, with slashes. A file that was only marked as imported has none. */
  readonly to?: string;
  readonly shot?: ShotFiling;
  /** Whether this run has written the library's copy. */
  readonly isNew: boolean;
  /** Its entry in the summary. */
  readonly reported: Partial<Filed>;
}

export interface BackedUpFile extends FiledFile {
  /** The path of its copy in each backup. A file that an earlier run imported has none until it is to be deleted. */
  readonly backups: readonly string[];
}
