import fc from 'fast-check';
import { parseFaults } from '../../src/drivers/virtual/faults/faults';
import { GUIDS } from '../../src/protocol/constants';
import { parseDate } from '../../src/protocol/dates';
import { WpdError } from '../../src/protocol/errors';
import { guidDigits, keyParts, knownKeys, parseGuid, parseKey } from '../../src/protocol/names';
import { parseValue } from '../../src/protocol/value-parsing';
import { formatValue } from '../../src/protocol/value-printing';
import { SCALAR_TYPES, type ValueType } from '../../src/protocol/value-types';
import { plain } from '../../src/protocol/values';
import { anyText, holds } from '../support/properties';

const KEY = '{00000000-0000-0000-0000-000000000001}.2';

function onlyUsageErrors(work: () => unknown) {
  try {
    work();
  } catch (error) {
    return error instanceof WpdError && error.kind === 'usage';
  }
  return true;
}

it('every key and GUID parses from its name in any case, and from its digits', () => {
  for (const key of knownKeys()) {
    const { fmtid, pid } = keyParts(key);
    expect([parseKey(key.toLowerCase()), parseKey(`{${fmtid.toLowerCase()}}.${pid}`)]).toEqual([key, key]);
  }
  for (const name of Object.keys(GUIDS)) expect(parseGuid(guidDigits(parseGuid(name.toUpperCase())))).toBe(name);
});

it('64-bit values print and parse exactly', () => {
  holds(
    fc.property(
      fc.bigInt(0n, 2n ** 64n - 1n),
      (number) => plain(parseValue(KEY, 'VT_UI8', formatValue(number))) === number,
    ),
  );
  holds(
    fc.property(
      fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
      (number) => plain(parseValue(KEY, 'VT_I8', formatValue(number))) === number,
    ),
  );
});

it.each([
  ['VT_UI1', '256'],
  ['VT_UI4', '-1'],
  ['VT_UI4', '1.5'],
  ['VT_I2', '32768'],
  ['VT_UI8', '18446744073709551616'],
  ['VT_R8', ''],
  ['VT_BOOL', 'maybe'],
  ['bytes', 'abc'],
  ['VT_UI4[]', '1,x'],
])('%s refuses "%s"', (type, text) => expect(() => parseValue(KEY, type as ValueType, text)).toThrow('is no value'));

it('dates without a zone are local, and impossible ones are refused', () => {
  expect(
    ['2024-05-31', '2024-05-31 18:30', '2024-05-31T18:30:00+02:00', '2023-02-29', '2024-13-01', '5'].map(parseDate),
  ).toEqual([
    new Date(2024, 4, 31),
    new Date(2024, 4, 31, 18, 30),
    new Date('2024-05-31T16:30Z'),
    undefined,
    undefined,
    undefined,
  ]);
});

it('any text gives a value or a usage error', () => {
  const types = fc.constantFrom(...Object.keys(SCALAR_TYPES), 'bytes', 'key', 'values', 'values[]', 'VT_UI4[]');
  holds(
    fc.property(types, fc.oneof(anyText, fc.json()), (type, text) =>
      onlyUsageErrors(() => parseValue(KEY, type as ValueType, text)),
    ),
  );
  holds(
    fc.property(fc.array(fc.oneof(anyText, fc.constantFrom('slow', 'unplug-after', '=', ',', '2M'))), (parts) =>
      onlyUsageErrors(() => parseFaults(parts.join(''))),
    ),
  );
  expect(parseFaults('No-Seek, unplug-after=1.5k,slow')).toEqual({ noSeek: true, unplugAfter: 1536, slow: 1 << 20 });
});
