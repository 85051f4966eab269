// Finds devices on Linux. The kernel has read every descriptor already, so this needs no permission, loads no native
// code and sends nothing on the bus.
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { attempt } from '../../../helpers/attempt';
import { isMtpInterface, type Attached } from './attached';

export const USB_DEVICES = '/sys/bus/usb/devices';

// A device may vanish between any two reads.
const textOf = (folder: string, name: string): string =>
  attempt(() => readFileSync(join(folder, name), 'utf8').trim()) ?? '';
const hexOf = (folder: string, name: string): number => parseInt(textOf(folder, name), 16);
const entriesOf = (folder: string): string[] => attempt(() => readdirSync(folder).sort()) ?? [];

function isMtp(folder: string): Promise<boolean> {
  const endpoints = entriesOf(folder)
    .filter((name) => name.startsWith('ep_'))
    .map((name) => ({ address: parseInt(name.slice(3), 16), attributes: hexOf(join(folder, name), 'bmAttributes') }));
  const shape = { class: hexOf(folder, 'bInterfaceClass'), subclass: hexOf(folder, 'bInterfaceSubClass'), endpoints };
  return isMtpInterface(shape, () => textOf(folder, 'interface'));
}

export async function listFromSysfs(root: string = USB_DEVICES): Promise<Attached[]> {
  const found = new Map<string, Attached>();
  for (const name of entriesOf(root)) {
    // Interfaces are named like `3-1:1.0`. A root hub's has port 0.
    const [port, configuration] = name.split(':') as [string, string?];
    if (!configuration || port.endsWith('-0') || found.has(port) || !(await isMtp(join(root, name)))) continue;
    const folder = join(root, port);
    const device: Attached = {
      port,
      bus: Number(textOf(folder, 'busnum')),
      vendorId: hexOf(folder, 'idVendor'),
      productId: hexOf(folder, 'idProduct'),
      interfaceNumber: hexOf(join(root, name), 'bInterfaceNumber'),
      manufacturer: textOf(folder, 'manufacturer'),
      product: textOf(folder, 'product'),
      serial: textOf(folder, 'serial'),
      // Read last: if it is still there, so were the others.
      address: Number(textOf(folder, 'devnum')),
    };
    if (device.address > 0) found.set(port, device);
  }
  return [...found.values()];
}

/** The kernel driver that has claimed the MTP interface; `usbfs` stands for a program. */
export function claimant({ port, interfaceNumber }: Attached): string | undefined {
  const configuration = textOf(join(USB_DEVICES, port), 'bConfigurationValue');
  const link = join(USB_DEVICES, `${port}:${configuration}.${interfaceNumber}`, 'driver');
  return attempt(() => basename(readlinkSync(link)));
}
