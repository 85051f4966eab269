import { count, formatSize } from '../../helpers/text';
import type { Skipped, TransferSummary } from '../../transfer/job/summary';
import { note, noteError, print } from '../output';
import { formatDuration } from '../progress';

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
  for (const { path, to, replaced, converted } of copied)
    print(`${prefix}${replaced ? 'replace' : converted ? 'convert' : 'copy'} ${path} -> ${to}`);
  for (const { path } of deleted) print(`${prefix}delete ${path}`);
}

/** A job that was over at once has no time worth telling. */
function inTime(milliseconds: number): string {
  return milliseconds < 1000 ? '' : ` in ${formatDuration(milliseconds)}`;
}

export function countsText(counts: Record<string, number>): string {
  return Object.entries(counts)
    .map(([what, number]) => (number > 0 ? `, ${number} ${what}` : ''))
    .join('');
}

export function headline(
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
    headline(
      ['copy', 'Copied'],
      summary,
      { converted: copied.filter((entry) => entry.converted).length, skipped: skipped.length },
      milliseconds,
    ),
    ...(keptIn ? [`Kept ${kept} in ${keptIn}`] : []),
  ];
}
