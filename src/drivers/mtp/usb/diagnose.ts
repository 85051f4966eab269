import { existsSync } from 'node:fs';
import type { Finding } from '../../../protocol/driver';
import { toWpdError } from '../../../protocol/errors';
import { displayName, usbId, type Attached } from './attached';
import { claim, isClaimedHere } from './claim';
import { discover } from './discovery';
import { loadLibusb } from './libusb';
import { USB_DEVICES } from './sysfs';

const NO_BUS: Finding = {
  status: 'warning',
  message: 'This system shows no USB bus',
  cure: 'In a container, a virtual machine or WSL, pass the device through.',
};

const NO_DEVICE: Finding = {
  status: 'warning',
  message: 'No MTP or PTP device is on the USB bus',
  cure: 'Use a data cable, unlock the phone and choose File transfer.\nSet a camera to PTP or MTP.',
};

function problem(thrown: unknown): Finding {
  const { message, advice } = toWpdError(thrown);
  return { status: 'problem', message, cure: advice };
}

/** Claims the interface and lets go, which starts no session and shows nothing on the device. */
async function examine(device: Attached): Promise<Finding> {
  if (!isClaimedHere(device)) await (await claim(device)).close();
  return { status: 'ok', message: `${displayName(device)} (${usbId(device)}) can be opened` };
}

export async function diagnose(): Promise<Finding[]> {
  if (process.platform === 'linux' && !existsSync(USB_DEVICES)) return [NO_BUS];
  try {
    loadLibusb();
    const devices = [...(await discover()).values()];
    const findings = await Promise.all(devices.map((device) => examine(device).catch(problem)));
    return [{ status: 'ok', message: 'The usb package is loaded' }, ...(findings.length > 0 ? findings : [NO_DEVICE])];
  } catch (error) {
    return [problem(error)];
  }
}
