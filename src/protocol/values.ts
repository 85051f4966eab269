import { declaredType, type Guid, type Key } from './names';
import { elementType, type ValueType } from './value-types';

/** 64-bit integers are bigints; GUIDs and keys are strings. */
export type Value = string | number | bigint | boolean | null | Date | Uint8Array | Variant | Values | readonly Value[];

/** WPD's IPortableDeviceValues. A plain value has the type that WPD documents for its key. */
export type Values = { [K in Key]?: Value };

/** A value whose type cannot be told from its key: an error in place of a property, a vendor's 16-bit number. */
export class Variant {
  constructor(
    readonly type: ValueType,
    readonly value: Value,
  ) {}
}

export function entriesOf(values: Values): [Key, Value][] {
  return Object.entries(values).filter(([, value]) => value !== undefined) as [Key, Value][];
}

export function keysOf(values: Values): Key[] {
  return entriesOf(values).map(([key]) => key);
}

export function isList(value: Value | undefined): value is readonly Value[] {
  return Array.isArray(value);
}

// By tag, since `instanceof` is false for values made in another realm, such as a test runner's.
export function isDate(value: unknown): value is Date {
  return value instanceof Date || Object.prototype.toString.call(value) === '[object Date]';
}

export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value);
}

function naturalType(value: Value): ValueType {
  if (value instanceof Variant) return value.type;
  if (typeof value === 'string') return 'VT_LPWSTR';
  if (typeof value === 'boolean') return 'VT_BOOL';
  if (typeof value === 'bigint') return value < 0n ? 'VT_I8' : 'VT_UI8';
  if (typeof value === 'number') return !Number.isInteger(value) ? 'VT_R8' : value < 0 ? 'VT_I4' : 'VT_UI4';
  if (value === null) return 'VT_EMPTY';
  if (isBytes(value)) return 'bytes';
  if (isDate(value)) return 'VT_DATE';
  if (isList(value)) return `${naturalType(value[0] ?? '')}[]` as ValueType;
  return 'values';
}

const isString = (value: Value): boolean => typeof value === 'string';
const isBigint = (value: Value): boolean => typeof value === 'bigint';
const isNumber = (value: Value): boolean => typeof value === 'number';

/** Every command's parameters are checked, so each type's test is worked out once. */
const tests: Map<ValueType, (value: Value) => boolean> = new Map();

function testFor(type: ValueType): (value: Value) => boolean {
  const element = elementType(type);
  if (element) return (value) => isList(value) && value.every((item) => fitsType(element, item));
  if (type === 'VT_CLSID' || type === 'VT_BSTR' || type === 'key') return isString;
  if (type === 'VT_I8' || type === 'VT_UI8') return isBigint;
  if (type === 'VT_R4' || type === 'VT_R8') return isNumber;
  if (/^VT_(U?I[124]|U?INT|ERROR)$/.test(type)) return Number.isInteger;
  return (value) => naturalType(value) === type;
}

/** Whether `value` is the kind of JavaScript value that stands for `type`. */
export function fitsType(type: ValueType, value: Value): boolean {
  let test = tests.get(type);
  if (!test) tests.set(type, (test = testFor(type)));
  return test(value);
}

/** Makes a value's type explicit, for a driver to put on the wire. */
export function toVariant(key: Key, value: Value): Variant {
  if (value instanceof Variant) return value;
  const declared = declaredType(key);
  return new Variant(declared && fitsType(declared, value) ? declared : naturalType(value), value);
}

/** The reverse of toVariant: the plain value where that loses nothing. */
export function fromVariant(key: Key, type: ValueType, value: Value): Value {
  return toVariant(key, value).type === type ? value : new Variant(type, value);
}

/** What stands in place of a property that could not be read, and for each result of a write. */
export function errorValue(hresult: number): Variant {
  return new Variant('VT_ERROR', hresult >>> 0);
}

/** The HRESULT that a value holds; undefined for an ordinary value. */
export function errorOf(value: Value | undefined): number | undefined {
  return value instanceof Variant && value.type === 'VT_ERROR' ? (value.value as number) : undefined;
}

// A device may leave a property out, put an error in its place, or use an odd type. These readers allow for all three.

export function plain(value: Value | undefined): Value | undefined {
  if (!(value instanceof Variant)) return value;
  return value.type === 'VT_ERROR' ? undefined : value.value;
}

export function asString(value: Value | undefined): string | undefined {
  const inner = plain(value);
  return typeof inner === 'string' ? inner : undefined;
}

export function asGuid(value: Value | undefined): Guid | undefined {
  return asString(value) as Guid | undefined;
}

export function asNumber(value: Value | undefined): number | undefined {
  const inner = plain(value);
  return typeof inner === 'number' || typeof inner === 'bigint' ? Number(inner) : undefined;
}

export function asBoolean(value: Value | undefined): boolean | undefined {
  const inner = plain(value);
  return typeof inner === 'boolean' ? inner : undefined;
}

export function asDate(value: Value | undefined): Date | undefined {
  const inner = plain(value);
  return isDate(inner) && !Number.isNaN(inner.getTime()) ? inner : undefined;
}

export function asList(value: Value | undefined): readonly Value[] | undefined {
  const inner = plain(value);
  return isList(inner) ? inner : undefined;
}

export function asKeys(value: Value | undefined): Key[] | undefined {
  return asList(value)?.filter((item) => typeof item === 'string') as Key[] | undefined;
}

export function asValues(value: Value | undefined): Values | undefined {
  const inner = plain(value);
  return inner !== undefined && naturalType(inner) === 'values' ? (inner as Values) : undefined;
}
