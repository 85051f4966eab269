// MTP's encodings, written apart from the driver's so that a mistake in one shows against the other.

export const u8 = (value: number) => Buffer.of(value);
export const u16 = (value: number) => Buffer.from([value, value >>> 8]);
export const u32 = (value: number) => Buffer.from([value, value >>> 8, value >>> 16, value >>> 24]);
export const u64 = (value: number) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer);
export const join = (...parts: Buffer[]) => Buffer.concat(parts);
export const text = (value: string) =>
  value ? join(u8(value.length + 1), Buffer.from(value, 'utf16le'), u16(0)) : u8(0);
export const list = (item: (value: number) => Buffer, values: number[]) =>
  Buffer.concat([u32(values.length), ...values.map(item)]);

export function typed(type: number, value: number | string) {
  if (type === 0xffff) return text(value as string);
  const encode = { 2: u8, 4: u16, 6: u32, 8: u64, 10: (id: number) => join(u64(id), u64(0x77)) }[type];
  return encode!(value as number);
}

/** Gives the value and the offset after it. */
export function readTyped(type: number, bytes: Buffer, at: number): [number | string, number] {
  if (type === 0xffff) return [bytes.toString('utf16le', at + 1, at + 2 * bytes[at] - 1), at + 1 + 2 * bytes[at]];
  return [bytes.readUIntLE(at, type === 4 ? 2 : 4), at + (type === 4 ? 2 : 4)];
}

export const header = (length: number, type: number, code: number, transaction: number) =>
  join(u32(length), u16(type), u16(code), u32(transaction));

export const message = (type: number, code: number, transaction: number, parameters: number[] = []) =>
  join(header(12 + 4 * parameters.length, type, code, transaction), ...parameters.map(u32));

const BLOCK = 1024 * 1024;
const NOISE = Buffer.from(
  Uint32Array.from({ length: BLOCK / 4 }, (_, index) => Math.imul(index + 1, 0x9e3779b1)).buffer,
);

/** Part of an endless file in which no two mebibytes are alike. It stops at the end of one, and is good until the next call. */
export function patternAt(offset: number, length: number) {
  NOISE.writeUInt32LE(Math.floor(offset / BLOCK));
  return NOISE.subarray(offset % BLOCK, (offset % BLOCK) + length);
}

export function pattern(size: number) {
  const bytes = Buffer.alloc(size);
  for (let at = 0; at < size;) at += patternAt(at, size - at).copy(bytes, at);
  return bytes;
}

export function matchesPattern(bytes: Uint8Array, offset: number) {
  for (let at = 0; at < bytes.length;) {
    const expected = patternAt(offset + at, bytes.length - at);
    if (!expected.equals(bytes.subarray(at, (at += expected.length)))) return false;
  }
  return true;
}
