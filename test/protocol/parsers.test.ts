import fc from 'fast-check';
import { splitWords } from '../../src/cli/completion/words';
import { parseFaults } from '../../src/drivers/virtual/faults/faults';
import { GUIDS } from '../../src/protocol/constants';
import { WpdError } from '../../src/protocol/errors';
import { guidDigits, keyParts, knownKeys, parseGuid, parseKey } from '../../src/protocol/names';
import { parseDate } from '../../src/protocol/dates';
import { parseValue } from '../../src/protocol/value-parsing';
import { formatValue } from '../../src/protocol/value-printing';
import { SCALAR_TYPES, type ValueType } from '../../src/protocol/value-types';
import { plain } from '../../src/protocol/values';
import { printable, printableJson } from '../../src/terminal/printable';
import { safeName } from '../../src/transfer/local/safe-names';
import { unfinishedFor, uploadName } from '../../src/transfer/local/temporary-names';

const holds = (property) => fc.assert(property, { seed: 11, numRuns: 500 });
const anyText = fc.string({ unit: 'binary', maxLength: 40 });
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

it('a safe name is one plain name that any disk takes', () => {
  const name = fc
    .array(fc.oneof(anyText, fc.constantFrom('.', '..', '/', '\\', ' ', 'CON', 'lpt1', ':', 'é'.repeat(100))), {
      maxLength: 4,
    })
    .map((parts) => parts.join(''));
  holds(
    fc.property(name, (text) => {
      const [posix, windows] = [false, true].map((rules) => safeName(text, { windows: rules, foldsCase: rules }));
      for (const safe of [posix, windows]) {
        expect(safe).not.toMatch(/[/\p{Cc}]|^\.{0,2}$/u);
        expect(Buffer.byteLength(safe)).toBeLessThanOrEqual(255);
      }
      expect(windows).not.toMatch(/[\\:]|[. ]$|^(con|lpt1) *(\.|$)/i);
      expect(Buffer.byteLength(uploadName(posix))).toBeLessThanOrEqual(255);
      expect(unfinishedFor(uploadName(posix))).toBeDefined();
    }),
  );
});

it('printed text holds no control character, and JSON keeps its value', () => {
  holds(
    fc.property(
      anyText,
      (text) => !/\p{Cc}/u.test(printable(text) + printableJson(text)) && JSON.parse(printableJson(text)) === text,
    ),
  );
});

it('a quoted word comes back from a command line as it was', () => {
  const word = fc.string({ minLength: 1 });
  holds(fc.property(word, (text) => splitWords(`wpd '${text.replaceAll("'", "'\\''")}'`).words[1] === text));
  holds(fc.property(word, (text) => splitWords(`wpd ${text.replace(/./g, '\\$&')}`).words[1] === text));
});
