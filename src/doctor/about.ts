// What kind of device a report is about, with nothing that tells one device of that kind from another.
import type { Device, DeviceDetails } from '../api/device';
import type { Cancellable } from '../protocol/driver';
import { unlessRefused } from '../protocol/errors';
import { Censor } from './censor';
import { modelText } from './examine';

/** A shorter one is a filler such as "0", and could be any part of a version. */
const SHORTEST_SERIAL = 4;

interface About {
  device: string;
  firmware: string | null;
  protocol: string | null;
  /** These two are what known faults are keyed by, beside the maker and model. */
  extensions: string | null;
  operations: string | null;
}

export function serialsOf(device: Device, details: DeviceDetails): string[] {
  return [details.serial ?? '', device.info.serial ?? ''].filter((serial) => serial.length >= SHORTEST_SERIAL);
}

export async function aboutDevice(device: Device, details: DeviceDetails, options: Cancellable): Promise<About> {
  const censor = new Censor();
  for (const serial of serialsOf(device, details)) censor.hide(serial, 'SERIAL');
  const clean = (text: string | null | undefined): string | null => (text ? censor.clean(text) : null);
  const extensions = await unlessRefused(
    device.send('WPD_COMMAND_MTP_EXT_GET_VENDOR_EXTENSION_DESCRIPTION', {}, options),
  );
  const vendor = await unlessRefused(device.send('WPD_COMMAND_MTP_EXT_GET_SUPPORTED_VENDOR_OPCODES', {}, options));
  return {
    device: censor.clean(modelText({ ...device.info, description: details.model })),
    firmware: clean(details.firmware),
    protocol: details.protocol,
    extensions: clean(extensions?.description.trim()),
    operations: vendor?.operations.map((code) => code.toString(16)).join(' ') || null,
  };
}
