import type { Device, LibUSBException } from 'usb';
import { pause } from '../../../helpers/timing';
import { throwIfAborted, WpdError } from '../../../protocol/errors';
import { transferError } from '../session/faults';
import type { Transport } from '../session/transport';
import { displayName, type Attached } from './attached';
import { loadLibusb } from './libusb';
import { heldError, knownObstacle, permissionError } from './obstacles';
import { UsbTransport } from './usb-transport';

const LibusbError = { access: -3, noDevice: -4, busy: -6 } as const;
/**
 * In milliseconds. udev takes a moment to announce a new device and set its permissions, and the desktop a moment to
 * look at it. macOS starts its daemons again as soon as they are ended, so the device is free only for instants.
 */
const PERSISTENCE = { usual: { limit: 750, interval: 150 }, heldOnMacOs: { limit: 6000, interval: 20 } } as const;

const claimedHere: Set<string> = new Set();

export function isClaimedHere({ port }: Attached): boolean {
  return claimedHere.has(port);
}

function explain(attached: Attached, error: LibUSBException, opened: boolean): WpdError {
  // macOS says "access" where Linux says "busy".
  if (error.errno === LibusbError.busy || (opened && error.errno === LibusbError.access)) return heldError(attached);
  if (error.errno === LibusbError.access || knownObstacle(attached) === 'permission') return permissionError(attached);
  if (error.errno === LibusbError.noDevice) return transferError('gone');
  return new WpdError('no-device', `Cannot open ${displayName(attached)}: ${error.message}`, {
    cause: error,
    advice: 'Unplug it, plug it in again and repeat the command.',
  });
}

function configure(device: Device): Promise<void> {
  const first = device.allConfigDescriptors[0]?.bConfigurationValue ?? 1;
  return new Promise((resolve, reject) =>
    device.setConfiguration(first, (error) => (error ? reject(error) : resolve())),
  );
}

async function tryToClaim(attached: Attached, device: Device | undefined): Promise<Transport | WpdError> {
  if (!device) {
    return new WpdError('no-device', `libusb does not see ${displayName(attached)}`, {
      advice:
        'Start this program again. Where udev does not run, it sees only the devices that were there at its start.',
    });
  }
  let opened = false;
  try {
    device.open();
    opened = true;
    if (!device.configDescriptor) await configure(device);
    const claimed = device.interface(attached.interfaceNumber);
    claimed.claim();
    claimedHere.add(attached.port);
    return new UsbTransport(device, claimed, () => claimedHere.delete(attached.port));
  } catch (error) {
    if (device.interfaces) device.close();
    return explain(attached, error as LibUSBException, opened);
  }
}

/** Takes the MTP interface alone, so that adb or a modem on the same device carries on. */
export async function claim(attached: Attached, signal?: AbortSignal): Promise<Transport> {
  const usb = loadLibusb();
  for (let waited = 0; ;) {
    throwIfAborted(signal);
    if (isClaimedHere(attached)) {
      throw new WpdError('busy', `${displayName(attached)} is already open in this program`, {
        advice: 'MTP allows one session at a time. Share the open device, or close it first.',
      });
    }
    const device = usb
      .getDeviceList()
      .find((it) => it.busNumber === attached.bus && it.deviceAddress === attached.address);
    const result = await tryToClaim(attached, device);
    if (!(result instanceof WpdError)) return result;
    const isRace = process.platform === 'darwin' && result.kind === 'busy';
    const { limit, interval } = isRace ? PERSISTENCE.heldOnMacOs : PERSISTENCE.usual;
    if (waited >= limit) throw result;
    await pause(interval, signal);
    waited += interval;
  }
}
