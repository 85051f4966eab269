import fc from 'fast-check';
import { closingResponse, encodeCommand, parseMessage } from '../../../src/drivers/mtp/wire/container';
import { formatDate, parseDate } from '../../../src/ptp/dates';
import * as device from '../../../src/ptp/device-datasets';
import * as object from '../../../src/ptp/object-datasets';
import { Reader } from '../../../src/ptp/reader';
import { encodeValue } from '../../../src/ptp/writer';
import { WpdError } from '../../../src/protocol/errors';
import { header, join, list, message, text, u16, u32, u64, u8 } from './scripted/bytes';
import { Client, connectTo } from './scripted/client';
import { ScriptedDevice } from './scripted/device';
import { PHONE } from './scripted/profiles';
import { objectInfo, propertyList, Store } from './scripted/store';

fc.configureGlobal({ seed: 15740, numRuns: 1000 });

const word = fc.integer({ min: 0, max: 0xffffffff });
const bytes = fc.uint8Array({ maxLength: 200 }).map((array) => Buffer.from(array));
const name = fc.string({ unit: 'grapheme', minLength: 1, maxLength: 40 });
const item = new Store().add({ name: 'a.jpg', size: 9, tags: { 0xdc46: 'Artist' } });
const codes = list(u16, [0x1001, 0x1002]);

/** Each with a sound dataset, and the length that it cannot do without. */
const PARSERS: [string, (bytes: Buffer) => unknown, Buffer, number?][] = [
  ['DeviceInfo', device.parseDeviceInfo, join(Buffer.alloc(8), text('x'), u16(0), ...Array(5).fill(codes))],
  ['StorageInfo', device.parseStorageInfo, join(Buffer.alloc(6), u64(9), u64(8), u32(7), text('Card')), 26],
  ['a list of handles', device.parseHandles, list(u32, [1, 2, 3])],
  ['a list of codes', device.parseCodes, codes],
  ['ObjectInfo', object.parseObjectInfo, objectInfo(item), 65],
  ['a property list', object.parsePropertyList, propertyList([item], true)],
  [
    'a property description',
    (input) => device.parsePropertyDescription(input, 'device'),
    join(u16(0x5001), u16(0x4004), u8(1), codes, codes, u8(2), u16(1), codes),
    21,
  ],
];

describe.each(PARSERS)('%s', (_, parse, sound, needed = sound.length) => {
  /** Either our own error, or a result no larger than its input allows. */
  function survives(input: Buffer) {
    let result: unknown;
    try {
      result = parse(input);
    } catch (error) {
      return error instanceof WpdError;
    }
    const flatten = (_key: string, value: unknown) =>
      value instanceof Map ? [...value] : typeof value === 'bigint' ? `${value}` : value;
    return JSON.stringify(result, flatten).length < 400 + 8 * input.length;
  }

  test('is refused wherever it is cut short', () => {
    expect(parse(sound)).toBeDefined();
    for (let length = 1; length < needed; length++) expect(() => parse(sound.subarray(0, length))).toThrow('malformed');
  });

  test('survives a lie in any place', () => {
    const lie = fc.oneof(word, fc.constantFrom(0xffffffff, 0x7fffffff, 0x10000000, 0xff));
    fc.assert(
      fc.property(fc.nat(sound.length - 4), lie, (at, value) => {
        const input = Buffer.from(sound);
        input.writeUInt32LE(value, at);
        return survives(input);
      }),
    );
  });

  test('survives any bytes', () => fc.assert(fc.property(bytes, survives)));
});

test('a count of four thousand million is refused before anything is allocated', () => {
  expect(() => device.parseHandles(u32(0xffffffff))).toThrow('a list of 4294967295 items has only 0 bytes');
  expect(() => object.parsePropertyList(u32(0xffffffff))).toThrow('4294967295 properties have only 0 bytes');
});

test('every integer type is read as it was written', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 10 }), fc.bigInt(), (type, any) => {
      const value = BigInt[type % 2 ? 'asIntN' : 'asUintN'](8 << ((type - 1) >> 1), any);
      return BigInt(new Reader(encodeValue([type, value])).value(type) as number) === value;
    }),
  );
});

test('a name and size come through ObjectInfo unchanged', () => {
  fc.assert(
    fc.property(name, fc.nat(), (name, size) => {
      const dataset = object.encodeObjectInfo({
        storage: 1,
        parent: 2,
        format: 3,
        size,
        name,
        created: '',
        modified: '',
      });
      const { properties } = object.parseObjectInfo(dataset);
      return properties.get(0xdc07) === name && properties.get(0xdc04) === size;
    }),
  );
});

test('a date is read as it was written, and any text gives a sound date or none', () => {
  const dates = fc.date({ min: new Date(1980, 0), max: new Date(2100, 0), noInvalidDate: true });
  fc.assert(fc.property(dates, (date) => formatDate(parseDate(formatDate(date))!) === formatDate(date)));
  const texts = fc.oneof(fc.string(), fc.stringMatching(/^[0-2]\d{3}[01]\d[0-3]\dT[0-2]\d{5}(\.\d)?(Z|[+-]\d{4})?$/));
  fc.assert(fc.property(texts, (input) => !Number.isNaN(parseDate(input)?.getTime())));
});

test('a container is read whole or not at all', () => {
  fc.assert(
    fc.property(word, fc.array(word, { maxLength: 5 }), fc.nat(40), (transaction, parameters, kept) => {
      const container = encodeCommand(0x1007, transaction, parameters);
      expect(container).toEqual(message(1, 0x1007, transaction, parameters));
      expect(parseMessage(container.subarray(0, kept), 1)?.parameters).toEqual(
        kept < container.length ? undefined : parameters,
      );
    }),
  );
  fc.assert(
    fc.property(fc.oneof(word, fc.nat(40)), bytes, (length, rest) => {
      const container = join(header(length, 3, 0x2001, 7), rest);
      expect(parseMessage(container, 3)?.length ?? 0).toBeLessThanOrEqual(Math.min(container.length, 32));
      expect(closingResponse(container, 512, 7) !== undefined).toBe(length === container.length && length <= 32);
    }),
  );
});

test('whatever a device sends in place of an answer, the command ends, and a failure is our own error', async () => {
  const length = fc.oneof(fc.nat(60), word, fc.constant(0xffffffff));
  const framed = fc.tuple(length, fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 3 }), bytes);
  const transfer = fc.oneof(
    bytes,
    framed.map(([size, type, id, rest]) => join(header(size, type, 0x2001, id), rest)),
  );
  const outcomes = new Set<string>();
  await fc.assert(
    fc.asyncProperty(fc.array(transfer, { maxLength: 4 }), async (transfers) => {
      const scripted = new ScriptedDevice(PHONE);
      scripted.operations[0x1004] = async ({ bus }) => void (await Promise.all(transfers.map((it) => bus.send(it))));
      const client = new Client(await connectTo(scripted, {}, { answer: 5, data: 5, quiet: 1, grace: 1 }));
      const outcome = await client.ids('DEVICE').then(
        () => 'answered',
        (error) => (error instanceof WpdError ? error.kind : error),
      );
      await client.connection.close();
      outcomes.add(outcome);
      return typeof outcome === 'string' && scripted.bus.closed;
    }),
    { numRuns: 300 },
  );
  expect([...outcomes]).toEqual(expect.arrayContaining(['answered', 'transient', 'failed']));
});
