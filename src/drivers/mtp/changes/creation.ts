// Tells the device of a new object, which it must hear of just before its data.
import type { WpdError } from '../../../protocol/errors';
import type { Key } from '../../../protocol/names';
import { asDate, entriesOf, type Values } from '../../../protocol/values';
import { formatDate } from '../../../ptp/dates';
import { encodeObjectInfo, encodePropertyList } from '../../../ptp/object-datasets';
import { malformed, type MtpValue } from '../../../ptp/reader';
import { encodeValue, LONGEST_STRING, type TypedValue } from '../../../ptp/writer';
import type { MtpDevice } from '../model/device';
import { MtpObject } from '../model/mtp-object';
import { toMtpValue } from '../model/properties/conversions';
import { MEDIA_CODES, PROPERTY_CODES } from '../model/properties/object-values';
import { isAbstract } from '../model/properties/references';
import type { NameInFolder } from '../model/recently-deleted';
import { ignoreRefusal, isRefusal } from '../session/faults';
import { ALL_ONES, DataType, Format, ObjectProperty as Property, Operation } from '../wire/codes';

export interface Plan extends NameInFolder {
  format: number;
  size: number;
  values: Values;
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
  const request = { operation: Operation.SendObjectPropList, parameters, patience: device.session.timing.data };
  return device.session.run(request, encodePropertyList(properties), signal);
}

function sendInfo(device: MtpDevice, { folder, values, ...object }: Plan, signal?: AbortSignal): Promise<number[]> {
  const textOf = (key: Key): string => {
    const date = asDate(values[key]);
    return date ? formatDate(date) : '';
  };
  const dates = { created: textOf('WPD_OBJECT_DATE_CREATED'), modified: textOf('WPD_OBJECT_DATE_MODIFIED') };
  const dataset = encodeObjectInfo({ ...object, ...dates, storage: folder.storage, parent: folder.handle });
  const parameters = [folder.storage, folder.handle || ALL_ONES];
  // An Android that some program has reset while it was idle never answers this.
  const request = { operation: Operation.SendObjectInfo, parameters, patience: device.session.timing.data };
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
  const [, , handle] =
    listed ?? (await device.recentlyDeleted.take(object, () => sendInfo(device, object, signal), signal));
  if (!handle || handle === ALL_ONES) throw malformed('a new object got no handle');
  device.recentlyDeleted.noteCreated(handle);
  return { handle, tagged: listed !== undefined };
}

/** Removes what was announced, after Ctrl-C too. */
export async function discard(device: MtpDevice, handle: number, entry: NameInFolder): Promise<void> {
  if (!device.has(Operation.DeleteObject)) return;
  const { session, recentlyDeleted } = device;
  const request = { operation: Operation.DeleteObject, parameters: [handle, 0] };
  recentlyDeleted.noteName(entry);
  // Android removes a broken upload by itself, and then refuses this. Other devices keep what they got.
  const deleting = session.run(request, undefined, AbortSignal.timeout(2 * session.timing.tidying));
  if (await deleting.catch(ignoreRefusal)) recentlyDeleted.noteDeleted(handle);
}

/** Sets a track's tags one by one, for a player that has no SendObjectPropList. */
export async function tag(device: MtpDevice, handle: number, object: Plan, signal?: AbortSignal): Promise<void> {
  const hasTags = isAbstract(object.format) || Object.keys(object.values).some((key) => key in MEDIA_CODES);
  if (!hasTags || !device.has(Operation.SetObjectPropValue)) return;
  const properties = await acceptedProperties(device, object, signal);
  for (const property of properties) await device.writeProperty(handle, property, signal).catch(ignoreRefusal);
  // A device that keeps one name for an object has now taken the title for the file's name.
  if (properties.has(Property.Name) && (await device.reader.object(handle, signal)).name !== object.name) {
    await device.writeProperty(handle, [Property.ObjectFileName, [DataType.string, object.name]], signal);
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
  if (format === Format.Association) device.proofs.noteFolder({ ...folder, handle }, true);
  device.catalog.note(new MtpObject(handle, properties), true);
  device.events.changed('WPD_EVENT_OBJECT_ADDED', handle);
}
