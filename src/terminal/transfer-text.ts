import { count, formatSize } from '../helpers/text';
import type { Skipped, TransferSummary } from '../transfer/job/summary';
import { note, noteError, print } from './output';
import { formatDuration } from './progress';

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

export function summaryLine(
  { copied, skipped, deleted, failed, bytes }: TransferSummary,
  milliseconds: number | 'dry run',
): string {
  const files = `${count(copied.length, 'file')} (${formatSize(bytes)})`;
  const counts = Object.entries({ skipped, deleted, failed }).filter(([, list]) => list.length > 0);
  if (milliseconds === 'dry run') {
    const rest = counts.map(([what, list]) => `, ${list.length} ${what === 'deleted' ? 'to delete' : what}`);
    return `Would copy ${files}${rest.join('')}. Nothing was changed.`;
  }
  return `Copied ${files} in ${formatDuration(milliseconds)}${counts.map(([what, list]) => `, ${list.length} ${what}`).join('')}.`;
}

export function keptLine({ copied, deleted, keptIn }: TransferSummary): string {
  return `Kept ${count([...copied, ...deleted].filter(({ kept }) => kept).length, 'old file')} in ${keptIn}`;
}
