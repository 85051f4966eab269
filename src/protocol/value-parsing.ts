// Turns what a user typed into a value of a given type.
import { parseDate } from './dates';
import { WpdError } from './errors';
import { declaredType, parseGuid, parseKey, type Key } from './names';
import { elementType, type ElementType, type ValueType } from './value-types';
import { fromVariant, type Value, type Values } from './values';

interface Parser {
  expects: string;
  parse: (text: string) => Value | undefined;
}

function integer(bits: number, signed: boolean): Parser {
  const least = signed ? -(1n << BigInt(bits - 1)) : 0n;
  const most = least + (1n << BigInt(bits)) - 1n;
  return {
    expects: `a whole number from ${least} to ${most}`,
    parse: (text) => {
      if (!/^(-?\d{1,20}|0x[\da-f]{1,16})$/i.test(text)) return undefined;
      const number = BigInt(text);
      if (number < least || number > most) return undefined;
      return bits === 64 ? number : Number(number);
    },
  };
}

function parseValues(text: string): Values | undefined {
  let object: unknown;
  try {
    object = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (typeof object !== 'object' || object === null || Array.isArray(object)) return undefined;
  const values: Values = {};
  for (const [name, member] of Object.entries(object)) {
    const key = parseKey(name);
    if (!key) return undefined;
    values[key] = parseValue(key, declaredType(key) ?? 'VT_LPWSTR', textOf(member));
  }
  return values;
}

function textOf(json: unknown): string {
  return typeof json === 'string' ? json : JSON.stringify(json);
}

/** `a,b,c`, or a JSON array where an element holds a comma. */
function splitList(text: string): string[] {
  try {
    const json: unknown = JSON.parse(text);
    if (Array.isArray(json)) return json.map(textOf);
    if (typeof json === 'object') return [text];
  } catch {
    // Not JSON, so a plain list.
  }
  return text === '' ? [] : text.split(',');
}

const TEXT: Parser = { expects: 'text', parse: (text) => text };
const NOTHING: Parser = { expects: 'nothing', parse: (text) => (text === '' ? null : undefined) };
const REAL: Parser = {
  expects: 'a number',
  parse: (text) => (text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : undefined),
};

const PARSERS: Record<ElementType, Parser> = {
  VT_EMPTY: NOTHING,
  VT_NULL: NOTHING,
  VT_I1: integer(8, true),
  VT_I2: integer(16, true),
  VT_I4: integer(32, true),
  VT_INT: integer(32, true),
  VT_I8: integer(64, true),
  VT_UI1: integer(8, false),
  VT_UI2: integer(16, false),
  VT_UI4: integer(32, false),
  VT_UINT: integer(32, false),
  VT_ERROR: integer(32, false),
  VT_UI8: integer(64, false),
  VT_R4: REAL,
  VT_R8: REAL,
  VT_BSTR: TEXT,
  VT_LPWSTR: TEXT,
  VT_BOOL: {
    expects: 'true or false',
    parse: (text) => (/^(true|yes|1)$/i.test(text) ? true : /^(false|no|0)$/i.test(text) ? false : undefined),
  },
  VT_DATE: { expects: 'a date such as 2024-05-31 or 2024-05-31T18:30', parse: parseDate },
  VT_CLSID: { expects: 'a GUID or its WPD name', parse: parseGuid },
  key: { expects: 'a WPD property name or {GUID}.pid', parse: parseKey },
  bytes: {
    expects: 'bytes in hex',
    parse: (text) => (text.length % 2 === 0 && !/[^\da-f]/i.test(text) ? Buffer.from(text, 'hex') : undefined),
  },
  values: { expects: 'a JSON object with WPD property names', parse: parseValues },
};

/** `label` is what the user called the key. */
export function parseValue(key: Key, type: ValueType, text: string, label: string = key): Value {
  const element = elementType(type);
  const { expects, parse } = PARSERS[element ?? (type as ElementType)];
  const parseOne = (item: string): Value => {
    const value = parse(item);
    if (value !== undefined) return value;
    throw new WpdError('usage', `"${item}" is no value for ${label} (${type})`, { advice: `Give ${expects}.` });
  };
  return fromVariant(key, type, element ? splitList(text).map(parseOne) : parseOne(text));
}
