// Checks a library and its backups against the record of what was imported.
import { isMissingOrEmpty } from '../../files/local/folder-guard';
import { listOf } from '../../helpers/group-by';
import { readOptions, wrongType } from '../../helpers/options';
import { explain, hasKind, toWpdError, WpdError } from '../../protocol/errors';
import { Job } from '../../transfer/job/job';
import { Library } from '../library/library';
import { ImportRecord } from '../record';
import { FolderCheck, type Verification } from './folder-check';
import { findOnlyOnDevice } from './only-on-device';
import { recordedFiles } from './recorded-files';
import { repairFile } from './repair';
import type { VerifyOptions, VerifyReport } from './report';

function backupsOf(library: Library, named: VerifyOptions['backup']): Library[] {
  const backups = new Map(
    listOf(named ?? [])
      .map((path) => new Library(path))
      .map((each) => [each.root, each]),
  );
  if (backups.has(library.root))
    throw new WpdError('usage', 'The backup is the library itself', {
      advice: 'Name the folder of the second copies.',
    });
  // Every file would be reported as missing, which is no error.
  const absent = [...backups.keys()].find(isMissingOrEmpty);
  if (absent === undefined) return [...backups.values()];
  throw new WpdError('local', `The backup in ${absent} is not there: its folder is missing or empty`, {
    advice: 'Connect and mount its disk.',
  });
}

async function settleDamage(verification: Verification, { repair, dryRun }: VerifyOptions): Promise<void> {
  const { job, report, damage } = verification;
  for (const { finding, file, digest } of damage) {
    const intactCopy = verification.intactCopyOf(digest);
    const damaged = { ...finding, intactCopy };
    try {
      if (repair && intactCopy && !dryRun) {
        job.report('copying', file.path);
        const kept = await repairFile({ root: finding.folder, damaged: file, intactCopy, digest }, job.options.signal);
        report.repaired.push({ ...damaged, kept });
        continue;
      }
      if (repair && intactCopy) report.repaired.push(damaged);
    } catch (error) {
      if (hasKind(error, 'cancelled')) throw error;
      report.failed.push({ path: file.path, error: explain(error, `Cannot repair ${file.path}`) });
    }
    report.damaged.push(damaged);
  }
}

/** Reads every imported file in a library, and says which are damaged, edited, moved or missing. It needs no device. */
export async function verifyLibrary(path: string, given: VerifyOptions = {}): Promise<VerifyReport> {
  const options = readOptions(given);
  const { signal, onProgress, onWarning, device } = options;
  if (device && typeof device.tree !== 'function') throw wrongType('option "device"', 'an open device');
  const job = new Job({ signal, onProgress, onWarning });
  try {
    const library = new Library(path);
    const record = new ImportRecord(library.root, (warning) => job.warn(warning));
    if (!record.exists)
      throw new WpdError('not-found', `${library.root} has no record of an import, so nothing can be checked`, {
        advice: 'Name the folder that the pictures were imported into, and see that its disk is mounted.',
      });
    const folders = [library, ...backupsOf(library, options.backup)];
    const roots = folders.map(({ root }) => root);
    const findings = { damaged: [], repaired: [], edited: [], moved: [], missing: [] };
    const report: VerifyReport = {
      checked: 0,
      bytes: 0,
      intact: 0,
      ...findings,
      unrecorded: 0,
      failed: job.summary.failed,
    };
    const verification: Verification = {
      job,
      report,
      recorded: recordedFiles(record),
      intactCopyOf: (digest) => checks.map(({ intact }) => intact.get(digest)).find(Boolean),
      damage: [],
    };
    const checks: FolderCheck[] = folders.map((folder) => new FolderCheck(verification, folder, folder !== library));
    for (const check of checks) await check.list(roots);
    for (const check of checks) await check.check();
    // The files of a disk that has gone meanwhile must not pass for deleted ones.
    for (const folder of folders) folder.requirePresent();
    await settleDamage(verification, options);
    if (device) report.onlyOnDevice = await findOnlyOnDevice(verification, device, record, roots);
    const { warnings } = job.summary;
    return warnings ? { ...report, warnings } : report;
  } catch (error) {
    throw toWpdError(error);
  }
}
