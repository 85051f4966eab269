// The objects that a playlist or an album refers to.
import { WpdError } from '../../../../protocol/errors';
import { asList, asString, type Value } from '../../../../protocol/values';
import { parseHandles } from '../../../../ptp/device-datasets';
import { encodeValues, type TypedValue } from '../../../../ptp/writer';
import { ignoreRefusal } from '../../session/faults';
import { DataType, Operation } from '../../wire/codes';
import { handleOf, notFound, objectId } from '../ids';
import type { Responder } from '../responder';

/** MTP's abstract albums, playlists and other collections. They have references, and no data. */
export function isAbstract(format: number): boolean {
  return format >= 0xba01 && format <= 0xba0b;
}

/** Undefined if the device does not say. */
export async function referencesOf(
  device: Responder,
  handle: number,
  signal?: AbortSignal,
): Promise<string[] | undefined> {
  if (!device.has(Operation.GetObjectReferences)) return undefined;
  const bytes = await device.session.get(Operation.GetObjectReferences, [handle], signal).catch(ignoreRefusal);
  return bytes && parseHandles(bytes).map(objectId);
}

/** They take the place of all that it had. */
export async function setReferences(
  device: Responder,
  handle: number,
  ids: Value,
  signal?: AbortSignal,
): Promise<void> {
  device.require(Operation.SetObjectReferences, 'Referring to other objects');
  const handles = asList(ids)?.map((value) => {
    const id = asString(value) ?? '';
    const target = handleOf(id);
    if (target === undefined) throw notFound(id);
    return target;
  });
  if (!handles) throw new WpdError('invalid', 'WPD_OBJECT_REFERENCES takes a list of ids');
  const array = encodeValues([handles.length, ...handles].map((number): TypedValue => [DataType.uint32, number]));
  const { session } = device;
  await session.run(
    { operation: Operation.SetObjectReferences, parameters: [handle], patience: session.timing.work },
    array,
    signal,
  );
}
