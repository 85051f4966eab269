// Reads and writes the WPD properties of the device, a storage or an object.
import { WpdError } from '../../../../protocol/errors';
import { HR } from '../../../../protocol/hresults';
import type { Key } from '../../../../protocol/names';
import { errorValue, type Value, type Values } from '../../../../protocol/values';
import type { PropertyDescription } from '../../../../ptp/device-datasets';
import { rename } from '../../changes/renaming';
import { DataType, ObjectProperty as Property, Operation } from '../../wire/codes';
import type { MtpDevice } from '../device';
import { parseId } from '../ids';
import type { MtpObject } from '../mtp-object';
import { toMtpValue } from './conversions';
import { deviceValues, stillCaptureValues } from './device-values';
import { MEDIA_CODES, OBJECT_KEYS, objectValue, PROPERTY_CODES } from './object-values';
import { isAbstract, referencesOf, setReferences } from './references';

/** With no keys, all that have a value. With keys, each of them, and an error for one that has none. */
function pick(keys: readonly Key[] | undefined, all: readonly Key[], read: (key: Key) => Value | undefined): Values {
  const values: Values = {};
  for (const key of keys ?? all) {
    const value = read(key) ?? (keys && errorValue(HR.ERROR_NOT_FOUND));
    if (value !== undefined) values[key] = value;
  }
  return values;
}

export function wantsMedia(keys: readonly Key[] | undefined): boolean {
  return keys?.some((key) => key in MEDIA_CODES) ?? true;
}

/** From what is known already. */
export function knownValues(object: MtpObject, keys: readonly Key[] | undefined): Values {
  return pick(keys, OBJECT_KEYS, (key) => objectValue(object, key));
}

export async function valuesOfObject(
  device: MtpDevice,
  object: MtpObject,
  keys?: readonly Key[],
  signal?: AbortSignal,
): Promise<Values> {
  if (wantsMedia(keys) && !object.detailed && !object.isFolder) await device.reader.detail(object, signal);
  const values = knownValues(object, keys);
  const wantsReferences = keys?.includes('WPD_OBJECT_REFERENCES') ?? isAbstract(object.format);
  const references = wantsReferences && (await referencesOf(device, object.handle, signal));
  return references ? { ...values, WPD_OBJECT_REFERENCES: references } : values;
}

export async function valuesOf(
  device: MtpDevice,
  id: string,
  keys?: readonly Key[],
  signal?: AbortSignal,
): Promise<Values> {
  const target = parseId(id);
  if (target.kind === 'object') {
    const object = device.catalog.fresh(target.handle) ?? (await device.catalog.read(target.handle, signal));
    return valuesOfObject(device, object, keys, signal);
  }
  const all = await (target.kind === 'device'
    ? deviceValues(device, keys, signal)
    : target.kind === 'camera'
      ? stillCaptureValues(device, keys, signal)
      : device.storages.values(target.storage, signal));
  return pick(keys, Object.keys(all) as Key[], (key) => all[key]);
}

/** `writable` is true only if it can be set on an object that exists. */
export async function describeObjectKey(
  device: MtpDevice,
  key: Key,
  format: number,
  signal?: AbortSignal,
): Promise<PropertyDescription | undefined> {
  if (key === 'WPD_OBJECT_REFERENCES' && isAbstract(format))
    return { type: DataType.array + DataType.uint32, writable: device.has(Operation.SetObjectReferences), value: [] };
  const code = PROPERTY_CODES[key];
  const description = code === undefined ? undefined : await device.describeProperty(code, format, signal);
  return description && { ...description, writable: description.writable && device.has(Operation.SetObjectPropValue) };
}

export async function setObjectValue(
  device: MtpDevice,
  object: MtpObject,
  [key, value]: [Key, Value],
  signal?: AbortSignal,
): Promise<void> {
  const code = PROPERTY_CODES[key];
  if (key === 'WPD_OBJECT_REFERENCES') return setReferences(device, object.handle, value, signal);
  if (code === Property.ObjectFileName) return rename(device, object, String(toMtpValue(key, value)), signal);
  const description = await describeObjectKey(device, key, object.format, signal);
  if (code === undefined || !description?.writable) throw new WpdError('access-denied', `${key} cannot be written`);
  await device.writeProperty(object.handle, [code, [description.type, toMtpValue(key, value)]], signal);
}
