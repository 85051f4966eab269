// What get, put and sync share: the choice of devices, progress, the report and the exit code.
import { noDeviceError } from '../api/choose-device';
import type { Device } from '../api/device';
import { listDevices } from '../api/list-devices';
import { findDevice } from '../api/open-device';
import type { DeviceInfo } from '../protocol/driver';
import { WpdError } from '../protocol/errors';
import { noteWarning } from '../terminal/output';
import { ProgressMeter } from '../terminal/progress';
import { withSpinner } from '../terminal/spinner';
import type { JobOptions } from '../transfer/job/options';
import { TransferError, type TransferSummary } from '../transfer/job/summary';
import { deviceFolders, outcomeOf } from '../transfer/many-devices';
import { exitCodeOf } from './exit-codes';
import type { Runtime } from './runtime';
import { report, type ReportStyle } from './transfer-report';

export interface TransferFlags extends JobOptions {
  allDevices?: boolean;
  verbose?: boolean;
  yes?: boolean;
}

export interface TransferCall {
  /** For a download: the local destination, in which each of several devices gets a subfolder. */
  into?: string;
  linesOf?: ReportStyle['linesOf'];
  run(device: Device, options: JobOptions, into: string): Promise<TransferSummary>;
}

interface ChosenDevice extends DeviceInfo {
  /** Why it was not found, if it only stands in for a missing device. */
  whyMissing?: string;
}

async function chooseDevices(runtime: Runtime, all: boolean): Promise<ChosenDevice[]> {
  if (!all && runtime.selectors.length <= 1) return [await runtime.findDevice()];
  const found = all
    ? await listDevices()
    : await Promise.all(runtime.selectors.map((selector) => findOrStandIn(runtime, selector)));
  if (found.length === 0) throw noDeviceError();
  return [...new Map(found.map((info) => [info.id, info])).values()];
}

/** A device that is missing fails on its own when it is opened, and does not stop the others. */
function findOrStandIn(runtime: Runtime, selector: string): Promise<ChosenDevice> {
  return findDevice(selector, runtime.openOptions).catch((error: unknown) => {
    const { message } = error as WpdError;
    return {
      id: selector,
      name: selector,
      manufacturer: '',
      description: '',
      serial: null,
      driver: 'virtual',
      whyMissing: message,
    };
  });
}

export async function runTransfer(runtime: Runtime, flags: TransferFlags, call: TransferCall): Promise<void> {
  const several = flags.allDevices === true || runtime.selectors.length > 1;
  const confirmDelete = flags.delete ? runtime.confirmation(flags) : runtime.confirmationOfMove(flags);
  const jobs = (await chooseDevices(runtime, flags.allDevices === true)).map((info) => ({
    info,
    meter: new ProgressMeter(),
  }));
  const splits = several && call.into !== undefined;
  const folderOf = splits
    ? deviceFolders(
        call.into ?? '',
        jobs.map(({ info }) => info),
        flags.dryRun === true,
      )
    : (): string => call.into ?? '';

  const runOne = async ({ info, meter }: (typeof jobs)[number]): Promise<TransferSummary> => {
    if (info.whyMissing) throw new WpdError('no-device', info.whyMissing);
    const onWarning = (warning: string): void => noteWarning(warning, several ? `${info.name}: ` : '');
    const options = {
      ...flags,
      onWarning,
      confirmDelete,
      parents: splits,
      signal: runtime.signal,
      onProgress: meter.update,
    };
    return call.run(await runtime.open(info), options, folderOf(info));
  };
  const lines = (): string[] =>
    jobs.flatMap(({ info, meter }) => (several ? `${info.name}: ${meter.lines()[0]}` : meter.lines()));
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
