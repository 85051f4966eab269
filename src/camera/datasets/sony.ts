// A Sony describes all its properties at once, nearly as PTP describes one.
import { attempt } from '../../helpers/attempt';
import { codesOf, readChoices, readForm, type PropertyDescription } from '../../ptp/device-datasets';
import { Reader } from '../../ptp/reader';

const ENABLED = 1;
/** Every property's code is higher than the length of any list. */
const LONGEST_LIST = 0x200;

/** The codes of its properties and of its buttons, after the protocol's version. */
export function parseSonyCodes(bytes: Buffer): number[] {
  const reader = new Reader(bytes);
  reader.skip(2);
  return [...codesOf(reader), ...(reader.left > 0 ? codesOf(reader) : [])];
}

function readProperty(reader: Reader, bytes: Buffer): [code: number, PropertyDescription] {
  const [code, type] = [reader.u16(), reader.u16()];
  // Older bodies call a property read-only that can be stepped, so only the next byte tells.
  reader.skip(1);
  const writable = reader.u8() === ENABLED;
  reader.value(type); // The default.
  const description = { type, writable, value: reader.value(type), ...readForm(reader, type) };
  // Bodies since 2024 add the choices that hold now.
  const hasSecondList =
    description.choices && reader.left >= 2 && bytes.readUInt16LE(bytes.length - reader.left) < LONGEST_LIST;
  return [code, hasSecondList ? { ...description, choices: readChoices(reader, type) } : description];
}

/** A property of an unknown type hides those after it, and those before it still count. */
export function parseSonyProperties(bytes: Buffer): Map<number, PropertyDescription> {
  const reader = new Reader(bytes);
  const properties = new Map<number, PropertyDescription>();
  reader.skip(8); // The count.
  for (let property; reader.left > 0 && (property = attempt(() => readProperty(reader, bytes)));)
    properties.set(...property);
  return properties;
}
