// Between MTP's values and WPD's, by the type that WPD documents for the key.
import { Form } from '../../../../protocol/enums';
import { WpdError } from '../../../../protocol/errors';
import { declaredType, type Key } from '../../../../protocol/names';
import { asBoolean, asDate, asNumber, asString, plain, type Value, type Values } from '../../../../protocol/values';
import { formatDate, parseDate } from '../../../../ptp/dates';
import type { PropertyDescription } from '../../../../ptp/device-datasets';
import type { MtpValue } from '../../../../ptp/reader';
import type { Scalar } from '../../../../ptp/writer';

interface Conversion {
  fromText?: (text: string) => Value | undefined;
  fromInteger?: (integer: number | bigint) => Value;
  toMtp: (value: Value) => Scalar | undefined;
}

function integerOf(value: Value): Scalar | undefined {
  const inner = plain(value);
  return typeof inner === 'bigint' ? inner : Number.isInteger(inner) ? asNumber(inner) : undefined;
}

const given = <From, To>(value: From | undefined, convert: (value: From) => To): To | undefined =>
  value === undefined ? undefined : convert(value);

const CONVERSIONS: Record<string, Conversion> = {
  VT_LPWSTR: { fromText: (text) => text || undefined, toMtp: asString },
  VT_DATE: { fromText: parseDate, toMtp: (value) => given(asDate(value), formatDate) },
  VT_BOOL: { fromInteger: Boolean, toMtp: (value) => given(asBoolean(value), Number) },
  VT_I4: { fromInteger: Number, toMtp: integerOf },
  VT_UI4: { fromInteger: Number, toMtp: integerOf },
  VT_UI8: { fromInteger: BigInt, toMtp: integerOf },
};

/** Undefined for an empty value, and for one that is not of the type that MTP prescribes. */
export function toWpdValue(key: Key, value: MtpValue | undefined): Value | undefined {
  if (value === undefined || Array.isArray(value)) return undefined;
  const conversion = CONVERSIONS[declaredType(key) ?? ''];
  return typeof value === 'string' ? conversion?.fromText?.(value) : conversion?.fromInteger?.(value);
}

export function toMtpValue(key: Key, value: Value): Scalar {
  const converted = CONVERSIONS[declaredType(key) ?? '']?.toMtp(value);
  if (converted === undefined) throw new WpdError('invalid', `${key} takes a value of type ${declaredType(key)}`);
  return converted;
}

/** With no description, those of a property that can only be read. */
export function attributesOf(key: Key, description?: PropertyDescription): Values {
  const { writable = false, range, choices } = description ?? {};
  const attributes: Values = {
    WPD_PROPERTY_ATTRIBUTE_FORM: range ? Form.range : choices ? Form.enumeration : Form.unspecified,
    WPD_PROPERTY_ATTRIBUTE_CAN_READ: true,
    WPD_PROPERTY_ATTRIBUTE_CAN_WRITE: writable,
    WPD_PROPERTY_ATTRIBUTE_CAN_DELETE: false,
  };
  if (range) {
    attributes.WPD_PROPERTY_ATTRIBUTE_RANGE_MIN = toWpdValue(key, range.min);
    attributes.WPD_PROPERTY_ATTRIBUTE_RANGE_MAX = toWpdValue(key, range.max);
    attributes.WPD_PROPERTY_ATTRIBUTE_RANGE_STEP = toWpdValue(key, range.step);
  }
  if (choices) {
    attributes.WPD_PROPERTY_ATTRIBUTE_ENUMERATION_ELEMENTS = choices.flatMap((choice) => toWpdValue(key, choice) ?? []);
  }
  return attributes;
}
