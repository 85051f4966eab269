// PTP's ObjectInfo and MTP's property lists. Both are read into the same shape.
import { ALL_ONES, DataType, Format, ObjectProperty as Property } from './codes';
import { malformed, Reader, type MtpValue } from './reader';
import { encodeString, encodeValues, type TypedValue } from './writer';

/** An object's values, by MTP property code. */
export type Properties = Map<number, MtpValue>;

export interface ObjectInfo {
  properties: Properties;
  thumbnail: { format: number; size: number };
}

interface NewObject {
  storage: number;
  /** 0 for the root. */
  parent: number;
  format: number;
  size: number;
  name: string;
  created: string;
  modified: string;
}

/** A handle, a code, a type and a value of one byte. */
const SMALLEST_ELEMENT = 9;
const NAME_OFFSET = 52;
const GENERIC_FOLDER = 1;

export function parseObjectInfo(bytes: Buffer): ObjectInfo {
  const reader = new Reader(bytes);
  const properties: Properties = new Map();
  properties.set(Property.StorageID, reader.u32());
  properties.set(Property.ObjectFormat, reader.u16());
  properties.set(Property.ProtectionStatus, reader.u16());
  const size = reader.u32();
  // Some Samsung phones put 64 bits here, which moves the name four bytes on.
  const wide = bytes[NAME_OFFSET] === 0 && (bytes[NAME_OFFSET + 4] ?? 0) > 0 && bytes[NAME_OFFSET + 1] === 0;
  if (wide) properties.set(Property.ObjectSize, (BigInt(reader.u32()) << 32n) | BigInt(size));
  else if (size !== ALL_ONES) properties.set(Property.ObjectSize, size);
  const thumbnail = { format: reader.u16(), size: reader.u32() };
  reader.skip(8); // The thumbnail's width and height.
  for (const side of [Property.Width, Property.Height]) {
    const pixels = reader.u32();
    if (pixels > 0) properties.set(side, pixels);
  }
  reader.skip(4); // The bit depth.
  properties.set(Property.ParentObject, reader.u32());
  reader.skip(10); // The association's type and description, and the sequence number.
  properties.set(Property.ObjectFileName, reader.string());
  for (const code of [Property.DateCreated, Property.DateModified, Property.Keywords]) {
    properties.set(code, reader.optionalString());
  }
  return { properties, thumbnail };
}

export function encodeObjectInfo({ storage, format, size, parent, name, created, modified }: NewObject): Buffer {
  // The protection, the thumbnail, the picture's dimensions and the sequence number stay 0.
  const numbers = Buffer.alloc(NAME_OFFSET);
  numbers.writeUInt32LE(storage, 0);
  numbers.writeUInt16LE(format, 4);
  numbers.writeUInt32LE(Math.min(size, ALL_ONES), 8);
  numbers.writeUInt32LE(parent, 38);
  numbers.writeUInt16LE(format === Format.Association ? GENERIC_FOLDER : 0, 42);
  return Buffer.concat([numbers, ...[name, created, modified, ''].map(encodeString)]);
}

/** By handle. One object's elements need not stand together. */
export function parsePropertyList(bytes: Buffer): Map<number, Properties> {
  const reader = new Reader(bytes);
  const objects = new Map<number, Properties>();
  let count = reader.u32();
  if (count * SMALLEST_ELEMENT > reader.left) throw malformed(`${count} properties have only ${reader.left} bytes`);
  for (; count > 0; count--) {
    const handle = reader.u32();
    const code = reader.u16();
    const value = reader.value(reader.u16());
    let properties = objects.get(handle);
    if (!properties) objects.set(handle, (properties = new Map() as Properties));
    properties.set(code, value);
  }
  return objects;
}

/** A quick guess, with no parsing, at whether a property list describes a folder other than `except`. */
export function holdsFolders(bytes: Buffer, except: number): boolean {
  const { uint16 } = DataType;
  const element = encodeValues([Property.ObjectFormat, uint16, Format.Association].map((value) => [uint16, value]));
  for (let at = bytes.indexOf(element, 4); at >= 0; at = bytes.indexOf(element, at + 1))
    if (bytes.readUInt32LE(at - 4) !== except) return true;
  return false;
}

/** The properties of an object that has no handle yet. */
export function encodePropertyList(properties: Map<number, TypedValue>): Buffer {
  const { uint16, uint32 } = DataType;
  const elements = [...properties].flatMap(([code, value]): TypedValue[] => [
    [uint32, 0],
    [uint16, code],
    [uint16, value[0]],
    value,
  ]);
  return encodeValues([[uint32, properties.size], ...elements]);
}
