// Converts between a typed command's fields and the WPD values that they stand for.
import { WpdError } from './errors';
import type { Fields } from './fields';
import { asKeys, fitsType, fromVariant, Variant, type Value, type Values } from './values';

export function fieldsToValues(fields: Fields, object: object): Values {
  const values: Values = {};
  for (const [name, { key, type }] of Object.entries(fields)) {
    const value = (object as Record<string, Value | undefined>)[name];
    if (value === undefined) continue;
    // WPD carries a single key as a collection of one.
    values[key] = type === 'key' ? fromVariant(key, 'key[]', [value]) : fromVariant(key, type, value);
  }
  return values;
}

/** Leaves out what is missing; checkFields says whether that matters. */
export function valuesToFields(fields: Fields, values: Values): Record<string, Value> {
  const object: Record<string, Value> = {};
  for (const [name, { key, type }] of Object.entries(fields)) {
    const given = values[key];
    const value = type === 'key' ? asKeys(given)?.[0] : given instanceof Variant ? given.value : given;
    if (value !== undefined) object[name] = value;
  }
  return object;
}

/** Throws E_INVALIDARG for a field that is missing or of the wrong type. */
export function checkFields(command: string, fields: Fields, object: object): void {
  for (const name in fields) {
    const { key, type, optional } = fields[name] as Fields[string];
    const value = (object as Record<string, Value | undefined>)[name];
    if (value === undefined ? optional : fitsType(type, value)) continue;
    throw new WpdError('invalid', `${command} needs ${key}, of type ${type}`);
  }
}
