import { WpdError } from '../protocol/errors';
import { DataType } from './codes';
import { integerLayout } from './reader';

/** In UTF-16 units. The count is one byte, and takes in the final null. */
export const LONGEST_STRING = 254;

export type Scalar = number | bigint | string;
export type TypedValue = [type: number, value: Scalar];

export function encodeString(text: string): Buffer {
  if (text.length > LONGEST_STRING) {
    throw new WpdError('invalid', `MTP holds no text of more than ${LONGEST_STRING} characters`, {
      advice: 'Shorten it.',
    });
  }
  const units = text === '' ? 0 : text.length + 1;
  const bytes = Buffer.allocUnsafe(1 + 2 * units).fill(0);
  bytes[0] = units;
  bytes.write(text, 1, 'utf16le');
  return bytes;
}

function encodeInteger(type: number, value: bigint): Buffer {
  const { width, signed } = integerLayout(type);
  if (BigInt[signed ? 'asIntN' : 'asUintN'](width * 8, value) !== value) {
    throw new WpdError('invalid', `${value} does not fit in the device's ${width * 8}-bit number`);
  }
  const bytes = Buffer.alloc(width);
  for (let at = 0, rest = value; rest !== 0n && at < width; at++, rest >>= 8n) bytes[at] = Number(rest & 0xffn);
  return bytes;
}

export function encodeValue([type, value]: TypedValue): Buffer {
  if (type === DataType.string) return encodeString(String(value));
  if (typeof value === 'string') throw new WpdError('invalid', 'The device wants a number there, not text');
  return encodeInteger(type, BigInt(value));
}

export function encodeValues(values: TypedValue[]): Buffer {
  return Buffer.concat(values.map(encodeValue));
}
