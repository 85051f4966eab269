// What a device says of itself, its storages and its properties.
import { Reader, type MtpValue } from './reader';

export interface DeviceDescription {
  /** The version of PTP, in hundredths. */
  version: number;
  extensions: string;
  operations: number[];
  events: number[];
  properties: number[];
  /** Those that it captures and those that it plays. */
  formats: number[];
  manufacturer: string;
  model: string;
  firmware: string;
  serial: string;
}

export interface StorageInfo {
  type: number;
  fileSystem: number;
  access: number;
  capacity: bigint;
  freeBytes: bigint;
  freeObjects: number;
  description: string;
  label: string;
}

export interface PropertyDescription {
  type: number;
  writable: boolean;
  /** A device property's present value; an object property's default. */
  value: MtpValue;
  range?: { min: MtpValue; max: MtpValue; step: MtpValue };
  choices?: MtpValue[];
}

const Form = { range: 1, enumeration: 2 } as const;

export function codesOf(reader: Reader): number[] {
  return reader.array(2, () => reader.u16());
}

export function parseCodes(bytes: Buffer): number[] {
  return codesOf(new Reader(bytes));
}

export function parseHandles(bytes: Buffer): number[] {
  // A locked phone, or a camera with no card, may answer OK with no data at all.
  if (bytes.length === 0) return [];
  const reader = new Reader(bytes);
  return reader.array(4, () => reader.u32());
}

export function parseDeviceInfo(bytes: Buffer): DeviceDescription {
  const reader = new Reader(bytes);
  const version = reader.u16();
  reader.skip(6); // The vendor extension's id and version.
  const extensions = reader.string();
  reader.skip(2); // The functional mode.
  return {
    version,
    extensions,
    operations: codesOf(reader),
    events: codesOf(reader),
    properties: codesOf(reader),
    formats: [...new Set([...codesOf(reader), ...codesOf(reader)])],
    manufacturer: reader.optionalString(),
    model: reader.optionalString(),
    firmware: reader.optionalString(),
    serial: reader.optionalString(),
  };
}

export function parseStorageInfo(bytes: Buffer): StorageInfo {
  const reader = new Reader(bytes);
  return {
    type: reader.u16(),
    fileSystem: reader.u16(),
    access: reader.u16(),
    capacity: reader.u64(),
    freeBytes: reader.u64(),
    freeObjects: reader.u32(),
    description: reader.optionalString(),
    label: reader.optionalString(),
  };
}

export function parsePropertyDescription(bytes: Buffer, owner: 'device' | 'object'): PropertyDescription {
  const reader = new Reader(bytes);
  reader.skip(2); // The property's code.
  const type = reader.u16();
  const writable = reader.u8() === 1;
  const next = (): MtpValue => reader.value(type);
  let value = next();
  if (owner === 'device') value = next();
  else reader.skip(4); // The group code.
  return { type, writable, value, ...readForm(reader, type) };
}

export function readChoices(reader: Reader, type: number): MtpValue[] {
  const choices: MtpValue[] = [];
  for (let count = reader.u16(); count > 0; count--) choices.push(reader.value(type));
  return choices;
}

/** The end of a property's description, which says what values it may have. */
export function readForm(reader: Reader, type: number): Pick<PropertyDescription, 'range' | 'choices'> {
  const next = (): MtpValue => reader.value(type);
  const form = reader.left > 0 ? reader.u8() : 0;
  if (form === Form.range) return { range: { min: next(), max: next(), step: next() } };
  return form === Form.enumeration ? { choices: readChoices(reader, type) } : {};
}
