import fc from 'fast-check';
import { readDeviceInfo, readObjectInfo } from '../../../src/drivers/windows/extensions/datasets';
import { holds } from '../../support/properties';

const text = (value: string) =>
  Buffer.concat([Buffer.of(value && value.length + 1), Buffer.from(value && `${value}\0`, 'utf16le')]);
const codes = (...values: number[]) => Buffer.from(Uint16Array.of(values.length, 0, ...values).buffer);

const DEVICE_INFO = Buffer.concat([
  Buffer.from('6400060000006400', 'hex'),
  text('android.com: 1.0;'),
  Buffer.alloc(2),
  ...[codes(0x1001, 0x95c1), codes(0x4002), codes(), codes(), codes(0x3000)],
  ...['Gööglé', '', '1.0'].map(text),
]);
const OBJECT_INFO = Buffer.concat([Buffer.from('0100010001380000e8030000', 'hex'), Buffer.alloc(40), text('😀.jpg')]);

it("reads a device's identity, and a file's name and size", () => {
  expect(readDeviceInfo(DEVICE_INFO)).toEqual({
    extensions: 'android.com: 1.0;',
    operations: [0x1001, 0x95c1],
    manufacturer: 'Gööglé',
    firmware: '1.0',
  });
  expect(readObjectInfo(OBJECT_INFO)).toEqual({ name: '😀.jpg', size: 1000 });
});

it('gives nothing for a dataset that is cut short anywhere', () => {
  for (let length = 0; length < DEVICE_INFO.length; length++)
    expect(readDeviceInfo(DEVICE_INFO.subarray(0, length))).toBeUndefined();
  for (let length = 0; length < OBJECT_INFO.length; length++)
    expect(readObjectInfo(OBJECT_INFO.subarray(0, length))).toBeUndefined();
});

it('finds no more operations than the bytes could hold, whatever they say', () => {
  holds(
    fc.property(fc.nat(DEVICE_INFO.length - 1), fc.nat(255), (at, byte) => {
      const bytes = Buffer.from(DEVICE_INFO).fill(byte, at, at + 1);
      expect(readDeviceInfo(bytes)?.operations.length ?? 0).toBeLessThan(bytes.length / 2);
    }),
  );
});
