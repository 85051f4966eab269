// --all-devices, and --device given more than once.
import { labelsFor } from '../../api/choose-device';
import type { DeviceInfo } from '../../protocol/driver';
import { hasKind, toWpdError, WpdError } from '../../protocol/errors';
import { noteError, print, printJson } from '../../terminal/output';
import { EXIT_FAILED } from '../exit-codes';
import type { Runtime } from '../runtime';

export interface DevicesFlags {
  allDevices?: boolean;
  expect?: number;
}

interface ChosenDevice extends DeviceInfo {
  /** Why it was not found, if it only stands in for a missing device. */
  whyMissing?: string;
}

export function meansSeveral(runtime: Runtime, { allDevices, expect }: DevicesFlags): boolean {
  if (expect !== undefined && !allDevices)
    throw new WpdError('usage', '--expect counts the devices of --all-devices', { advice: 'Add --all-devices.' });
  return allDevices === true || runtime.selectors.length > 1;
}

/** A device that is missing fails on its own, and does not stop the others. With --wait it stops them all. */
function findOrStandIn(runtime: Runtime, selector: string): Promise<ChosenDevice> {
  return runtime.find(selector).catch((error: unknown) => {
    if (runtime.waits) throw error;
    const standIn = { id: selector, name: selector, manufacturer: '', description: '', serial: null };
    return { ...standIn, driver: 'virtual', whyMissing: toWpdError(error).message };
  });
}

export async function chooseDevices(runtime: Runtime, flags: DevicesFlags): Promise<ChosenDevice[]> {
  if (!meansSeveral(runtime, flags)) return [await runtime.findDevice()];
  if (flags.allDevices) return runtime.findAll(flags.expect);
  const found = new Map<string, ChosenDevice>();
  for (const selector of runtime.selectors) {
    const info = await findOrStandIn(runtime, selector);
    found.set(info.id, info);
  }
  return [...found.values()];
}

/** Runs a command that was written for one device on each in turn. A device that fails does not stop the others. */
export async function onEachDevice(runtime: Runtime, flags: DevicesFlags, work: () => Promise<void>): Promise<void> {
  if (!meansSeveral(runtime, flags)) return work();
  const chosen = await chooseDevices(runtime, flags);
  const labelOf = labelsFor(chosen);
  const devices: object[] = [];
  for (const [index, info] of chosen.entries()) {
    const { id, name, serial, whyMissing } = info;
    if (!runtime.json && index > 0) print();
    if (!runtime.json) print(`${labelOf(info)}:`, 'bold');
    try {
      if (whyMissing) throw new WpdError('no-device', whyMissing);
      devices.push({ id, name, serial, result: await runtime.withDevice(info, work) });
    } catch (error) {
      if (hasKind(error, 'cancelled')) throw error;
      noteError(error, `${labelOf(info)}: `);
      devices.push({ id, name, serial, error: toWpdError(error) });
      runtime.exitCode = EXIT_FAILED;
    }
  }
  if (runtime.json) printJson({ devices });
}
