// One job on several devices, side by side.
import { join } from 'node:path';
import { uniqueSerial } from '../api/choose-device';
import { realLocalPath } from '../files/local/entries';
import { safeName } from '../files/names/safe-names';
import { locally } from '../host/file-errors';
import { makeFolders } from '../host/files';
import type { DeviceInfo } from '../protocol/driver';
import { toWpdError, type WpdError } from '../protocol/errors';
import { shortHash } from '../stored/short-hash';
import { emptySummary, TransferError, type TransferSummary } from './job/summary';

export interface DeviceOutcome {
  device: DeviceInfo;
  summary: TransferSummary;
  /** What ended this device's job early, if anything. */
  error?: WpdError;
}

export async function outcomeOf(device: DeviceInfo, work: Promise<TransferSummary>): Promise<DeviceOutcome> {
  try {
    return { device, summary: await work };
  } catch (error) {
    return {
      device,
      summary: error instanceof TransferError ? error.summary : emptySummary(),
      error: toWpdError(error),
    };
  }
}

/** Makes `parent`, and names a subfolder of it for each device: `Pixel 8 (SERIAL)`. */
export function deviceFolders(parent: string, devices: DeviceInfo[], dryRun: boolean): (device: DeviceInfo) => string {
  const real = realLocalPath(parent);
  if (!dryRun) locally(`Cannot create ${parent}`, () => makeFolders(real));
  return (device) => {
    const label = `${device.name} (${uniqueSerial(device, devices) ?? shortHash(device.id).slice(0, 8)})`;
    return join(real, safeName(label, { windows: true, foldsCase: true }));
  };
}
