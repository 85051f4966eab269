// Values from the wire.
import { WpdError } from '../../../protocol/errors';
import { declaredType, guidFromDigits, keyFromParts, type Guid, type Key } from '../../../protocol/names';
import { elementType, SCALAR_TYPES, VT_BYTES, type ElementType, type ValueType } from '../../../protocol/value-types';
import { fromVariant, Variant, type Value, type Values } from '../../../protocol/values';
import { GUID_SIZE, NUMBER_FORMATS, swapGuid, TAGS } from './wire';

const SCALARS: ReadonlyMap<number, ElementType> = new Map(
  Object.entries(SCALAR_TYPES).map(([type, tag]) => [tag, type as ElementType]),
);

/** Deeper than the shim ever nests. */
const MAX_DEPTH: number = 64;

function malformed(): WpdError {
  return new WpdError('failed', 'The shim sent a malformed reply', { advice: 'Install wpd again.' });
}

function digitsOf(bytes: string): string {
  const hex = swapGuid(Buffer.from(bytes, 'latin1')).toString('hex', 0, GUID_SIZE);
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

class Decoder {
  readonly #bytes: Buffer;
  #at: number = 0;
  /** A bulk read repeats the same few keys and GUIDs for every object. */
  readonly #names: Map<string, Key | Guid> = new Map();

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  all(): Value[] {
    const values: Value[] = [];
    while (this.#at < this.#bytes.length) values.push(this.#variant(0).value);
    return values;
  }

  #variant(depth: number): Variant {
    if (depth > MAX_DEPTH) throw malformed();
    const tag = this.#bytes.readUInt16LE(this.#take(2));
    const type = SCALARS.get(tag);
    if (type) {
      const value = this.#scalar(type);
      return new Variant(type === 'VT_DATE' && value === null ? 'VT_EMPTY' : type, value);
    }
    if (tag === VT_BYTES)
      return new Variant('bytes', Buffer.from(this.#bytes.subarray(this.#take(this.#count()), this.#at)));
    if (tag === TAGS.values) return new Variant('values', this.#values(depth));
    if (tag === TAGS.keyList)
      return new Variant(
        'key[]',
        this.#repeat(() => this.#key()),
      );
    if (tag !== TAGS.variantList && tag !== TAGS.valuesList) throw malformed();
    const items = this.#repeat(() => this.#variant(depth + 1));
    const element = tag === TAGS.valuesList ? 'values' : (items[0]?.type ?? 'VT_LPWSTR');
    return new Variant(
      `${element}[]` as ValueType,
      items.map((item) => (item.type === element ? item.value : item)),
    );
  }

  #scalar(type: ElementType): Value {
    const format = NUMBER_FORMATS[type];
    if (format) return format.read(this.#bytes, this.#take(format.size));
    if (type === 'VT_CLSID') return this.#name(GUID_SIZE, (bytes) => guidFromDigits(digitsOf(bytes)));
    return this.#bytes.toString('utf16le', this.#take(this.#count() * 2), this.#at);
  }

  #values(depth: number): Values {
    const values: Values = {};
    for (let left = this.#count(); left > 0; left--) {
      const key = this.#key();
      const { type, value } = this.#variant(depth + 1);
      // An empty collection has no type of its own.
      const untyped = elementType(type) && (value as Value[]).length === 0;
      values[key] = type !== 'VT_ERROR' && (untyped || type === declaredType(key)) ? value : withType(key, type, value);
    }
    return values;
  }

  #key(): Key {
    const pidAt = this.#at + GUID_SIZE;
    return this.#name(GUID_SIZE + 4, (bytes) => keyFromParts(digitsOf(bytes), this.#bytes.readUInt32LE(pidAt)));
  }

  #name<Name extends Key | Guid>(size: number, find: (bytes: string) => Name): Name {
    const bytes = this.#bytes.toString('latin1', this.#take(size), this.#at);
    let name = this.#names.get(bytes);
    if (!name) this.#names.set(bytes, (name = find(bytes)));
    return name as Name;
  }

  #repeat<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.#count(); left > 0; left--) items.push(read());
    return items;
  }

  #count(): number {
    return this.#bytes.readUInt32LE(this.#take(4));
  }

  #take(size: number): number {
    if (size > this.#bytes.length - this.#at) throw malformed();
    this.#at += size;
    return this.#at - size;
  }
}

/** An error stays marked as one, even under a key whose declared type is VT_ERROR. */
function withType(key: Key, type: ValueType, value: Value): Value {
  return type === 'VT_ERROR' ? new Variant(type, value) : fromVariant(key, type, value);
}

/** Keeps no reference to `bytes`. */
export function decode(bytes: Buffer): Value[] {
  return new Decoder(bytes).all();
}
