// What a transfer prints at its end, and the exit code that goes with it.
import { labelsFor } from '../../api/choose-device';
import { noteError, print, printJson } from '../../terminal/output';
import { noteMishaps, printSteps, summaryLines } from '../../terminal/text/transfer';
import { emptySummary, TransferError, type TransferSummary } from '../../transfer/job/summary';
import type { DeviceOutcome } from '../../transfer/many-devices';
import { EXIT_FAILED, exitCodeOf } from '../exit-codes';
import type { Runtime } from '../runtime';

export interface ReportStyle {
  verbose?: boolean;
  dryRun?: boolean;
  /** The closing lines, if not those of a copy. */
  linesOf?: (summary: TransferSummary, milliseconds: number | 'dry run') => string[];
}

function combined(outcomes: DeviceOutcome[]): object {
  const all = (pick: (outcome: DeviceOutcome) => object[]): object[] =>
    outcomes.flatMap((outcome) => pick(outcome).map((entry) => ({ ...entry, device: outcome.device.id })));
  return {
    copied: all(({ summary }) => summary.copied),
    skipped: all(({ summary }) => summary.skipped),
    deleted: all(({ summary }) => summary.deleted),
    failed: all(({ summary, error }) => [...summary.failed, ...(error ? [{ path: '/', error }] : [])]),
    bytes: outcomes.reduce((sum, { summary }) => sum + summary.bytes, 0),
    devices: outcomes.map(({ device: { id, name }, summary, error }) => ({
      id,
      name,
      error,
      ...Object.fromEntries(Object.entries(summary).filter(([field]) => !(field in emptySummary()))),
    })),
  };
}

/** `prefix` names the device, if there may be several. */
export function printOutcome(
  runtime: Runtime,
  style: ReportStyle,
  { summary, error }: DeviceOutcome,
  prefix: string,
  milliseconds: number,
): void {
  noteMishaps(summary, prefix);
  if (error) noteError(error, prefix);
  if (runtime.json || (error && !(error instanceof TransferError))) return;
  if (style.verbose || style.dryRun) printSteps(summary, prefix);
  for (const line of (style.linesOf ?? summaryLines)(summary, style.dryRun ? 'dry run' : milliseconds))
    print(prefix + line);
}

export function report(
  runtime: Runtime,
  style: ReportStyle,
  outcomes: DeviceOutcome[],
  several: boolean,
  milliseconds: number,
): void {
  const labelOf = labelsFor(outcomes.map(({ device }) => device));
  for (const outcome of outcomes) {
    const { device, summary, error } = outcome;
    printOutcome(runtime, style, outcome, several ? `${labelOf(device)}: ` : '', milliseconds);
    if (error ?? summary.failed.length > 0) runtime.exitCode = error && !several ? exitCodeOf(error.kind) : EXIT_FAILED;
  }
  const [only] = outcomes;
  if (runtime.json) printJson(several ? combined(outcomes) : { ...only?.summary, error: only?.error });
}
