// The one place that tells a virtual device from a real one.
import type { DeviceInfo, Driver } from '../protocol/driver';
import { WpdError } from '../protocol/errors';
import { platformDriver } from '.';
import { virtualDriver } from './virtual';
import type { Faults } from './virtual/faults/faults';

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
