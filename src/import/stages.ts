// The stages that a file passes through in an import. Each step takes one stage and returns the next.
import type { LocalCopy } from './contents/known-files';
import type { ShotDate } from './dating';
import type { Filed } from './options';
import { shiftedWall, type Imported, type ShotFiling } from './record';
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
  /** A file with its contents that the user has already, though the record does not say so. */
  readonly found?: LocalCopy;
}

/** The files of one shot, and the date under which the new ones will be filed. */
export interface DatedShot {
  readonly files: readonly FetchedFile[];
  /** It has a `number` if an earlier run has filed part of the shot. */
  readonly date: ShotDate & { number?: number };
  /** False if a file of the shot could not be fetched, or a filter has left one out. */
  readonly isWhole: boolean;
}

/** The file is in the library, or the record says that it once was. */
export interface FiledFile extends FetchedFile {
  /** Its path below the library, with slashes. It has none if it was only marked as imported, or lies in a known folder. */
  readonly to?: string;
  readonly copy?: LocalCopy;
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

/** A shot that is in the library, its backups and the record. */
export interface StoredShot extends DatedShot {
  readonly files: readonly BackedUpFile[];
}

/** Sorts the oldest first and the undated last. Within a burst's second, the device's times and then its order decide. */
export function byTimeTaken(a: DatedShot, b: DatedShot): number {
  const taken = ({ date }: DatedShot): number => shiftedWall(date) ?? Number.MAX_SAFE_INTEGER;
  const saved = ({ files }: DatedShot): number => files[0]?.object.modified?.getTime() ?? 0;
  return taken(a) - taken(b) || saved(a) - saved(b);
}
