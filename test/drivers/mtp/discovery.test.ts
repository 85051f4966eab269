import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { mtpDriver } from '../../../src/drivers/mtp';
import { byId } from '../../../src/drivers/mtp/usb/discovery';
import { heldError } from '../../../src/drivers/mtp/usb/obstacles';
import { listFromSysfs } from '../../../src/drivers/mtp/usb/sysfs';

const MTP_ENDPOINTS = { 81: '02', '01': '02', 82: '03' };
let root: string;

beforeEach(() => (root = mkdtempSync(join(tmpdir(), 'wpd-sysfs-'))));
afterEach(() => rmSync(root, { recursive: true }));

function write(folder: string, files: Record<string, string>) {
  mkdirSync(join(root, folder), { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, folder, name), `${text}\n`);
}

function plug(port: string, serial: string, ...interfaces: [kind: string, name: string, endpoints?: object][]) {
  write(port, { busnum: '1', devnum: '5', idVendor: '18d1', idProduct: '4ee1', product: 'Pixel', serial });
  interfaces.forEach(([kind, name, endpoints = MTP_ENDPOINTS], number) => {
    const folder = `${port}:1.${number}`;
    const [bInterfaceClass, bInterfaceSubClass] = kind.split('/');
    write(folder, { bInterfaceClass, bInterfaceSubClass, bInterfaceNumber: `0${number}`, interface: name });
    for (const [address, bmAttributes] of Object.entries(endpoints)) write(`${folder}/ep_${address}`, { bmAttributes });
  });
}

// The names in sysfs hold colons, which Windows does not allow.
(process.platform === 'win32' ? describe.skip : describe)('in sysfs', () => {
  test('MTP is found by its class, or on a vendor interface by its endpoints and name', async () => {
    plug('1-1', 'camera', ['06/01', '']);
    plug('1-2', 'phone', ['ff/42', 'ADB Interface', { 83: '02', '02': '02' }], ['ff/ff', 'MTP']);
    plug('1-3', 'modem', ['ff/ff', 'AT commands']);
    plug('1-4', 'no events', ['ff/ff', 'MTP', { 81: '02', '01': '02' }]);
    plug('1-5', 'disk', ['08/06', 'MTP']);
    expect(await listFromSysfs(root)).toMatchObject([
      { port: '1-1', serial: 'camera', interfaceNumber: 0 },
      { port: '1-2', serial: 'phone', interfaceNumber: 1, vendorId: 0x18d1, product: 'Pixel' },
    ]);
  });

  test('a device that is half gone hides no other', async () => {
    plug('1-1', 'leaving', ['06/01', '']);
    plug('1-2', 'staying', ['06/01', '']);
    rmSync(join(root, '1-1'), { recursive: true });
    expect(await listFromSysfs(root)).toMatchObject([{ serial: 'staying' }]);
  });

  test('the port is part of an id only where the serial number does not tell devices apart', async () => {
    ['A', 'same', 'same', ''].forEach((serial, index) => plug(`1-${index + 1}`, serial, ['06/01', '']));
    expect([...byId(await listFromSysfs(root)).keys()]).toEqual([
      'usb:18d1:4ee1:A',
      'usb:18d1:4ee1:same@1-2',
      'usb:18d1:4ee1:same@1-3',
      'usb:18d1:4ee1@1-4',
    ]);
  });
});

test('with no USB bus there are no devices', async () => {
  expect(await listFromSysfs(join(root, 'missing'))).toEqual([]);
});

test('an id that is not attached is no device', async () => {
  await expect(mtpDriver.open('usb:0000:0000:none')).rejects.toMatchObject({ kind: 'no-device' });
});

test.each([
  ['linux', /GVFS or KDE/, /Eject/],
  ['darwin', /ptpcamerad/, /Image Capture/],
])(
  'on %s, a device held by a program that cannot be seen names the likely one and the cure',
  (platform, holder, cure) => {
    const device = { port: '0-1', bus: 0, address: 0, vendorId: 1, productId: 2, interfaceNumber: 0 };
    const real = process.platform;
    Object.defineProperty(process, 'platform', { value: platform });
    const error = heldError({ ...device, manufacturer: '', product: 'Pixel', serial: 'secret' });
    Object.defineProperty(process, 'platform', { value: real });
    expect(error).toMatchObject({
      kind: 'busy',
      message: expect.stringMatching(holder),
      advice: expect.stringMatching(cure),
    });
    expect(error.message).not.toContain('secret');
  },
);
