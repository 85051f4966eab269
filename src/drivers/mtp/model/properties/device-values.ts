// The properties of the DEVICE object, and of a camera's functional object. To PTP, all are the device's.
import { DEVICE_ID, DeviceType, STILL_CAPTURE_ID } from '../../../../protocol/enums';
import { WpdError } from '../../../../protocol/errors';
import type { Key } from '../../../../protocol/names';
import type { Value, Values } from '../../../../protocol/values';
import { parsePropertyDescription, type PropertyDescription } from '../../../../ptp/device-datasets';
import { encodeValue } from '../../../../ptp/writer';
import { ignoreRefusal } from '../../session/faults';
import { DeviceProperty, Operation } from '../../wire/codes';
import { notFound } from '../ids';
import type { Responder } from '../responder';
import { STILL_IMAGE_CODES, stillCaptureIds } from '../still-capture';
import { toMtpValue, toWpdValue } from './conversions';

const CODES: { [K in Key]?: number } = {
  WPD_DEVICE_POWER_LEVEL: DeviceProperty.BatteryLevel,
  WPD_DEVICE_FRIENDLY_NAME: DeviceProperty.DeviceFriendlyName,
  WPD_DEVICE_SYNC_PARTNER: DeviceProperty.SynchronizationPartner,
  WPD_DEVICE_DATETIME: DeviceProperty.DateTime,
  WPD_DEVICE_TYPE: DeviceProperty.PerceivedDeviceType,
};
const USB_TRANSPORT = 1;

type Owner = 'device' | 'camera';

const codeOf = (owner: Owner, key: Key): number | undefined => (owner === 'device' ? CODES : STILL_IMAGE_CODES)[key];

export async function describeDeviceKey(
  responder: Responder,
  owner: Owner,
  key: Key,
  signal?: AbortSignal,
): Promise<PropertyDescription | undefined> {
  const code = codeOf(owner, key);
  if (!code || !responder.description.properties.includes(code) || !responder.has(Operation.GetDevicePropDesc)) {
    return undefined;
  }
  const description = await responder.session
    .get(Operation.GetDevicePropDesc, [code], signal)
    .then((bytes) => parsePropertyDescription(bytes, 'device'))
    .catch(ignoreRefusal);
  return (
    description && { ...description, writable: description.writable && responder.has(Operation.SetDevicePropValue) }
  );
}

/** WPD wants per cent, and a camera may count in bars. */
function batteryPercent({ value, range, choices = [] }: PropertyDescription): number {
  const full = choices.reduce<number>((most, choice) => Math.max(most, Number(choice)), Number(range?.max ?? 0));
  return Math.min(100, Math.round((100 * Number(value)) / (full || 100)));
}

/** Those of `keys` that cost a transaction, and all that do not. */
export async function deviceValues(responder: Responder, keys?: readonly Key[], signal?: AbortSignal): Promise<Values> {
  const { manufacturer, model, firmware, serial, version } = responder.description;
  const speaksMtp = responder.has(Operation.GetObjectPropsSupported);
  const values: Values = {
    WPD_OBJECT_ID: DEVICE_ID,
    WPD_OBJECT_PARENT_ID: '',
    WPD_OBJECT_PERSISTENT_UNIQUE_ID: DEVICE_ID,
    WPD_OBJECT_NAME: model || DEVICE_ID,
    WPD_OBJECT_CONTENT_TYPE: 'WPD_CONTENT_TYPE_FUNCTIONAL_OBJECT',
    WPD_OBJECT_FORMAT: 'WPD_OBJECT_FORMAT_PROPERTIES_ONLY',
    WPD_OBJECT_CAN_DELETE: false,
    WPD_FUNCTIONAL_OBJECT_CATEGORY: 'WPD_FUNCTIONAL_CATEGORY_DEVICE',
    WPD_DEVICE_FRIENDLY_NAME: model,
    WPD_DEVICE_MANUFACTURER: manufacturer,
    WPD_DEVICE_MODEL: model,
    WPD_DEVICE_FIRMWARE_VERSION: firmware,
    WPD_DEVICE_SERIAL_NUMBER: serial || undefined,
    WPD_DEVICE_PROTOCOL: `${speaksMtp ? 'MTP' : 'PTP'}: ${(version / 100).toFixed(2)}`,
    WPD_DEVICE_TRANSPORT: USB_TRANSPORT,
    WPD_DEVICE_TYPE: speaksMtp ? DeviceType.generic : DeviceType.camera,
  };
  for (const key of keys ?? (Object.keys(CODES) as Key[])) {
    const description = await describeDeviceKey(responder, 'device', key, signal);
    const value = description && toWpdValue(key, description.value);
    if (!description || value === undefined) continue;
    values[key] = key === 'WPD_DEVICE_POWER_LEVEL' ? batteryPercent(description) : value;
  }
  return values;
}

export async function stillCaptureValues(
  responder: Responder,
  keys?: readonly Key[],
  signal?: AbortSignal,
): Promise<Values> {
  if (stillCaptureIds(responder).length === 0) throw notFound(STILL_CAPTURE_ID);
  const values: Values = {
    WPD_OBJECT_ID: STILL_CAPTURE_ID,
    WPD_OBJECT_PARENT_ID: DEVICE_ID,
    WPD_OBJECT_PERSISTENT_UNIQUE_ID: STILL_CAPTURE_ID,
    WPD_OBJECT_NAME: STILL_CAPTURE_ID,
    WPD_OBJECT_CONTENT_TYPE: 'WPD_CONTENT_TYPE_FUNCTIONAL_OBJECT',
    WPD_OBJECT_FORMAT: 'WPD_OBJECT_FORMAT_PROPERTIES_ONLY',
    WPD_OBJECT_CAN_DELETE: false,
    WPD_FUNCTIONAL_OBJECT_CATEGORY: 'WPD_FUNCTIONAL_CATEGORY_STILL_IMAGE_CAPTURE',
  };
  for (const key of keys ?? (Object.keys(STILL_IMAGE_CODES) as Key[])) {
    const value = toWpdValue(key, (await describeDeviceKey(responder, 'camera', key, signal))?.value);
    if (value !== undefined) values[key] = value;
  }
  return values;
}

export async function setDeviceValue(
  responder: Responder,
  owner: Owner,
  key: Key,
  value: Value,
  signal?: AbortSignal,
): Promise<void> {
  const description = await describeDeviceKey(responder, owner, key, signal);
  if (!description?.writable) throw new WpdError('access-denied', `${key} cannot be written`);
  const request = { operation: Operation.SetDevicePropValue, parameters: [codeOf(owner, key) ?? 0] };
  await responder.session.run(request, encodeValue([description.type, toMtpValue(key, value)]), signal);
}
