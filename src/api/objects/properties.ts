import { didYouMean } from '../../helpers/suggest';
import type { Cancellable } from '../../protocol/driver';
import { explaining, throwIfFailed, unlessRefused, WpdError } from '../../protocol/errors';
import { declaredType, knownKeys, parseKey, type Key } from '../../protocol/names';
import { parseValue } from '../../protocol/value-parsing';
import { typeOfVarType, type ValueType } from '../../protocol/value-types';
import { asBoolean, asNumber, entriesOf, errorOf, toVariant, type Value, type Values } from '../../protocol/values';
import type { Link } from '../connection/shared-channel';
import type { ObjectInfo } from './description';

/** Takes a WPD name in any case, with or without `WPD_` or `WPD_OBJECT_`, or `{GUID}.pid`. */
export function keyNamed(text: string): Key {
  const key = parseKey(text) ?? parseKey(`WPD_${text}`) ?? parseKey(`WPD_OBJECT_${text}`);
  if (key) return key;
  throw new WpdError('usage', `There is no property "${text}"`, {
    advice: didYouMean(text, knownKeys()) ?? 'Give a WPD name such as WPD_OBJECT_NAME, or {GUID}.pid.',
  });
}

/** Those that the object lacks are left out. */
export async function getProperties(
  link: Link,
  object: ObjectInfo,
  keys: readonly Key[] | undefined,
  options: Cancellable,
): Promise<Values> {
  const objectId = object.id;
  const request = keys
    ? link.send('WPD_COMMAND_OBJECT_PROPERTIES_GET', { objectId, keys }, options)
    : link.send('WPD_COMMAND_OBJECT_PROPERTIES_GET_ALL', { objectId }, options);
  const { values } = await explaining(`Cannot read the properties of ${object.path}`, request);
  return Object.fromEntries(entriesOf(values).filter(([, value]) => errorOf(value) === undefined));
}

export async function getAttributes(link: Link, objectId: string, key: Key, options: Cancellable): Promise<Values> {
  return (await link.send('WPD_COMMAND_OBJECT_PROPERTIES_GET_ATTRIBUTES', { objectId, key }, options)).attributes;
}

export async function canWrite(link: Link, objectId: string, key: Key, options: Cancellable): Promise<boolean> {
  const attributes = await unlessRefused(getAttributes(link, objectId, key, options));
  return asBoolean(attributes?.WPD_PROPERTY_ATTRIBUTE_CAN_WRITE) === true;
}

export async function setProperties(
  link: Link,
  object: ObjectInfo,
  values: Values,
  options: Cancellable,
): Promise<void> {
  const request = link.send('WPD_COMMAND_OBJECT_PROPERTIES_SET', { objectId: object.id, values }, options);
  const { results } = await explaining(`Cannot change ${object.path}`, request);
  for (const [key, result] of entriesOf(results))
    throwIfFailed(errorOf(result) ?? 0, `Cannot set ${key} of ${object.path}`);
}

/** A vendor's property has no documented type, so the device's word on it, or its present value, decides. */
async function typeOf(link: Link, object: ObjectInfo, key: Key, options: Cancellable): Promise<ValueType> {
  const declared = declaredType(key);
  if (declared) return declared;
  const attributes = await unlessRefused(getAttributes(link, object.id, key, options));
  const stated = typeOfVarType(asNumber(attributes?.WPD_PROPERTY_ATTRIBUTE_VARTYPE) ?? -1);
  return stated ?? toVariant(key, (await getProperties(link, object, [key], options))[key] ?? '').type;
}

export async function parseProperty(
  link: Link,
  object: ObjectInfo,
  key: Key,
  text: string,
  options: Cancellable,
): Promise<Value> {
  return parseValue(key, await typeOf(link, object, key, options), text);
}
