import type { DeviceInfo } from '../../protocol/driver';
import { DEVICE_ID } from '../../protocol/enums';
import type { Values } from '../../protocol/values';
import { functionalObject } from './tree';

export function virtualInfo(id: string, name: string, description: string, serial: string): DeviceInfo {
  return { id, name, manufacturer: 'wpd', description, serial, driver: 'virtual' };
}

/** The properties of the DEVICE object. */
export function deviceValues(info: DeviceInfo, type: number): Values {
  return {
    ...functionalObject(DEVICE_ID, info.name, 'WPD_FUNCTIONAL_CATEGORY_DEVICE'),
    WPD_DEVICE_FRIENDLY_NAME: info.name,
    WPD_DEVICE_MANUFACTURER: info.manufacturer,
    WPD_DEVICE_MODEL: info.description,
    WPD_DEVICE_SERIAL_NUMBER: info.serial ?? '',
    WPD_DEVICE_FIRMWARE_VERSION: '1.0',
    WPD_DEVICE_PROTOCOL: 'Virtual',
    WPD_DEVICE_TYPE: type,
  };
}
