import { formatHresult } from './hresults';
import { asDate, entriesOf, errorOf, isBytes, isDate, isList, Variant, type Value, type Values } from './values';

export type Json = string | number | boolean | null | Json[] | { [name: string]: Json };

const MAX_BYTES_SHOWN = 64;

function hexOf(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('hex');
}

/** A 64-bit value is a number while that is exact, and a string of digits beyond. Bytes are in hex. */
export function valueToJson(value: Value, showBytes: (bytes: Uint8Array) => Json = hexOf): Json {
  const error = errorOf(value);
  if (error !== undefined) return { hresult: formatHresult(error) };
  if (value instanceof Variant) return valueToJson(value.value, showBytes);
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value === null || typeof value !== 'object') return value;
  if (isDate(value)) return asDate(value)?.toISOString() ?? null;
  if (isBytes(value)) return showBytes(value);
  if (isList(value)) return value.map((item) => valueToJson(item, showBytes));
  return valuesToJson(value, showBytes);
}

export function valuesToJson(values: Values, showBytes?: (bytes: Uint8Array) => Json): Record<string, Json> {
  return Object.fromEntries(entriesOf(values).map(([key, value]) => [key, valueToJson(value, showBytes)]));
}

/** On one line, without the quotes of JSON. */
export function formatJson(json: Json): string {
  if (json === null || typeof json !== 'object') return String(json);
  if (Array.isArray(json)) return `[${json.map(formatJson).join(', ')}]`;
  const members = Object.entries(json).map(([name, member]) => `${name}: ${formatJson(member)}`);
  return `{${members.join(', ')}}`;
}

export function formatValue(value: Value, mostBytes: number = MAX_BYTES_SHOWN): string {
  return formatJson(
    valueToJson(value, (bytes) => (bytes.length > mostBytes ? `<${bytes.length} bytes>` : hexOf(bytes))),
  );
}
