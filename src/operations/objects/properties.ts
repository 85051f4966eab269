import type { Cancellable } from '../../protocol/driver';
import { explaining, throwIfFailed, unlessRefused } from '../../protocol/errors';
import { declaredType, type Key } from '../../protocol/names';
import { parseValue } from '../../protocol/value-parsing';
import { typeOfVarType, type ValueType } from '../../protocol/value-types';
import { asBoolean, asNumber, entriesOf, errorOf, toVariant, type Value, type Values } from '../../protocol/values';
import type { SharedChannel } from '../connection/shared-channel';
import type { ObjectInfo } from './description';

/** Those that the object lacks are left out. */
export async function getProperties(
  channel: SharedChannel,
  object: ObjectInfo,
  keys: readonly Key[] | undefined,
  options: Cancellable,
): Promise<Values> {
  const objectId = object.id;
  const request = keys
    ? channel.send('WPD_COMMAND_OBJECT_PROPERTIES_GET', { objectId, keys }, options)
    : channel.send('WPD_COMMAND_OBJECT_PROPERTIES_GET_ALL', { objectId }, options);
  const { values } = await explaining(`Cannot read the properties of ${object.path}`, request);
  return Object.fromEntries(entriesOf(values).filter(([, value]) => errorOf(value) === undefined));
}

export async function getAttributes(
  channel: SharedChannel,
  objectId: string,
  key: Key,
  options: Cancellable,
): Promise<Values> {
  return (await channel.send('WPD_COMMAND_OBJECT_PROPERTIES_GET_ATTRIBUTES', { objectId, key }, options)).attributes;
}

export async function canWrite(
  channel: SharedChannel,
  objectId: string,
  key: Key,
  options: Cancellable,
): Promise<boolean> {
  const attributes = await unlessRefused(getAttributes(channel, objectId, key, options));
  return asBoolean(attributes?.WPD_PROPERTY_ATTRIBUTE_CAN_WRITE) === true;
}

export async function setProperties(
  channel: SharedChannel,
  object: ObjectInfo,
  values: Values,
  options: Cancellable,
): Promise<void> {
  const request = channel.send('WPD_COMMAND_OBJECT_PROPERTIES_SET', { objectId: object.id, values }, options);
  const { results } = await explaining(`Cannot change ${object.path}`, request);
  for (const [key, result] of entriesOf(results))
    throwIfFailed(errorOf(result) ?? 0, `Cannot set ${key} of ${object.path}`);
}

/** A vendor's property has no documented type, so the device's word on it, or its present value, decides. */
async function typeOf(channel: SharedChannel, object: ObjectInfo, key: Key, options: Cancellable): Promise<ValueType> {
  const declared = declaredType(key);
  if (declared) return declared;
  const attributes = await unlessRefused(getAttributes(channel, object.id, key, options));
  const stated = typeOfVarType(asNumber(attributes?.WPD_PROPERTY_ATTRIBUTE_VARTYPE) ?? -1);
  return stated ?? toVariant(key, (await getProperties(channel, object, [key], options))[key] ?? '').type;
}

export async function parseProperty(
  channel: SharedChannel,
  object: ObjectInfo,
  key: Key,
  text: string,
  options: Cancellable,
): Promise<Value> {
  return parseValue(key, await typeOf(channel, object, key, options), text);
}
