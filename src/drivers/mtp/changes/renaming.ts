import { hasKind, quietly } from '../../../protocol/errors';
import type { MtpDevice } from '../model/device';
import type { MtpObject } from '../model/mtp-object';
import type { NameInFolder } from '../model/recently-deleted';
import { DataType, ObjectProperty as Property, Operation } from '../wire/codes';
import { blameName, requireKeptName } from './names';
import { requireUsableName } from './trials';

function setName(device: MtpDevice, handle: number, entry: NameInFolder, signal?: AbortSignal): Promise<void> {
  const write = (): Promise<void> =>
    device.writeProperty(handle, [Property.ObjectFileName, [DataType.string, entry.name]], signal);
  return device.recentlyDeleted.take(entry, write, signal);
}

/** If the device gives the object some other name, it gets its old one back. */
export async function rename(device: MtpDevice, object: MtpObject, name: string, signal?: AbortSignal): Promise<void> {
  const { handle, parent: folder } = object;
  const [before, after] = [object.name, name].map((each) => ({ folder, name: each })) as [NameInFolder, NameInFolder];
  device.require(Operation.SetObjectPropValue, 'Renaming');
  await requireUsableName(device, { ...after, except: handle }, signal);
  await setName(device, handle, after, signal).catch((error: unknown) => {
    throw blameName(device, after, error);
  });
  device.recentlyDeleted.noteName(before);
  try {
    // With no signal, since the rename has happened and must be reported or undone.
    await requireKeptName(device, handle, after);
  } catch (error) {
    if (hasKind(error, 'invalid')) await quietly(setName(device, handle, before));
    await quietly(device.catalog.read(handle));
    throw error;
  }
  object.properties.set(Property.ObjectFileName, name).delete(Property.Name);
  device.catalog.note(object);
}
