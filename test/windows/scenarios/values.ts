import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { entriesOf, errorValue, Variant, type Value, type Values } from '../../../src/protocol/values';
import { beginUpload, onDisk, onPhone, propertiesOf, testKey, writeAll, type Scenarios } from './tools';

const [ECHO, SAMPLES] = [testKey(3), testKey(4)];

/** As stand-in/commands.h makes them, in its order. */
const EXPECTED: Value[] = [
  null,
  new Variant('VT_NULL', null),
  new Variant('VT_I1', -2),
  new Variant('VT_UI1', 254),
  new Variant('VT_I2', -300),
  new Variant('VT_UI2', 65000),
  -70000,
  4000000000,
  new Variant('VT_INT', -5),
  new Variant('VT_UINT', 5),
  -9007199254740993n,
  18446744073709551615n,
  new Variant('VT_R4', 1.5),
  0.1,
  new Date(2023, 6, 16, 18),
  true,
  errorValue(0x80070490),
  'é😀',
  new Variant('VT_BSTR', 'basic'),
  new Variant('VT_CLSID', 'WPD_CONTENT_TYPE_IMAGE'),
  Buffer.from([1, 2, 3]),
  new Variant('key[]', ['WPD_RESOURCE_DEFAULT']),
  new Variant('key[]', ['WPD_OBJECT_ID', ECHO]),
  [1n, 2n],
  [{ WPD_OBJECT_NAME: 'inner', WPD_OBJECT_REFERENCES: ['a'] }],
  // A type that WPD does not use spoils only itself.
  errorValue(0x80020008),
];

const samplesIn = (values: Values) => entriesOf(values).flatMap(([key, value]) => (key.startsWith('{') ? [value] : []));

export const values: Scenarios = {
  'carries every type of value both ways': {
    run: onPhone(async (phone) => {
      const samples = await phone.sendRaw!(SAMPLES, {});
      assert.deepEqual(samplesIn(samples), EXPECTED);
      assert.deepEqual(samplesIn(await phone.sendRaw!(ECHO, samples)), EXPECTED);
      const large = { [testKey(100)]: Buffer.alloc(3_000_000, 'large') };
      assert.deepEqual(samplesIn(await phone.sendRaw!(ECHO, large)), Object.values(large));
    }),
  },
  'takes dates for local time, and zero for none': {
    run: onPhone(async (phone) => {
      const date = new Date('2021-03-04T05:06:07Z');
      assert.notEqual(date.getTimezoneOffset(), 0);
      const stream = await beginUpload(phone, 'dated', 0, { WPD_OBJECT_DATE_MODIFIED: new Date(+date + 999) });
      const properties = await propertiesOf(phone, await writeAll(phone, stream, Buffer.alloc(0)));
      assert.deepEqual([statSync(onDisk('dated')).mtime, properties.WPD_OBJECT_DATE_MODIFIED], [date, date]);
      assert.equal(properties.WPD_OBJECT_DATE_CREATED, null);
    }),
  },
  "reads SendCommand's real result, and gives the MTP driver what it insists on": {
    run: onPhone(async (phone) => {
      await assert.rejects(phone.send('WPD_COMMAND_COMMON_RESET_DEVICE', {}), { kind: 'unsupported' });
      const { context, size } = await phone.send('WPD_COMMAND_MTP_EXT_EXECUTE_COMMAND_WITH_DATA_TO_READ', {
        operation: 0x9001,
      });
      const { data } = await phone.send('WPD_COMMAND_MTP_EXT_READ_DATA', { context, length: 100 });
      assert.deepEqual([size, Buffer.from(data).toString()], [6n, 'vendor']);
      assert.deepEqual(await phone.send('WPD_COMMAND_MTP_EXT_END_DATA_TRANSFER', { context }), {
        response: 0x2001,
        parameters: [],
      });
    }),
  },
};
