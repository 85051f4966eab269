// The library's transfers on the MTP driver, with the devices that the lab lacks.
import { join } from 'node:path';
import { download, sync, upload } from '../../../src';
import { readTree, scratchFolder, writeTree } from '../../support/files';
import { pattern } from './scripted/bytes';
import { MIB } from './scripted/client';
import { CAMERA, IPHONE, LOOK_ALIKE, PHONE } from './scripted/profiles';
import { openScripted } from './scripted/set-up';

test('a locked phone is to be unlocked, and a sync from it deletes nothing', async () => {
  const { device, scripted } = await openScripted(PHONE);
  scripted.storages = [];
  const backup = writeTree(scratchFolder(), { 'a.jpg': 'precious' });
  await expect(sync(device, 'device:/', backup, { delete: true })).rejects.toMatchObject({
    kind: 'locked',
    advice: expect.stringContaining('File transfer'),
  });
  expect(readTree(backup)).toEqual({ 'a.jpg': 'precious' });
});

// Windows cannot hold the local file.
(process.platform === 'win32' ? test.skip : test).each([5, 2 * MIB])(
  'a name that the phone refuses fails by its character, and the rest go on (%i bytes)',
  async (size) => {
    const { device, store } = await openScripted(PHONE);
    const folder = writeTree(scratchFolder(), { 'a:b?.jpg': pattern(size), 'c.jpg': pattern(size) });
    const { failed } = await upload(device, [join(folder, 'a:b?.jpg'), join(folder, 'c.jpg')], '/');
    expect(failed.map(({ error }) => error.message)).toEqual([expect.stringMatching(/character .:./)]);
    expect(store.names).toEqual(['c.jpg']);
  },
);

test('a file is replaced, and the old one stays if the new one breaks off', async () => {
  const { device, scripted, store } = await openScripted(PHONE);
  store.add({ name: 'a.bin', data: Buffer.from('old') });
  const file = join(writeTree(scratchFolder(), { 'a.bin': pattern(3 * MIB) }), 'a.bin');
  const controller = new AbortController();
  scripted.onProgress = (bytes) => void (bytes > MIB && controller.abort());
  await expect(upload(device, file, '/', { overwrite: true, signal: controller.signal })).rejects.toMatchObject({
    kind: 'cancelled',
  });
  expect([store.names, store.named('a.bin')?.size]).toEqual([['a.bin'], 3]);
  await upload(device, file, '/', { overwrite: true });
  expect([store.names, store.named('a.bin')?.data?.equals(pattern(3 * MIB))]).toEqual([['a.bin'], true]);
});

test('a PTP camera gives its thumbnails, and is emptied by a download that moves', async () => {
  const { device, store } = await openScripted(CAMERA);
  const parent = store.addFolder('DCIM').handle;
  store.add({ name: 'a.jpg', parent, format: 0x3801, data: Buffer.from('picture'), thumbnail: Buffer.from('small') });
  const [thumbnails, pictures] = [scratchFolder(), scratchFolder()];
  await download(device, '/DCIM/a.jpg', thumbnails, { thumbnail: true });
  await download(device, '/DCIM/a.jpg', pictures, { move: true });
  expect([readTree(thumbnails), readTree(pictures)]).toEqual([{ 'a.jpg': 'small' }, { 'a.jpg': 'picture' }]);
  expect(store.names).toEqual(['DCIM']);
});

test('files are moved and copied on the phone itself', async () => {
  const { device, scripted, store } = await openScripted(PHONE);
  const folder = store.addFolder('there');
  for (const name of ['a', 'b']) store.add({ name, size: 9 });
  await device.move('/a', '/there');
  await device.copy('/b', '/there');
  expect(store.childrenOf(folder.handle).map(({ name }) => name)).toEqual(['a', 'b']);
  expect(store.childrenOf(0).map(({ name }) => name)).toEqual(['there', 'b']);
  expect(scripted.commands).not.toContain(0x1009);
});

test.each([
  ['an iPhone', IPHONE, /tap Trust/],
  ['a camera', CAMERA, /memory card/],
])('%s with no storage is not told to choose File transfer', async (_, profile, advice) => {
  const { device, scripted } = await openScripted(profile, { trust: 0 });
  scripted.storages = [];
  await expect(device.list('/').next()).rejects.toMatchObject({
    kind: 'locked',
    advice: expect.stringMatching(advice),
  });
});

test.each([
  ['Android gets a video under the name that it will index it by', PHONE, /^clip\.mp4$/],
  ['a look-alike gets it under a temporary one', LOOK_ALIKE, /^wpd1-part-/],
])('%s, and again in its place though it remembers names', async (_, profile, arrival) => {
  const { device, scripted, store } = await openScripted({ ...profile, remembersFor: 20 });
  for (const size of [MIB, MIB + 1]) {
    const folder = writeTree(scratchFolder(), { 'clip.mp4': pattern(size) });
    expect((await upload(device, join(folder, 'clip.mp4'), '/', { overwrite: true })).failed).toEqual([]);
    expect([store.names, store.named('clip.mp4')?.size]).toEqual([['clip.mp4'], size]);
    expect(scripted.scanned.at(-1)).toMatch(arrival);
  }
});

test('a folder that Android cannot write costs its own files, and the rest arrive', async () => {
  const { device, scripted, store } = await openScripted(PHONE);
  scripted.unwritable.add(store.addFolder('closed').handle);
  const folder = writeTree(scratchFolder(), { 'closed/a': pattern(300_000), 'open/b': pattern(300_000) });
  const { failed } = await upload(device, [join(folder, 'closed'), join(folder, 'open')], '/');
  expect(failed.map(({ error }) => error.message)).toEqual([expect.stringContaining('cannot write in that folder')]);
  expect(store.names).toEqual(['b', 'closed', 'open']);
});

test('a file that is saved again just after it was listed is not deleted on the word of the cache', async () => {
  const { device, store } = await openScripted(PHONE);
  store.add({ name: 'a.txt', data: Buffer.from('old') });
  const confirmDelete = () => !!Object.assign(store.named('a.txt'), { data: Buffer.from('newer'), size: 5 });
  await expect(device.remove('/a.txt', { confirmDelete })).rejects.toThrow('has changed');
  expect(store.names).toEqual(['a.txt']);
});
