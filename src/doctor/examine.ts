import { accessSync, constants, existsSync } from 'node:fs';
import { release } from 'node:os';
import { dirname } from 'node:path';
import { listDevices } from '../api/list-devices';
import { openDevice, type OpenOptions } from '../api/open-device';
import { platformDriver } from '../drivers';
import { phrase } from '../helpers/phrases';
import { count } from '../helpers/text';
import type { DeviceInfo, Finding } from '../protocol/driver';
import { throwIfAborted, toWpdError } from '../protocol/errors';
import { wpdHome } from '../stored/data-folder';

/** Past the stalls of 37 s that are known, and the time that a USB device is given to open. */
const PATIENCE_SECONDS = 90;

export function platformText(): string {
  return `${process.platform} ${release()} on ${process.arch}, Node ${process.versions.node}`;
}

/** The maker's words only: the friendly name is often the owner's. */
export function modelText({ manufacturer, description, driver }: DeviceInfo): string {
  return `${[manufacturer, description].filter(Boolean).join(' ')} (${driver} driver)`;
}

function problem(subject: string, error: unknown): Finding {
  const { message, advice } = toWpdError(error);
  return { status: 'problem', message: `${subject}: ${message}`, cure: advice };
}

function examineHome(): Finding {
  let folder = wpdHome();
  while (!existsSync(folder) && dirname(folder) !== folder) folder = dirname(folder);
  try {
    accessSync(`${folder}/.`, constants.W_OK);
    return { status: 'ok', message: 'The data folder (WPD_HOME) can be written' };
  } catch {
    return {
      status: 'problem',
      message: 'The data folder cannot be written',
      cure: 'Set WPD_HOME to a folder of your own.',
    };
  }
}

async function examineDevice(info: DeviceInfo, given: OpenOptions): Promise<Finding> {
  const patience = new AbortController();
  const timer = setTimeout(() => patience.abort(), PATIENCE_SECONDS * 1000);
  const options = { ...given, signal: AbortSignal.any([patience.signal, ...(given.signal ? [given.signal] : [])]) };
  try {
    const device = await openDevice(info, options);
    try {
      const storages = await device.storages(options);
      if (storages.length === 0) await device.list('/', options).next();
      const message = `${modelText(info)}: opens${device.readOnly ? ' read-only' : ''}, with ${count(storages.length, 'storage')}`;
      return { status: device.readOnly && !options.readOnly ? 'warning' : 'ok', message };
    } finally {
      await device.close();
    }
  } catch (error) {
    throwIfAborted(given.signal);
    if (!patience.signal.aborted) return problem(modelText(info), error);
    return {
      status: 'waiting',
      message: `${modelText(info)}: has not answered in ${PATIENCE_SECONDS} s`,
      cure: 'A phone can stall for minutes after a change, and then recover. Unlock it, and try again later.',
    };
  } finally {
    clearTimeout(timer);
  }
}

/** Looks at `chosen`, or else at every attached device. */
export async function examine(chosen: DeviceInfo | undefined, options: OpenOptions): Promise<Finding[]> {
  const findings: Finding[] = [{ status: 'ok', message: `Platform: ${platformText()}` }, examineHome()];
  findings.push(...((await (await platformDriver()).diagnose?.()) ?? []));
  // The driver's own findings say why it cannot list.
  const devices = chosen ? [chosen] : await listDevices().catch(() => []);
  for (const info of devices) findings.push(await examineDevice(info, options));
  if (devices.length === 0) {
    const cure = `Use a data cable, unlock the phone and choose File transfer.\n${phrase('tryDemo')}`;
    findings.push({ status: 'warning', message: 'No device is attached', cure });
  }
  return findings;
}
