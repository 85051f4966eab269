// Values from the wire.
import { WpdError } from '../../../protocol/errors';
import { declaredType, type Key } from '../../../protocol/names';
import { SCALAR_TYPES, VT_BYTES, type ElementType, type ValueType } from '../../../protocol/value-types';
import { fromVariant, isList, Variant, type Value, type Values } from '../../../protocol/values';
import { readGuid, readKey } from './read-name';
import { GUID_SIZE, NUMBER_FORMATS, TAGS } from './wire';

const SCALARS: ReadonlyMap<number, ElementType> = new Map(
  Object.entries(SCALAR_TYPES).map(([type, tag]) => [tag, type as ElementType]),
);

/** Deeper than the shim ever nests. */
const MAX_DEPTH = 64;

function malformed(): WpdError {
  return new WpdError('failed', 'The shim sent a malformed reply', { advice: 'Install wpd again.' });
}

class Decoder {
  readonly #bytes: Buffer;
  #at = 0;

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
    if (type === 'VT_CLSID') return readGuid(this.#bytes, this.#take(GUID_SIZE));
    return this.#bytes.toString('utf16le', this.#take(this.#count() * 2), this.#at);
  }

  #values(depth: number): Values {
    const values: Values = {};
    for (let left = this.#count(); left > 0; left--) {
      const key = this.#key();
      const { type, value } = this.#variant(depth + 1);
      values[key] = withType(key, type, value);
    }
    return values;
  }

  #key(): Key {
    return readKey(this.#bytes, this.#take(GUID_SIZE + 4));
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

function withType(key: Key, type: ValueType, value: Value): Value {
  // An error stays marked as one, even under a key whose declared type is VT_ERROR.
  if (type === 'VT_ERROR') return new Variant(type, value);
  // Neither nothing nor an empty collection has a type of its own.
  const untyped = type === 'VT_EMPTY' || (isList(value) && value.length === 0);
  return untyped || type === declaredType(key) ? value : fromVariant(key, type, value);
}

/** Keeps no reference to `bytes`. */
export function decode(bytes: Buffer): Value[] {
  return new Decoder(bytes).all();
}
