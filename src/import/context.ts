import type { DeviceTree } from '../files/device/device-tree';
import type { Job } from '../transfer/job/job';
import type { KnownFiles } from './contents/known-files';
import type { ImportHistory } from './history';
import type { Backup } from './library/backup';
import type { Naming } from './library/filing';
import type { Library } from './library/library';
import type { MediaImportSummary, ReadImportOptions } from './options';
import type { ImportRecord } from './record';
import type { Staging } from './staging';

/** What the steps of one import share. */
export interface ImportContext {
  job: Job;
  options: ReadImportOptions;
  summary: MediaImportSummary;
  tree: DeviceTree;
  library: Library;
  backups: Backup[];
  known: KnownFiles;
  naming: Naming;
  record: ImportRecord;
  history: ImportHistory;
  /** A dry run has none. */
  staging: Staging | undefined;
}

/** A disk that has gone ends the job, so that it is not reported as a fault of each file. */
export function requireDestinations({ library, backups }: ImportContext): void {
  library.requirePresent();
  for (const { folder } of backups) folder.requirePresent();
}
