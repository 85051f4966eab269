// The driver for MTP and PTP devices on USB, on Linux and macOS.
import { phrase } from '../../helpers/phrases';
import type { DeviceInfo, Driver } from '../../protocol/driver';
import { WpdError } from '../../protocol/errors';
import { connect } from './connection';
import { displayName, usbId, type Attached } from './usb/attached';
import { claim, isClaimedHere } from './usb/claim';
import { diagnose } from './usb/diagnose';
import { discover } from './usb/discovery';
import { knownObstacle } from './usb/obstacles';

const PROBLEMS = {
  permission: phrase('noPermission'),
  held: phrase('heldByProgram'),
};

function infoOf([id, device]: [string, Attached]): DeviceInfo {
  const obstacle = isClaimedHere(device) ? undefined : knownObstacle(device);
  return {
    id,
    name: displayName(device),
    manufacturer: device.manufacturer,
    description: `USB ${usbId(device)} on port ${device.port}`,
    serial: device.serial || null,
    driver: 'mtp',
    ...(obstacle && { problem: PROBLEMS[obstacle] }),
  };
}

export const mtpDriver: Driver = {
  // Where the usb package cannot load there are no devices, and diagnose() says why.
  list: async () => [...(await discover().catch(() => []))].map(infoOf),

  async open(id, options = {}) {
    const device = (await discover()).get(id);
    if (!device) {
      throw new WpdError('no-device', `There is no device ${id}`, {
        advice: phrase('listDevices'),
      });
    }
    return connect(await claim(device, options.signal), options);
  },

  diagnose,
};
