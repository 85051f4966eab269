import { usbId, type Attached } from './attached';
import { listFromDescriptors } from './descriptors';
import { listFromSysfs } from './sysfs';

/** An id holds on any port, unless the device has no serial number or shares it, as cheap phones do. */
export function byId(devices: Attached[]): Map<string, Attached> {
  const stem = (device: Attached): string => `usb:${usbId(device)}${device.serial && `:${device.serial}`}`;
  const isUnique = (device: Attached): boolean =>
    device.serial !== '' && devices.every((other) => other === device || stem(other) !== stem(device));
  return new Map(devices.map((device) => [isUnique(device) ? stem(device) : `${stem(device)}@${device.port}`, device]));
}

export async function discover(): Promise<Map<string, Attached>> {
  return byId(await (process.platform === 'linux' ? listFromSysfs() : listFromDescriptors()));
}
