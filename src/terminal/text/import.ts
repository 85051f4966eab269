// The lines that an import prints at its end.
import { dirname } from 'node:path';
import { groupBy } from '../../helpers/group-by';
import { compareText, count, formatSize } from '../../helpers/text';
import type { BackupSummary, KeptOnDevice, MediaImportSummary } from '../../import/options';
import { countsText, headline } from './transfer';

const FOLDERS_SHOWN = 8;
const LEFT_FOLDERS_SHOWN = 5;
const KEPT_FILES_SHOWN = 10;
const KEPT_BECAUSE: Record<KeptOnDevice['reason'], string> = {
  'no-copy': 'the library has no unchanged copy',
  'rest-of-shot': 'the rest of its shot stays',
};

function leftLines({ left, hiddenFolders, leftFolders }: MediaImportSummary): string[] {
  const others = [
    left > 0 && count(left, 'other file'),
    hiddenFolders > 0 && count(hiddenFolders, 'hidden folder'),
  ].filter(Boolean);
  if (others.length === 0) return [];
  if (leftFolders.length === 0) return [`Left ${others.join(' and ')}; --from and --include take more.`];
  const pictures = leftFolders.reduce((sum, { files }) => sum + files, 0);
  const more = leftFolders.length - LEFT_FOLDERS_SHOWN;
  return [
    `Left ${others.join(' and ')}, with ${pictures === 1 ? '1 picture or video' : `${pictures} pictures or videos`} among them. To take those:`,
    ...leftFolders
      .slice(0, LEFT_FOLDERS_SHOWN)
      .map(({ path, files }) => `${count(files, 'file').padStart(10)}  --from ${quoted(path)}`),
    ...(more > 0 ? [`${''.padStart(12)}and ${count(more, 'other folder')}`] : []),
  ];
}

/** The line is meant to be pasted, so no name from the device may be run by a shell. */
function quoted(path: string): string {
  return /["$`!\\]/.test(path) ? `'${path.replaceAll("'", "'\\''")}'` : `"${path}"`;
}

function freedLines({ freed, keptOnDevice = [] }: MediaImportSummary, isDryRun: boolean): string[] {
  const more = keptOnDevice.length - KEPT_FILES_SHOWN;
  return [
    ...(freed !== undefined ? [`${isDryRun ? 'Would free' : 'Freed'} ${formatSize(freed)} on the device.`] : []),
    ...keptOnDevice.slice(0, KEPT_FILES_SHOWN).map(({ path, reason }) => `Kept ${path}: ${KEPT_BECAUSE[reason]}.`),
    ...(more > 0 ? [`Kept ${count(more, 'more file')}; --json lists them all.`] : []),
  ];
}

function comparedLines({ compared, copied, skipped }: MediaImportSummary): string[] {
  if (compared === undefined) return [];
  const unread = copied.length + skipped.length - compared;
  const advice = unread > 0 ? ` It did not read ${unread} imported earlier; "wpd verify" checks the library.` : '';
  return [`Compared ${count(compared, 'file')} with the device.${advice}`];
}

function backupLine({ folder, copied, caughtUp, bytes }: BackupSummary, isDryRun: boolean): string {
  const files = `${count(copied, 'file')} (${formatSize(bytes)})`;
  return `${isDryRun ? 'Would back' : 'Backed'} up ${files} to ${folder}${countsText({ 'imported earlier': caughtUp })}.`;
}

export function importLines(summary: MediaImportSummary, milliseconds: number | 'dry run'): string[] {
  const { copied, skipped, backups = [] } = summary;
  const marked = skipped.filter(({ reason }) => reason === 'marked').length;
  const folders = [...groupBy(copied, ({ to }) => dirname(to))].sort(([a], [b]) => compareText(a, b));
  return [
    ...folders.slice(-FOLDERS_SHOWN).map(([folder, files]) => `${count(files.length, 'file').padStart(10)}  ${folder}`),
    ...(folders.length > FOLDERS_SHOWN
      ? [`${''.padStart(12)}and ${count(folders.length - FOLDERS_SHOWN, 'other folder')}`]
      : []),
    marked > 0
      ? `${milliseconds === 'dry run' ? 'Would mark' : 'Marked'} ${count(marked, 'file')} as imported.`
      : headline(['import', 'Imported'], summary, { 'already imported': skipped.length }, milliseconds),
    ...backups.map((backup) => backupLine(backup, milliseconds === 'dry run')),
    ...comparedLines(summary),
    ...freedLines(summary, milliseconds === 'dry run'),
    ...leftLines(summary),
  ];
}
