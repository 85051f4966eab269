// Faults of Android's own server that the library must allow for.
import { serve, upload } from '../../../src';
import { scratchFolder, writeTree } from '../../support/files';
import { MIB } from './scripted/client';
import { PHONE } from './scripted/profiles';
import { commandsDuring, openScripted } from './scripted/set-up';

const data = Buffer.from('data');

it.each([
  ['file', 'case.txt', 'CASE.txt'],
  ['folder', 'dcim', 'DCIM'],
  ['file with the longest name', 'a'.repeat(254), 'A'.repeat(254)],
])('changes the case of a %s, which the phone would ignore', async (kind, before, after) => {
  const { device, store } = await openScripted(PHONE);
  if (kind === 'folder') store.addFolder(before);
  else store.add({ name: before, data });
  await device.move(`/${before}`, `/${after}`);
  expect([store.names, (await device.stat(`/${after}`)).name]).toEqual([[after], after]);
});

it('says that a name is too long', async () => {
  const { device, store } = await openScripted(PHONE);
  store.add({ name: 'a', data });
  for (const name of ['é'.repeat(200), 'x'.repeat(300)])
    await expect(device.move('/a', `/${name}`)).rejects.toThrow(`is ${Buffer.byteLength(name)} bytes long`);
  expect(store.names).toEqual(['a']);
});

it('advises plugging in again where the ghost of a cut upload is in the way', async () => {
  const { device, store } = await openScripted(PHONE);
  store.add({ name: 'a.txt', isGhost: true });
  const file = `${writeTree(scratchFolder(), { 'a.txt': 'new' })}/a.txt`;
  const advice = expect.stringMatching(/a\.txt seems to be .* plug it in again/);
  await expect(device.remove('/a.txt')).rejects.toMatchObject({ advice });
  expect((await upload(device, file, '/', { overwrite: true })).failed).toMatchObject([{ error: { advice } }]);
});

it('tries a folder before it copies into it, so that no ghost is left', async () => {
  const { device, scripted, store } = await openScripted(PHONE);
  store.add({ name: 'a', data });
  scripted.unwritable.add(store.addFolder('Locked').handle);
  await expect(device.copy('/a', '/Locked/')).rejects.toMatchObject({ kind: 'access-denied' });
  expect(store.names).toEqual(['Locked', 'a']);
});

it('does not take another object for a copy whose handle is cut to 16 bits', async () => {
  const { device, store } = await openScripted(PHONE);
  const folder = store.addFolder('To');
  const others = ['b', 'c', 'd'].map((name) => store.add({ name, parent: folder.handle, data }));
  store.add({ name: 'a', data });
  store.lastHandle = 2 ** 16 + others[0].handle - 1;
  const added: unknown[] = [];
  await device.subscribe(({ parameters }) => added.push(parameters.WPD_OBJECT_ID));
  await device.copy('/a', '/To/');
  expect(added).toEqual([(await device.stat('/To/a')).id]);
  await expect(device.writeFile('/To/c', 'new')).rejects.toMatchObject({ kind: 'exists' });
});

it('gives the paths of what is added and removed on the phone', async () => {
  const { device, scripted, store } = await openScripted(PHONE);
  const parent = store.addFolder('DCIM').handle;
  const old = store.add({ name: 'old.jpg', parent });
  const onReady = async () => {
    await scripted.emit(0x4002, store.add({ name: 'new.jpg', parent }).handle);
    store.remove(old);
    await scripted.emit(0x4003, old.handle);
  };
  const paths = [];
  for await (const { path } of device.watch({ withPaths: true, onReady })) if (paths.push(path) === 2) break;
  expect(paths).toEqual(['/Internal storage/DCIM/new.jpg', '/Internal storage/DCIM/old.jpg']);
});

it('serves before it lists any folder, and still wakes the events for a watcher', async () => {
  const { device, scripted, store } = await openScripted(PHONE);
  store.addFolder('Camera', store.addFolder('DCIM').handle);
  const server = await serve(device);
  expect(scripted.commands).not.toContain(0x1007);
  const commands = await commandsDuring(scripted, () => device.subscribe(() => undefined));
  await server.close();
  expect(commands.filter((code) => code === 0x1007)).toHaveLength(3);
});

it('previews a video fifty times with no cancel, and asks for little more than it reads', async () => {
  const { device, scripted, store } = await openScripted(PHONE);
  store.add({ name: 'a.mp4', size: 500 * MIB });
  let most = 0;
  scripted.onProgress = (bytes) => void (most = Math.max(most, bytes));
  for (let turn = 0; turn < 50; turn++)
    for await (const chunk of device.createReadStream('/a.mp4', turn % 2 ? { start: 0 } : { end: 999 }))
      if (chunk.length > 0) break;
  expect([scripted.requests, most < 4 * MIB]).toEqual([[], true]);
});
