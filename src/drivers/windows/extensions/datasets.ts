// The few fields of MTP's datasets that this driver needs. Each reader gives undefined for one that is cut short.
import { attempt } from '../../../helpers/attempt';
import type { Identity } from '../../../protocol/android';

const OBJECT_SIZE_AT = 8;
const FILE_NAME_AT = 52;

/** Throws a RangeError past the end. */
class Cursor {
  readonly #bytes: Buffer;
  #at: number;

  constructor(bytes: Buffer, at: number) {
    this.#bytes = bytes;
    this.#at = at;
  }

  take(length: number): Buffer {
    if (this.#at + length > this.#bytes.length) throw new RangeError('The dataset is cut short');
    return this.#bytes.subarray(this.#at, (this.#at += length));
  }

  text(): string {
    const units = this.take(1).readUInt8();
    return (
      this.take(2 * units)
        .toString('utf16le')
        .split('\0')[0] ?? ''
    );
  }

  codes(): number[] {
    const bytes = this.take(2 * this.take(4).readUInt32LE());
    return Array.from({ length: bytes.length / 2 }, (_, index) => bytes.readUInt16LE(2 * index));
  }
}

export function readDeviceInfo(bytes: Buffer): Identity | undefined {
  return attempt(() => {
    // After the standard's version, and the vendor extension's id and version.
    const cursor = new Cursor(bytes, 8);
    const extensions = cursor.text();
    const functionalModeSize = 2;
    cursor.take(functionalModeSize);
    // Then come its events, properties, capture formats and playback formats.
    const [operations = []] = Array.from({ length: 5 }, () => cursor.codes());
    const [manufacturer = '', , firmware = ''] = Array.from({ length: 3 }, () => cursor.text());
    return { extensions, operations, manufacturer, firmware };
  });
}

/** From 4 GiB on, the size is 0xFFFFFFFF. */
export function readObjectInfo(bytes: Buffer): { name: string; size: number } | undefined {
  return attempt(() => ({ size: bytes.readUInt32LE(OBJECT_SIZE_AT), name: new Cursor(bytes, FILE_NAME_AT).text() }));
}
