import { dirname } from 'node:path';
import { groupBy } from '../helpers/group-by';
import { compareText, count, formatSize } from '../helpers/text';
import type { BackupSummary, MediaImportSummary } from '../import/options';
import type { Skipped, TransferSummary } from '../transfer/job/summary';
import { note, noteError, print } from './output';
import { formatDuration } from './progress';

const FOLDERS_SHOWN = 8;
/** The other reasons are what the user asked for. */
const SKIPPED_AS: Partial<Record<Skipped['reason'], string>> = {
  symlink: 'a symbolic link',
  'not-a-file': 'not a file',
  unfinished: 'left by an interrupted transfer',
};

/** What the user must hear of, whatever the form of the output. `prefix` names the device, if there are several. */
export function noteMishaps({ copied, skipped, failed }: TransferSummary, prefix: string = ''): void {
  for (const { path, to, renamed } of copied)
    if (renamed) note(`${prefix}${path} is saved under another name: ${to}`, 'yellow');
  for (const { path, reason } of skipped)
    if (SKIPPED_AS[reason]) note(`${prefix}Skipped ${path}: ${SKIPPED_AS[reason]}`, 'yellow');
  for (const { error } of failed) noteError(error, prefix);
}

export function printSteps({ copied, deleted }: TransferSummary, prefix: string): void {
  for (const { path, to, replaced } of copied) print(`${prefix}${replaced ? 'replace' : 'copy'} ${path} -> ${to}`);
  for (const { path } of deleted) print(`${prefix}delete ${path}`);
}

/** A job that was over at once has no time worth telling. */
function inTime(milliseconds: number): string {
  return milliseconds < 1000 ? '' : ` in ${formatDuration(milliseconds)}`;
}

function countsText(counts: Record<string, number>): string {
  return Object.entries(counts)
    .map(([what, number]) => (number > 0 ? `, ${number} ${what}` : ''))
    .join('');
}

function headline(
  verbs: [would: string, did: string],
  summary: TransferSummary,
  skips: Record<string, number>,
  milliseconds: number | 'dry run',
): string {
  const { copied, deleted, failed, bytes } = summary;
  const files = `${count(copied.length, 'file')} (${formatSize(bytes)})`;
  const rest = countsText({
    ...skips,
    [milliseconds === 'dry run' ? 'to delete' : 'deleted']: deleted.length,
    failed: failed.length,
  });
  return milliseconds === 'dry run'
    ? `Would ${verbs[0]} ${files}${rest}. Nothing was changed.`
    : `${verbs[1]} ${files}${inTime(milliseconds)}${rest}.`;
}

export function summaryLines(summary: TransferSummary, milliseconds: number | 'dry run'): string[] {
  const { copied, skipped, deleted, keptIn } = summary;
  const kept = count([...copied, ...deleted].filter((entry) => entry.kept).length, 'old file');
  return [
    headline(['copy', 'Copied'], summary, { skipped: skipped.length }, milliseconds),
    ...(keptIn ? [`Kept ${kept} in ${keptIn}`] : []),
  ];
}

function backupLine({ folder, copied, caughtUp, bytes }: BackupSummary, isDryRun: boolean): string {
  const files = `${count(copied, 'file')} (${formatSize(bytes)})`;
  return `${isDryRun ? 'Would back' : 'Backed'} up ${files} to ${folder}${countsText({ 'imported earlier': caughtUp })}.`;
}

export function importLines(summary: MediaImportSummary, milliseconds: number | 'dry run'): string[] {
  const { copied, skipped, left, hiddenFolders, backups = [] } = summary;
  const marked = skipped.filter(({ reason }) => reason === 'marked').length;
  const folders = [...groupBy(copied, ({ to }) => dirname(to))].sort(([a], [b]) => compareText(a, b));
  const others = [
    left > 0 && count(left, 'other file'),
    hiddenFolders > 0 && count(hiddenFolders, 'hidden folder'),
  ].filter(Boolean);
  return [
    ...folders.slice(-FOLDERS_SHOWN).map(([folder, files]) => `${count(files.length, 'file').padStart(10)}  ${folder}`),
    ...(folders.length > FOLDERS_SHOWN
      ? [`${''.padStart(12)}and ${count(folders.length - FOLDERS_SHOWN, 'other folder')}`]
      : []),
    marked > 0
      ? `${milliseconds === 'dry run' ? 'Would mark' : 'Marked'} ${count(marked, 'file')} as imported.`
      : headline(['import', 'Imported'], summary, { 'already imported': skipped.length }, milliseconds),
    ...backups.map((backup) => backupLine(backup, milliseconds === 'dry run')),
    ...(others.length > 0 ? [`Left ${others.join(' and ')}; --from and --include take more.`] : []),
  ];
}
