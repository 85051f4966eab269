// Tells the device of a new object, which it must hear of just before its data.
import { WpdError } from '../../../protocol/errors';
import type { Key } from '../../../protocol/names';
import { asDate, asGuid, asString, entriesOf, type Values } from '../../../protocol/values';
import { isRefusal, ignoreRefusal } from '../session/faults';
import { ALL_ONES, DataType, Format, ObjectProperty as Property, Operation } from '../wire/codes';
import { formatDate } from '../wire/dates';
import { encodeObjectInfo, encodePropertyList } from '../wire/object-datasets';
import { malformed, type MtpValue } from '../wire/reader';
import { encodeValue, LONGEST_STRING, type TypedValue } from '../wire/writer';
import { toMtpValue } from './conversions';
import type { MtpDevice } from './device';
import { formatCode } from './formats';
import type { Folder } from './ids';
import { MtpObject } from './mtp-object';
import { requireFreeName } from './names';
import { MEDIA_CODES, PROPERTY_CODES } from './object-values';
import { writeProperty } from './values';

export interface Plan {
  folder: Folder;
  name: string;
  format: number;
  size: number;
  values: Values;
}

/** Checks all that can be checked without changing the device. A folder has no size. */
export async function plan(device: MtpDevice, values: Values, size?: number, signal?: AbortSignal): Promise<Plan> {
  const parentId = asString(values.WPD_OBJECT_PARENT_ID);
  const name = asString(values.WPD_OBJECT_ORIGINAL_FILE_NAME) ?? asString(values.WPD_OBJECT_NAME);
  if (parentId === undefined || name === undefined) {
    throw new WpdError('invalid', 'A new object needs WPD_OBJECT_PARENT_ID and WPD_OBJECT_ORIGINAL_FILE_NAME');
  }
  const folder = await device.destination(parentId, signal);
  await requireFreeName(device.catalog, { folder, name }, signal);
  if (size === undefined) return { folder, name, format: Format.Association, size: 0, values };
  const format = device.usableFormat(formatCode(asGuid(values.WPD_OBJECT_FORMAT) ?? 'WPD_OBJECT_FORMAT_UNSPECIFIED'));
  return { folder, name, format: format === Format.Association ? Format.Undefined : format, size, values };
}

/** The given properties that the device takes. One that does not fit is left out: a tag must not cost the file. */
async function acceptedProperties(
  device: MtpDevice,
  { format, values }: Plan,
  signal: AbortSignal | undefined,
): Promise<Map<number, TypedValue>> {
  const supported = await device.propertiesOf(format, signal);
  const accepted = new Map<number, TypedValue>();
  for (const [key, given] of entriesOf(values)) {
    const code = PROPERTY_CODES[key];
    if (code === undefined || code === Property.ObjectFileName || !supported.includes(code)) continue;
    const description = await device.describeProperty(code, format, signal);
    if (!description?.writable) continue;
    try {
      const value = toMtpValue(key, given);
      const typed: TypedValue = [description.type, typeof value === 'string' ? value.slice(0, LONGEST_STRING) : value];
      encodeValue(typed);
      accepted.set(code, typed);
    } catch (error) {
      ignoreRefusal(error);
    }
  }
  return accepted;
}

async function sendPropertyList(device: MtpDevice, object: Plan, signal?: AbortSignal): Promise<number[]> {
  const { folder, name, format, size } = object;
  const properties = new Map<number, TypedValue>([
    [Property.ObjectFileName, [DataType.string, name]],
    ...(await acceptedProperties(device, object, signal)),
  ]);
  const parameters = [folder.storage, folder.handle || ALL_ONES, format, Math.floor(size / 2 ** 32), size % 2 ** 32];
  const request = { operation: Operation.SendObjectPropList, parameters };
  return device.session.run(request, encodePropertyList(properties), signal);
}

function sendInfo(device: MtpDevice, { folder, values, ...object }: Plan, signal?: AbortSignal): Promise<number[]> {
  const textOf = (key: Key): string => {
    const date = asDate(values[key]);
    return date ? formatDate(date) : '';
  };
  const dates = { created: textOf('WPD_OBJECT_DATE_CREATED'), modified: textOf('WPD_OBJECT_DATE_MODIFIED') };
  const dataset = encodeObjectInfo({ ...object, ...dates, storage: folder.storage, parent: folder.handle });
  const request = { operation: Operation.SendObjectInfo, parameters: [folder.storage, folder.handle || ALL_ONES] };
  return device.session.run(request, dataset, signal);
}

/** `tagged` says whether the properties beyond ObjectInfo's went with it. */
export async function announce(
  device: MtpDevice,
  object: Plan,
  signal?: AbortSignal,
): Promise<{ handle: number; tagged: boolean }> {
  const listed = device.has(Operation.SendObjectPropList)
    ? await sendPropertyList(device, object, signal).catch((error: WpdError) =>
        isRefusal(error) && device.has(Operation.SendObjectInfo) ? undefined : Promise.reject(error),
      )
    : undefined;
  const [, , handle] = listed ?? (await sendInfo(device, object, signal));
  if (!handle || handle === ALL_ONES) throw malformed('a new object got no handle');
  return { handle, tagged: listed !== undefined };
}

/** Sets a track's tags one by one, for a player that has no SendObjectPropList. */
export async function tag(device: MtpDevice, handle: number, object: Plan, signal?: AbortSignal): Promise<void> {
  const hasTags = Object.keys(object.values).some((key) => key in MEDIA_CODES);
  if (!hasTags || !device.has(Operation.SetObjectPropValue)) return;
  const properties = await acceptedProperties(device, object, signal);
  for (const property of properties) await writeProperty(device, handle, property, signal).catch(ignoreRefusal);
  // A device that keeps one name for an object has now taken the title for the file's name.
  if (properties.has(Property.Name) && (await device.reader.object(handle, signal)).name !== object.name) {
    await writeProperty(device, handle, [Property.ObjectFileName, [DataType.string, object.name]], signal);
  }
}

export function noteCreated(device: MtpDevice, handle: number, { folder, name, format, size }: Plan): void {
  const properties = new Map<number, MtpValue>([
    [Property.StorageID, folder.storage],
    [Property.ParentObject, folder.handle],
    [Property.ObjectFileName, name],
    [Property.ObjectFormat, format],
    [Property.ObjectSize, size],
  ]);
  device.catalog.note(new MtpObject(handle, properties), true);
  device.events.changed('WPD_EVENT_OBJECT_ADDED', handle);
}
