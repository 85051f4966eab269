// Values to the wire.
import { toWpdError, WpdError } from '../../../protocol/errors';
import { guidDigits, keyParts, type Guid, type Key } from '../../../protocol/names';
import { elementType, varTypeOf, type ElementType } from '../../../protocol/value-types';
import { entriesOf, fitsType, toVariant, Variant, type Value, type Values } from '../../../protocol/values';
import { GUID_SIZE, NUMBER_FORMATS, swapGuid, TAGS } from './wire';

class Encoder {
  #bytes: Buffer = Buffer.allocUnsafe(256);
  #size = 0;

  get bytes(): Buffer {
    return this.#bytes.subarray(0, this.#size);
  }

  variant({ type, value }: Variant): void {
    const element = elementType(type);
    if (element && Array.isArray(value)) return this.#list(element, value);
    if (!fitsType(type, value) && !(type === 'VT_NULL' && value === null)) throw new TypeError(`it is not a ${type}`);
    if (type === 'values') return this.#values(value as Values);
    this.#unsigned(type === 'key' ? TAGS.key : varTypeOf(type), 2);
    const format = NUMBER_FORMATS[type as ElementType];
    if (format) {
      const at = this.#reserve(format.size);
      format.write(this.#bytes, at, value as never);
    } else if (type === 'key') this.#key(value as Key);
    else if (type === 'VT_CLSID') this.#guid(guidDigits(value as Guid));
    else if (type === 'bytes') this.#blob(value as Uint8Array);
    else this.#text(value as string);
  }

  #list(element: ElementType, items: readonly Value[]): void {
    this.#unsigned(element === 'key' ? TAGS.keyList : element === 'values' ? TAGS.valuesList : TAGS.variantList, 2);
    this.#unsigned(items.length, 4);
    for (const item of items) {
      if (element === 'key') this.#key(item as Key);
      else this.variant(item instanceof Variant ? item : new Variant(element, item));
    }
  }

  #values(values: Values): void {
    const entries = entriesOf(values);
    this.#unsigned(TAGS.values, 2);
    this.#unsigned(entries.length, 4);
    for (const [key, value] of entries) {
      try {
        this.#key(key);
        this.variant(toVariant(key, value));
      } catch (error) {
        throw refusal(`the value of ${key}`, error);
      }
    }
  }

  #text(text: string): void {
    // COM would stop at the NUL, and act on some other name.
    if (text.includes('\0')) throw new TypeError('it holds a NUL character');
    this.#unsigned(text.length, 4);
    const at = this.#reserve(text.length * 2);
    this.#bytes.write(text, at, 'utf16le');
  }

  #key(key: Key): void {
    const { fmtid, pid } = keyParts(key);
    this.#guid(fmtid);
    this.#unsigned(pid, 4);
  }

  #guid(digits: string | undefined): void {
    const bytes = Buffer.from(digits?.replaceAll('-', '') ?? '', 'hex');
    if (bytes.length !== GUID_SIZE) throw new TypeError('it is neither a WPD name nor a GUID');
    this.#append(swapGuid(bytes));
  }

  #blob(bytes: Uint8Array): void {
    this.#unsigned(bytes.length, 4);
    this.#append(bytes);
  }

  #unsigned(value: number, size: number): void {
    const at = this.#reserve(size);
    this.#bytes.writeUIntLE(value, at, size);
  }

  #append(bytes: Uint8Array): void {
    const at = this.#reserve(bytes.length);
    this.#bytes.set(bytes, at);
  }

  /** May replace the buffer. */
  #reserve(count: number): number {
    const at = this.#size;
    this.#size += count;
    if (this.#size > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], this.#size * 2);
    return at;
  }
}

function refusal(what: string, cause: unknown): WpdError {
  if (cause instanceof WpdError) return cause;
  return new WpdError('invalid', `Cannot send ${what} to the device: ${toWpdError(cause).message}`, { cause });
}

export function encode(variants: readonly Variant[]): Buffer {
  const encoder = new Encoder();
  try {
    for (const variant of variants) encoder.variant(variant);
  } catch (error) {
    throw refusal('a value', error);
  }
  return encoder.bytes;
}
