import fc from 'fast-check';
import { decode } from '../../../src/drivers/windows/shim/decode';
import { fromOleDate, toOleDate } from '../../../src/drivers/windows/shim/dates';
import { encode } from '../../../src/drivers/windows/shim/encode';
import { WpdError } from '../../../src/protocol/errors';
import { guidFromDigits, keyFromParts, knownKeys } from '../../../src/protocol/names';
import type { ValueType } from '../../../src/protocol/value-types';
import { Variant, type Value, type Values } from '../../../src/protocol/values';

const SEEDED = { seed: 31, numRuns: 300 };

const key = fc.oneof(
  fc.constantFrom(...knownKeys()),
  fc.tuple(fc.uuid(), fc.nat()).map(([id, pid]) => keyFromParts(id, pid)),
);
const date = fc
  .date({ min: new Date('1980-01-01'), max: new Date('2200-01-01'), noInvalidDate: true })
  .map(
    (any) =>
      new Date(any.getFullYear(), any.getMonth(), any.getDate(), any.getHours(), any.getMinutes(), any.getSeconds()),
  );

const SCALARS: [ValueType, fc.Arbitrary<Value>][] = [
  ['VT_I2', fc.integer({ min: -0x8000, max: 0x7fff })],
  ['VT_UI4', fc.integer({ min: 0, max: 0x7fffffff }).map((number) => number * 2 + 1)],
  ['VT_I8', fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
  ['VT_UI8', fc.bigInt(0n, 2n ** 64n - 1n)],
  ['VT_R8', fc.double({ noNaN: true })],
  ['VT_BOOL', fc.boolean()],
  ['VT_DATE', date],
  ['VT_ERROR', fc.nat()],
  ['VT_LPWSTR', fc.string({ unit: 'binary' }).filter((text) => !text.includes('\0'))],
  ['VT_CLSID', fc.uuid().map(guidFromDigits)],
  ['bytes', fc.uint8Array()],
];

const typed = (type: string, value: fc.Arbitrary<Value>) => value.map((made) => new Variant(type as ValueType, made));
const some = (item: fc.Arbitrary<Value>) => fc.array(item, { minLength: 1, maxLength: 3 });
const flat = [
  ...SCALARS.flatMap(([type, value]) => [typed(type, value), typed(`${type}[]`, some(value))]),
  typed('key[]', some(key)),
];
const valuesOf = (variants: fc.Arbitrary<Variant>[]) => fc.dictionary(key, fc.oneof(...variants), { maxKeys: 6 });
const request = typed(
  'values',
  valuesOf([...flat, typed('values', valuesOf(flat)), typed('values[]', some(valuesOf(flat)))]),
);

describe('the wire', () => {
  test('loses neither a value nor its type', () => {
    fc.assert(
      fc.property(request, (variant) => {
        const bytes = encode([variant]);
        expect(encode([new Variant('values', decode(bytes)[0])])).toEqual(bytes);
      }),
      SEEDED,
    );
  });

  test('lays a key out as Windows does', () => {
    const bytes = encode([new Variant('key', 'WPD_OBJECT_NAME')]);
    expect(bytes.toString('hex')).toBe('0401' + '0d496bef' + 'd85c' + '7a43' + 'affcda8b60ee4a3c' + '04000000');
  });

  test('refuses a reply that is cut short', () => {
    fc.assert(
      fc.property(request, fc.nat(), (variant, cut) => {
        const bytes = encode([variant]);
        expect(() => decode(bytes.subarray(0, 1 + (cut % (bytes.length - 1))))).toThrow('malformed');
      }),
      SEEDED,
    );
  });

  test('decodes a damaged reply or refuses it, but never fails otherwise', () => {
    fc.assert(
      fc.property(request, fc.nat(), fc.nat(255), (variant, at, byte) => {
        const bytes = encode([variant]);
        bytes[at % bytes.length] = byte;
        try {
          return Array.isArray(decode(bytes));
        } catch (error) {
          return error instanceof WpdError;
        }
      }),
      SEEDED,
    );
  });

  test.each<[Values, RegExp]>([
    [{ WPD_OBJECT_ID: 'o1\0o2' }, /WPD_OBJECT_ID.*NUL/],
    [{ WPD_OBJECT_FORMAT: 'no such format' }, /WPD_OBJECT_FORMAT.*GUID/],
    [{ WPD_MEDIA_WIDTH: 2 ** 32 }, /WPD_MEDIA_WIDTH.*out of range/],
    [{ WPD_OBJECT_DATE_MODIFIED: new Date(NaN) }, /WPD_OBJECT_DATE_MODIFIED.*year/],
    [{ WPD_OBJECT_SIZE: new Variant('VT_UI8', 'many') }, /WPD_OBJECT_SIZE.*not a VT_UI8/],
  ])('names the key of a value that it cannot send: %p', (values, message) => {
    expect(() => encode([new Variant('values', values)])).toThrow(message);
  });
});

describe('a VT_DATE', () => {
  test.each([
    [2, new Date(1900, 0, 1)],
    [5.875, new Date(1900, 0, 4, 21)],
    [-1.25, new Date(1899, 11, 29, 6)],
    [45123.75, new Date(2023, 6, 16, 18)],
  ])('of %p is that time on the wall clock', (days, expected) => {
    expect([fromOleDate(days), toOleDate(expected)]).toEqual([expected, days]);
  });

  test.each([0, NaN, Infinity, 3e6, -7e5])('of %p is no date', (days) => expect(fromOleDate(days)).toBeNull());

  test('keeps every whole second', () => {
    fc.assert(
      fc.property(date, (given) => fromOleDate(toOleDate(given))?.getTime() === given.getTime()),
      SEEDED,
    );
  });
});
