// The lines that a check of a library prints.
import { count, formatSize } from '../../helpers/text';
import type { Damaged, VerifyOptions, VerifyReport } from '../../import/verify/report';
import { countsText } from './transfer';

const DAMAGE: Record<Damaged['reason'], string> = {
  contents: 'other contents under its old time',
  empty: 'it is empty',
};

function advice({ damaged }: VerifyReport, { repair }: VerifyOptions): string[] {
  const repairable = damaged.filter(({ intactCopy }) => intactCopy).length;
  const others = damaged.length - repairable;
  return [
    ...(repairable > 0 && !repair ? [`--repair restores ${count(repairable, 'file')} from an intact copy.`] : []),
    ...(others > 0
      ? [
          `Found no intact copy of ${count(others, 'file')}. Name a backup with --backup, or see with --device whether the device has it.`,
        ]
      : []),
  ];
}

/** Damage comes last, so that a long list of deleted files does not push it off the screen. */
export function verifyLines(report: VerifyReport, options: VerifyOptions): string[] {
  const { checked, bytes, intact, damaged, repaired, edited, moved, missing, unrecorded, onlyOnDevice, failed } =
    report;
  const line = (label: string, text: string): string => `${label.padEnd(12)} ${text}`;
  const counts = countsText({
    damaged: damaged.length,
    [options.dryRun ? 'to repair' : 'repaired']: repaired.length,
    edited: edited.length,
    moved: moved.length,
    missing: missing.length,
    failed: failed.length,
  });
  return [
    ...missing.map(({ path }) => line('missing', path)),
    ...moved.map(({ path, to }) => line('moved', `${path} -> ${to}`)),
    ...edited.map(({ path }) => line('edited', path)),
    ...(onlyOnDevice ?? []).map(({ path }) => line('device only', path)),
    ...damaged.map(({ path, reason }) => line('damaged', `${path}: ${DAMAGE[reason]}`)),
    ...repaired.map(({ path, intactCopy, kept }) =>
      kept
        ? line('repaired', `${path} from ${intactCopy}; the damaged file is ${kept}`)
        : line('would repair', `${path} from ${intactCopy}`),
    ),
    `Read ${count(checked, 'file')} (${formatSize(bytes)}): ${intact} intact${counts}.`,
    ...(unrecorded > 0 ? [`Could not check ${count(unrecorded, 'file')} that no import has recorded.`] : []),
    ...(onlyOnDevice ? [`Found ${count(onlyOnDevice.length, 'file')} only on the device.`] : []),
    ...advice(report, options),
  ];
}
