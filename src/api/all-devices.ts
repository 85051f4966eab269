// The devices of a rack.
import { refuseNearMisses, wrongType } from '../helpers/options';
import { count } from '../helpers/text';
import type { DeviceInfo } from '../protocol/driver';
import { toWpdError, WpdError } from '../protocol/errors';
import { labelsFor, noDeviceError } from './choose-device';
import { listDevices } from './list-devices';
import { openDevice, type OpenOptions } from './open-device';
import { requireUnlocked, retryUntilReady, timeToWait } from './waiting';

export interface AllDevicesOptions extends OpenOptions {
  /** The fewest devices that will do. */
  expect?: number;
}

async function atLeast(expect: number): Promise<DeviceInfo[]> {
  const attached = await listDevices();
  if (attached.length >= expect) return attached;
  if (expect === 1) throw noDeviceError();
  const labels = attached.map(labelsFor(attached)).join(', ');
  throw new WpdError('no-device', `Found ${attached.length} of the ${count(expect, 'device')} expected`, {
    advice: attached.length > 0 ? `Check the cables of all but these: ${labels}.` : noDeviceError().advice,
  });
}

/** The attached devices, if there are enough. With `wait`, they are also all unlocked. */
export async function findAllDevices(options: AllDevicesOptions = {}): Promise<DeviceInfo[]> {
  refuseNearMisses(options);
  const { expect = 1, signal, faults, home } = options;
  if (!Number.isSafeInteger(expect) || expect < 1) throw wrongType('option "expect"', 'a whole number, 1 or more');
  if (timeToWait(options) === undefined) return atLeast(expect);
  return retryUntilReady(async () => {
    const attached = await atLeast(expect);
    for (const info of attached) {
      try {
        const device = await requireUnlocked(await openDevice(info, { readOnly: true, signal, faults, home }), options);
        await device.close();
      } catch (error) {
        const { kind, message, advice } = toWpdError(error);
        throw new WpdError(kind, `${labelsFor(attached)(info)}: ${message}`, { advice, cause: error });
      }
    }
    return attached;
  }, options);
}
