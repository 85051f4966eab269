import { phrase } from '../helpers/phrases';
import { WpdError } from '../protocol/errors';
import { DataType, hex } from './codes';

/** Integers of 64 and 128 bits are bigints. */
export type MtpValue = number | bigint | string | (number | bigint)[];

export function malformed(detail: string): WpdError {
  return new WpdError('failed', `The device sent malformed data: ${detail}`, {
    advice: phrase('reportWithTrace'),
  });
}

/** Types 1 to 10 are the integers of 1, 2, 4, 8 and 16 bytes, each signed and then unsigned. */
export function integerLayout(type: number): { width: number; signed: boolean } {
  if (type < 1 || type > DataType.uint128) throw malformed(`there is no data type ${hex(type)}`);
  return { width: 1 << ((type - 1) >> 1), signed: type % 2 === 1 };
}

/** Reads a dataset. Each length and count is checked against the bytes that are there before anything is allocated. */
export class Reader {
  readonly #bytes: Buffer;
  readonly #view: DataView;
  readonly #length: number;
  #offset = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
    this.#length = bytes.length;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, this.#length);
  }

  get left(): number {
    return this.#length - this.#offset;
  }

  /** Gives the offset of the bytes passed. */
  skip(length: number): number {
    const start = this.#offset;
    if (length > this.#length - start) throw malformed('it ends too soon');
    this.#offset = start + length;
    return start;
  }

  u8(): number {
    return this.#view.getUint8(this.skip(1));
  }

  u16(): number {
    return this.#view.getUint16(this.skip(2), true);
  }

  u32(): number {
    return this.#view.getUint32(this.skip(4), true);
  }

  u64(): bigint {
    return this.#view.getBigUint64(this.skip(8), true);
  }

  string(): string {
    const start = this.skip(2 * this.u8());
    if (start === this.#offset) return '';
    const text = this.#bytes.toString('utf16le', start, this.#offset);
    const end = text.indexOf('\0');
    return end < 0 ? text : text.slice(0, end);
  }

  /** For the last strings of a dataset, which some cameras leave out. */
  optionalString(): string {
    return this.left > 0 ? this.string() : '';
  }

  /** A count, then that many items of at least `width` bytes. */
  array<Item>(width: number, item: () => Item): Item[] {
    const count = this.u32();
    if (count * width > this.left) throw malformed(`a list of ${count} items has only ${this.left} bytes`);
    return Array.from({ length: count }, item);
  }

  value(type: number): MtpValue {
    if (type === DataType.string) return this.string();
    if (type === DataType.uint16) return this.u16();
    if (type === DataType.uint32) return this.u32();
    if (type < DataType.array) return this.#integer(type);
    const element = type - DataType.array;
    return this.array(integerLayout(element).width, () => this.#integer(element));
  }

  #integer(type: number): number | bigint {
    const { width, signed } = integerLayout(type);
    if (width <= 4) return this.#bytes[signed ? 'readIntLE' : 'readUIntLE'](this.skip(width), width);
    const unsigned = width === 8 ? this.u64() : this.u64() | (this.u64() << 64n);
    return signed ? BigInt.asIntN(width * 8, unsigned) : unsigned;
  }
}
