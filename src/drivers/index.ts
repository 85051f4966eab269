import type { DeviceInfo, Driver } from '../protocol/driver';
import { WpdError } from '../protocol/errors';
import { virtualDriver } from './virtual';
import type { Faults } from './virtual/faults/faults';

/** The driver through which this platform reaches real devices. It loads on demand: virtual devices need none. */
export async function platformDriver(): Promise<Driver> {
  const driver =
    process.platform === 'win32' ? (await import('./windows')).windowsDriver : (await import('./mtp')).mtpDriver;
  // So that a test of a script cannot reach the phone or the stick that happens to be plugged in.
  return process.env.WPD_VIRTUAL_ONLY ? { ...driver, list: () => Promise.resolve([]) } : driver;
}

/** For showing and choosing devices. What a device can do is what its capabilities say. */
export function isVirtual({ driver }: DeviceInfo): boolean {
  return driver === 'virtual';
}

/** What a user would type to choose the device. */
export function selectorOf(device: DeviceInfo): string {
  return isVirtual(device) ? device.id : device.name;
}

/** The driver that opens this device. `home` holds the state of virtual devices. */
export async function driverFor(device: DeviceInfo, home: string, faults: Faults): Promise<Driver> {
  if (isVirtual(device)) return virtualDriver(home, faults);
  if (Object.keys(faults).length > 0)
    throw new WpdError('usage', `Faults are for virtual devices, and ${device.name} is a real one`);
  return platformDriver();
}
