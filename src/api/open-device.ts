import { driverFor } from '../drivers/choose';
import { virtualDevice } from '../drivers/virtual';
import { readFaults, type Faults } from '../drivers/virtual/faults/faults';
import { checkUpload } from '../files/device/recovery/cut-uploads';
import { abandonedNotes } from '../files/device/recovery/upload-notes';
import { readOptions, wrongType } from '../helpers/options';
import { traceRecord } from '../operations/connection/trace';
import type { DeviceInfo } from '../protocol/driver';
import { WpdError } from '../protocol/errors';
import { wpdHome } from '../stored/data-folder';
import { matchingDevices, selectDevice } from './choose-device';
import { Device, type Observers } from './device';
import { listDevices } from './list-devices';
import { requireUnlocked, retryUntilReady, timeToWait, type WaitOptions } from './waiting';

const SLOW_OPEN_MS = 5000;

const openedWith: WeakMap<Device, OpenOptions> = new WeakMap();

export interface OpenOptions extends WaitOptions, Observers {
  readOnly?: boolean;
  /** For `demo` and `folder:` devices. Text is read as --fault reads it. */
  faults?: Faults | string;
  /** In place of WPD_HOME. */
  home?: string;
  /** Hears of each file that an interrupted upload has left short on the device. */
  onWarning?: (warning: string) => void;
  /** Such a file is then only reported, and never removed. */
  dryRun?: boolean;
}

async function connect(info: DeviceInfo, { readOnly, trace, signal, ...options }: OpenOptions): Promise<Device> {
  const faults = readFaults(options.faults ?? {});
  const home = wpdHome(options.home);
  const driver = await driverFor(info, home, faults);
  const onWire = trace && ((text: string): void => trace(traceRecord('wire', text)));
  const { onWaiting } = options;
  const slow = onWaiting && setTimeout(onWaiting, SLOW_OPEN_MS);
  try {
    return new Device(await driver.open(info.id, { readOnly, signal, onWire }), info, home, { trace, onWaiting });
  } finally {
    clearTimeout(slow);
  }
}

/** A device that is locked now is checked when it is next opened. */
async function checkLastUploads(device: Device, { signal, readOnly, dryRun, onWarning }: OpenOptions): Promise<void> {
  const tree = device.tree({ signal });
  for (const note of abandonedNotes(tree.state)) {
    const warning = await checkUpload(tree, note, readOnly || dryRun).catch(() => undefined);
    if (warning) onWarning?.(warning);
  }
}

/** Some drivers learn a serial number only by opening the device. */
async function withSerial(info: DeviceInfo, { signal, onWaiting }: OpenOptions): Promise<DeviceInfo> {
  const device =
    info.serial === null
      ? await connect(info, { readOnly: true, signal, onWaiting }).catch(() => undefined)
      : undefined;
  const details = await device?.details({ signal }).catch(() => undefined);
  await device?.close();
  return { ...info, serial: details?.serial ?? info.serial };
}

export async function findDevice(selector: string | undefined, options: OpenOptions = {}): Promise<DeviceInfo> {
  const virtual = selector ? virtualDevice(selector) : undefined;
  if (virtual) return virtual;
  const attached = await listDevices();
  if (!selector || matchingDevices(attached, selector).length > 0) return selectDevice(attached, selector);
  return selectDevice(await Promise.all(attached.map((info) => withSerial(info, options))), selector);
}

/**
 * `device` is one from `listDevices`, or its index, id, serial number or a unique part of its name, or `demo`, `sensor`
 * or `folder:DIR`. Left out, it is the one attached device.
 */
export async function openDevice(device?: DeviceInfo | string | number, options: OpenOptions = {}): Promise<Device> {
  options = readOptions(options);
  if (typeof device === 'object' && typeof device?.id !== 'string')
    throw wrongType('device', 'one from listDevices, or text');
  const open = async (): Promise<Device> =>
    connect(typeof device === 'object' ? device : await findDevice(device?.toString(), options), options);
  const openUnlocked = async (): Promise<Device> => requireUnlocked(await open(), options);
  const opened = await (timeToWait(options) === undefined ? open() : retryUntilReady(openUnlocked, options));
  openedWith.set(opened, { ...options, wait: undefined });
  await checkLastUploads(opened, options);
  return opened;
}

/**
 * Opens a device anew, as it was opened before, once it is plugged in again. On another port it may have another id, and
 * then only `serial`, the number that it gave when it was open, tells it from another of its model.
 */
export async function reopenDevice(device: Device, serial: string | null): Promise<Device> {
  const { info } = device;
  const options = openedWith.get(device) ?? {};
  if (virtualDevice(info.id)) return openDevice(info, options);
  const attached = await listDevices();
  const alike: DeviceInfo[] = [];
  for (const each of attached.filter(({ id, manufacturer }) => id === info.id || manufacturer === info.manufacturer))
    if (serial === null ? each.id === info.id : (await withSerial(each, options)).serial === serial) alike.push(each);
  const found = alike.find(({ id }) => id === info.id) ?? (alike.length === 1 ? alike[0] : undefined);
  if (!found) throw new WpdError('disconnected', `${info.name} is not plugged in`);
  return openDevice(found, options);
}
