// Finds devices where there is no sysfs, from their USB descriptors. Only a likely one is opened, once, for its strings.
import type { Device } from 'usb';
import { isMtpInterface, type Attached } from './attached';
import { loadLibusb } from './libusb';

/** By bus and address, which a device keeps until it is unplugged. */
let examined: Map<string, Promise<Attached | undefined>> = new Map();

async function examine(device: Device): Promise<Attached | undefined> {
  let opened = false;
  const readString = (index: number): Promise<string> =>
    new Promise<string>((resolve) => {
      if (!opened) device.open(false);
      opened = true;
      device.getStringDescriptor(index, (_error, text) => resolve(text?.replaceAll('\0', '').trim() ?? ''));
    }).catch(() => '');

  try {
    // macOS leaves a device unconfigured if it has no driver for it.
    for (const [setting] of (device.configDescriptor ?? device.allConfigDescriptors[0])?.interfaces ?? []) {
      if (!setting) continue;
      const endpoints = setting.endpoints.map((end) => ({
        address: end.bEndpointAddress,
        attributes: end.bmAttributes,
      }));
      const shape = { class: setting.bInterfaceClass, subclass: setting.bInterfaceSubClass, endpoints };
      if (!(await isMtpInterface(shape, () => (setting.iInterface ? readString(setting.iInterface) : '')))) continue;
      const { idVendor, idProduct, iManufacturer, iProduct, iSerialNumber } = device.deviceDescriptor;
      return {
        port: `${device.busNumber}-${device.portNumbers?.join('.') ?? device.deviceAddress}`,
        bus: device.busNumber,
        address: device.deviceAddress,
        vendorId: idVendor,
        productId: idProduct,
        interfaceNumber: setting.bInterfaceNumber,
        manufacturer: await readString(iManufacturer),
        product: await readString(iProduct),
        serial: await readString(iSerialNumber),
      };
    }
    return undefined;
  } finally {
    if (opened) device.close();
  }
}

export async function listFromDescriptors(): Promise<Attached[]> {
  const before = examined;
  examined = new Map();
  for (const device of loadLibusb().getDeviceList()) {
    const { idVendor, idProduct } = device.deviceDescriptor;
    const key = [device.busNumber, device.deviceAddress, idVendor, idProduct].join(':');
    examined.set(key, before.get(key) ?? examine(device).catch(() => undefined));
  }
  return (await Promise.all(examined.values())).filter((device) => device !== undefined);
}
