// The bytes that pass to and from the shim, all little-endian. native-bindings/src/wire.h is the other side.
//
// A request is a run of values: the method's name, the object's handle, then one value for each COM parameter.
// A message is an id, an HRESULT and a size (32 bits each), then a run of values of that size.
// A value is a 16-bit tag (a VARTYPE, or one of TAGS) and then:
//   a number          its bytes
//   a GUID, a key     its 16 or 20 bytes, as Windows lays them out
//   a string, bytes   a 32-bit count, then UTF-16 units or bytes
//   a collection      a 32-bit count, then keys, values, or pairs of a key and a value
import type { ElementType } from '../../../protocol/value-types';
import type { Value } from '../../../protocol/values';
import { fromOleDate, toOleDate } from './dates';

export const TAGS = { values: 0x100, keyList: 0x101, variantList: 0x102, valuesList: 0x103, key: 0x104 } as const;

export const MESSAGE_HEADER_SIZE = 12;
export const GUID_SIZE = 16;

interface NumberFormat {
  size: number;
  read(bytes: Buffer, at: number): Value;
  /** Throws if the value is out of range. */
  write(bytes: Buffer, at: number, value: never): void;
}

const signed = (size: number): NumberFormat => ({
  size,
  read: (bytes, at) => bytes.readIntLE(at, size),
  write: (bytes, at, value) => bytes.writeIntLE(value, at, size),
});

const unsigned = (size: number): NumberFormat => ({
  size,
  read: (bytes, at) => bytes.readUIntLE(at, size),
  write: (bytes, at, value) => bytes.writeUIntLE(value, at, size),
});

const nothing: NumberFormat = { size: 0, read: () => null, write: () => undefined };

export const NUMBER_FORMATS: Partial<Record<ElementType, NumberFormat>> = {
  VT_EMPTY: nothing,
  VT_NULL: nothing,
  VT_I1: signed(1),
  VT_I2: signed(2),
  VT_I4: signed(4),
  VT_INT: signed(4),
  VT_UI1: unsigned(1),
  VT_UI2: unsigned(2),
  VT_UI4: unsigned(4),
  VT_UINT: unsigned(4),
  VT_ERROR: unsigned(4),
  VT_I8: {
    size: 8,
    read: (bytes, at) => bytes.readBigInt64LE(at),
    write: (bytes, at, value) => bytes.writeBigInt64LE(value, at),
  },
  VT_UI8: {
    size: 8,
    read: (bytes, at) => bytes.readBigUInt64LE(at),
    write: (bytes, at, value) => bytes.writeBigUInt64LE(value, at),
  },
  VT_R4: {
    size: 4,
    read: (bytes, at) => bytes.readFloatLE(at),
    write: (bytes, at, value) => bytes.writeFloatLE(value, at),
  },
  VT_R8: {
    size: 8,
    read: (bytes, at) => bytes.readDoubleLE(at),
    write: (bytes, at, value) => bytes.writeDoubleLE(value, at),
  },
  // VARIANT_TRUE is -1, but drivers also send 1.
  VT_BOOL: {
    size: 2,
    read: (bytes, at) => bytes.readInt16LE(at) !== 0,
    write: (bytes, at, value) => bytes.writeInt16LE(value ? -1 : 0, at),
  },
  VT_DATE: {
    size: 8,
    read: (bytes, at) => fromOleDate(bytes.readDoubleLE(at)),
    write: (bytes, at, value) => bytes.writeDoubleLE(toOleDate(value), at),
  },
};

/** Turns a GUID's bytes from the order of its digits to Windows' order, or back, in place. */
export function swapGuid(bytes: Buffer): Buffer {
  bytes.subarray(0, 4).swap32();
  bytes.subarray(4, 8).swap16();
  return bytes;
}
