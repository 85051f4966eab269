// Each check, against a device that passes it and one that must not.
import { readdirSync } from 'node:fs';
import { openDevice, type Device } from '../../src';
import { aboutDevice } from '../../src/doctor/about';
import { selfTest } from '../../src/doctor/self-test';
import { parseFaults } from '../../src/drivers/virtual/faults/faults';
import { MIB } from '../drivers/mtp/scripted/client';
import type { ScriptedDevice } from '../drivers/mtp/scripted/device';
import { OPERATIONS, refuse } from '../drivers/mtp/scripted/operations';
import { CANON, LOOK_ALIKE, PHONE, PLAYER, without } from '../drivers/mtp/scripted/profiles';
import { openScripted } from '../drivers/mtp/scripted/set-up';
import { scratchFolder } from '../support/files';

async function resultsOn(device: Device, signal?: AbortSignal) {
  const results = await selfTest(device, { signal });
  return Object.fromEntries(results.map(({ step, status, detail }) => [step, `${status} ${detail}`.trim()]));
}

const notPassed = (results: Record<string, string>) =>
  Object.entries(results).filter(([, result]) => !result.startsWith('passed'));

test('Android in PTP mode passes in a folder that it may write to, with a cancel for its upload alone, and keeps nothing', async () => {
  const { device, scripted, store } = await openScripted({ ...PHONE, root: 'closed', remembersFor: 20 });
  for (const name of ['Alarms', 'DCIM']) store.addFolder(name);
  const results = await resultsOn(device);
  expect(notPassed(results)).toEqual([]);
  expect(results['a refused upload']).toBe('passed A name with a colon is refused. A name of 270 bytes is refused');
  expect([scripted.requests.filter((request) => request === 0x64).length, store.names]).toEqual([
    1,
    ['Alarms', 'DCIM'],
  ]);
});

test('a camera is tried on its largest picture, which is not changed', async () => {
  const { device, scripted, store } = await openScripted(CANON);
  for (const size of [5000, 4 * MIB, 100 * MIB]) store.add({ name: `${size}.jpg`, size });
  expect(await resultsOn(device)).toMatchObject({
    'create a folder': expect.stringMatching(/^unsupported/),
    'read a file that is there': `passed ${4 * MIB} bytes`,
    'a resumed download': 'passed',
    'a cancelled download': expect.stringMatching(/^passed/),
  });
  expect(scripted.commands).not.toContain(0x100b);
});

test('failures name no storage, folder or file of the owner’s', async () => {
  const { device, scripted, store } = await openScripted(PHONE);
  const parent = store.addFolder('Secret (trip)').handle;
  store.add({ name: 'secret.jpg', parent, size: 5000 });
  scripted.unwritable.add(0).add(parent);
  scripted.operations[0x1009] = () => refuse(0x2002);
  const text = JSON.stringify(await resultsOn(device));
  expect(text).toMatch(/Cannot create \/STORAGE\/wpd-self-test.*Cannot read \/STORAGE\/FILE:/);
  expect(text).not.toMatch(/secret|Internal/i);
});

test('the report tells the kind of device, and no serial number that hides in its model or version', async () => {
  const { device } = await openScripted({ ...PHONE, identity: [PHONE.identity[0], 'Maker', 'Model S123', '2-S123'] });
  expect(await aboutDevice(device, await device.details(), {})).toMatchObject({
    device: 'Model SERIAL (mtp driver)',
    firmware: '2-SERIAL',
    extensions: 'microsoft.com: 1.0; android.com: 1.0;',
    operations: '95c1 95c2 95c3 95c4 95c5',
  });
});

function stamp(device: ScriptedDevice, change: (given: string) => string) {
  device.operations[0x100d] = async (...request) => {
    await OPERATIONS[0x100d](...request);
    device.announced!.modified = change(device.announced!.modified);
  };
}

test('a device that shifts summer dates, resumes wrongly and keeps a broken upload fails for each', async () => {
  const { device, scripted, store } = await openScripted(LOOK_ALIKE);
  stamp(scripted, (date) => date.replace('0715T12', '0715T13'));
  // A whole file is read in parts of 8 MiB, which come right.
  scripted.operations[0x95c1] = (it, [handle, low, ...rest]) =>
    OPERATIONS[0x95c1](it, [handle, low % (8 * MIB) === 0 ? low : low - 4, ...rest]);
  scripted.operations[0x100b] = (it, [handle]) =>
    store.items.get(handle)?.name.endsWith('cancelled.bin') ? refuse(0x2002) : OPERATIONS[0x100b](it, [handle]);
  expect(await resultsOn(device)).toMatchObject({
    dates: expect.stringMatching(/^failed .*January comes back 0 .* July 60/),
    'a resumed download': expect.stringMatching(/^failed .*wrong/),
    'a cancelled upload': expect.stringMatching(/^failed .*stays/),
  });
});

test('a device that drops off the bus at a cancel is reported, with the folder that is left', async () => {
  // A device with partial reads is sent no cancel for a download.
  const { device, scripted } = await openScripted(without(LOOK_ALIKE, 0x95c1, 0x101b));
  stamp(scripted, () => '20300101T000000');
  scripted.bus.onControl = () => void scripted.bus.unplug();
  expect(await resultsOn(device)).toMatchObject({
    dates: expect.stringMatching(/^unsupported .*its own time/),
    'a cancelled download': expect.stringMatching(/^failed/),
    'a refused upload': 'skipped',
    delete: expect.stringMatching(/^failed The folder wpd-self-test-\w+ is left/),
  });
});

test('Ctrl-C stops it, and what it made is removed', async () => {
  const { device, scripted, store } = await openScripted(LOOK_ALIKE);
  const controller = new AbortController();
  scripted.onProgress = (bytes) => void (bytes > 100_000 && controller.abort());
  expect(await resultsOn(device, controller.signal)).toMatchObject({ 'a refused upload': 'skipped', delete: 'passed' });
  expect(store.names).toEqual([]);
});

test('nothing is written to a device that cannot delete', async () => {
  const { device, store } = await openScripted(without(PLAYER, 0x100b));
  expect((await resultsOn(device))['create a folder']).toMatch(/^unsupported/);
  expect(store.names).toEqual([]);
});

test.each([
  ['no-seek,no-rename', { read: 'passed', seek: 'unsupported', rename: 'unsupported', 'replace a file': 'skipped' }],
  ['full', { 'create a file': 'failed', read: 'skipped', delete: 'passed' }],
])('it tells what a device lacks from what it gets wrong, and still cleans up: %s', async (faults, expected) => {
  const folder = scratchFolder();
  const device = await openDevice(`folder:${folder}`, { faults: parseFaults(faults), home: scratchFolder() });
  const results = await selfTest(device, {}).finally(() => device.close());
  expect(Object.fromEntries(results.map(({ step, status }) => [step, status]))).toMatchObject(expected);
  expect(readdirSync(folder)).toEqual([]);
});
