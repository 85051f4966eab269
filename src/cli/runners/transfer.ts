// What get, put and sync share: the choice of devices, progress, the report and the exit code.
import { labelsFor } from '../../api/choose-device';
import type { Device } from '../../api/device';
import { WpdError } from '../../protocol/errors';
import { noteWarning } from '../../terminal/output';
import { ProgressMeter } from '../../terminal/progress';
import { withSpinner } from '../../terminal/spinner';
import type { JobOptions } from '../../transfer/job/options';
import { TransferError, type TransferSummary } from '../../transfer/job/summary';
import { deviceFolders, outcomeOf } from '../../transfer/many-devices';
import { exitCodeOf } from '../exit-codes';
import { report, type ReportStyle } from '../output/transfer-report';
import type { Runtime } from '../runtime';
import { chooseDevices, meansSeveral, type DevicesFlags } from './several-devices';

export interface TransferFlags extends JobOptions, DevicesFlags {
  verbose?: boolean;
  yes?: boolean;
}

export interface TransferCall {
  /** For a download: the local destination, in which each of several devices gets a subfolder. */
  into?: string;
  linesOf?: ReportStyle['linesOf'];
  run(device: Device, options: JobOptions, into: string): Promise<TransferSummary>;
}

export async function runTransfer(runtime: Runtime, flags: TransferFlags, call: TransferCall): Promise<void> {
  const several = meansSeveral(runtime, flags);
  const confirmDelete =
    flags.delete || flags.deleteExcluded ? runtime.confirmation(flags) : runtime.confirmationOfMove(flags);
  const devices = await chooseDevices(runtime, flags);
  const labelOf = labelsFor(devices);
  const jobs = devices.map((info) => ({ info, meter: new ProgressMeter() }));
  const splits = several && call.into !== undefined;
  const folderOf = splits
    ? deviceFolders(call.into ?? '', devices, flags.dryRun === true)
    : (): string => call.into ?? '';

  const runOne = async ({ info, meter }: (typeof jobs)[number]): Promise<TransferSummary> => {
    if (info.whyMissing) throw new WpdError('no-device', info.whyMissing);
    const onWarning = (warning: string): void => noteWarning(warning, several ? `${labelOf(info)}: ` : '');
    const options = {
      ...flags,
      onWarning,
      confirmDelete,
      parents: splits || flags.parents,
      signal: runtime.signal,
      onProgress: meter.update,
    };
    return call.run(await runtime.open(info), options, folderOf(info));
  };
  const lines = (): string[] =>
    jobs.flatMap(({ info, meter }) => (several ? `${labelOf(info)}: ${meter.lines()[0]}` : meter.lines()));
  const start = Date.now();
  const outcomes = await withSpinner(lines, () => Promise.all(jobs.map((job) => outcomeOf(job.info, runOne(job)))));

  const error = outcomes[0]?.error;
  if (!several && error && !(error instanceof TransferError)) throw error;
  report(runtime, { ...flags, linesOf: call.linesOf }, outcomes, several, Date.now() - start);
  if (outcomes.some((outcome) => outcome.error?.kind === 'cancelled')) runtime.exitCode = exitCodeOf('cancelled');
}

/** `get a b c` and `put a b c`: the last is the destination. */
export function splitDestination(args: string[], command: string): [sources: string[], destination: string] {
  const destination = args.at(-1);
  if (destination !== undefined && args.length > 1) return [args.slice(0, -1), destination];
  throw new WpdError('usage', 'The destination is missing', { advice: `See: wpd ${command} --help` });
}
