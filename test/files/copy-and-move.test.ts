// What follows from one place changing all files.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { upload, type Device, type Faults } from '../../src';
import { silentMp3 } from '../../src/drivers/virtual/demo/mp3';
import { copy, move } from '../../src/files/copy';
import { namedLocal } from '../../src/files/local/entries';
import { LocalTree } from '../../src/files/local/local-tree';
import { ROOT, Sandbox } from '../support/cli';
import { noise, readTree, writeTree } from '../support/files';
import { Rig } from '../support/phone';

it('a song gets its tags however it arrives', async () => {
  const box = new Sandbox({ 'Deep/': '' }).write({
    'song.mp3': silentMp3(4800, { TIT2: 'Tïtle', TPE1: 'Artist', TALB: 'Album', TRCK: '7/12' }),
  });
  const program = box.start(['serve', '/Internal storage', '--json', '--fault', 'no-move']);
  await program.sees('}\n');
  const { url } = JSON.parse(program.out);
  for (const name of ['put.mp3', 'put.mp3', 'moving.mp3'])
    expect((await fetch(url + name, { method: 'PUT', body: readFileSync(box.local('song.mp3')) })).ok).toBe(true);
  await fetch(`${url}moving.mp3`, { method: 'MOVE', headers: { Destination: `${url}Deep/moved.mp3` } });
  box.ok('cp', '/put.mp3', '/copied.mp3');
  const script = `
    const fs = require('node:fs');
    require(${JSON.stringify(ROOT)}).openDevice(process.env.WPD_DEVICE).then(async (device) => {
      const data = fs.readFileSync('song.mp3');
      await device.writeFile('/written.mp3', data);
      await require('node:stream/promises').pipeline([data], device.createWriteStream('/streamed.mp3', { size: data.length }));
      const names = ['put', 'Deep/moved', 'copied', 'written', 'streamed'];
      for (const name of names) console.log((await device.getProperties('/' + name + '.mp3')).WPD_MEDIA_ARTIST);
      await device.close();
    });`;
  const { stdout } = spawnSync(process.execPath, ['-e', script], { cwd: box.cwd, env: box.env, encoding: 'utf8' });
  expect(stdout).toBe('Artist\n'.repeat(5));
});

it('a large copy through this computer travels under a temporary name', async () => {
  const rig = new Rig({ 'a.bin': noise(2 << 20) });
  let meanwhile: string[] = [];
  rig.before('PROPERTIES_SET', 1, () => (meanwhile = Object.keys(rig.onPhone())));
  await rig.use({ like: 'stick' }, (device) => device.copy('/a.bin', '/b.bin'));
  expect([meanwhile, Object.keys(rig.onPhone())]).toEqual([
    ['a.bin', expect.stringMatching(/^wpd1-part-.*b\.bin$/)],
    ['a.bin', 'b.bin'],
  ]);
});

describe('a move where the device cannot move', () => {
  const FILES = { 'A/one': '1', 'A/Deep/two': '22', 'A/empty': '', 'B/': '' };

  it.each(['stick', 'nikon'])('works with wpd mv, like=%s', (like) => {
    const box = new Sandbox(FILES);
    box.ok('mv', '/A', '/B/C', '--fault', `like=${like}`);
    expect(readTree(box.phone)).toEqual({ 'B/C/one': '1', 'B/C/Deep/two': '22', 'B/C/empty': '' });
  });

  it.each<Faults>([
    { corrupt: true },
    { noLength: true },
    { fullAfter: 2 },
    { undescribable: 'one' },
    { truncateAfter: 1, listedSize: 0 },
  ])('changes nothing with %j', async (faults) => {
    const rig = new Rig(FILES);
    const before = rig.onPhone();
    await expect(rig.use({ like: 'stick', ...faults }, (device) => device.move('/A', '/B'))).rejects.toThrow();
    expect([rig.onPhone(), readdirSync(join(rig.phone, 'B'))]).toEqual([before, []]);
  });

  it('keeps a file that changes, or arrives, after its folder was copied', async () => {
    for (const late of [{ 'A/one': 'edited' }, { 'A/new': 'new' }]) {
      const rig = new Rig(FILES);
      rig.before('DELETE_OBJECTS', 1, () => writeTree(rig.phone, late));
      await expect(rig.use({ like: 'stick' }, (device) => device.move('/A', '/B'))).rejects.toThrow();
      expect(rig.onPhone()).toMatchObject({ ...late, 'B/A/one': '1', 'B/A/Deep/two': '22' });
    }
  });

  it('is refused with nativeOnly, and where only the case changes', () =>
    new Rig(FILES).use({ like: 'nikon' }, async (device) => {
      await expect(device.move('/A', '/B', { nativeOnly: true })).rejects.toMatchObject({ kind: 'unsupported' });
      await expect(device.move('/A/one', '/A/ONE')).rejects.toMatchObject({ kind: 'unsupported' });
    }));
});

it('copy and move take any two trees', async () => {
  const rig = new Rig({}, { 'From/A/one': '1', 'From/A/Deep/two': '2', 'To/': '' });
  const local = () => new LocalTree(rig.local, {});
  const entry = (path: string) => namedLocal(join(rig.local, path));
  const disk = local();
  await copy(disk, entry('From/A'), disk, { folder: entry('To'), name: 'Copied' });
  await move(disk, entry('To/Copied'), disk, { folder: entry('To'), name: 'Renamed' });
  await move(disk, entry('To/Renamed'), local(), { folder: entry('To'), name: 'Moved' });
  await rig.use({ like: 'pixel' }, async (device) => {
    const { found: folder } = await device.resolveDestination('/');
    await move(disk, entry('From/A'), device.tree(), { folder, name: 'There' });
    await move(device.tree(), await device.stat('/There'), disk, { folder: entry('To'), name: 'Back' });
  });
  expect([rig.onPhone(), rig.onDisk()]).toEqual([
    {},
    { 'To/Moved/one': '1', 'To/Moved/Deep/two': '2', 'To/Back/one': '1', 'To/Back/Deep/two': '2' },
  ]);
});

it('no call makes a new name beside an object that cannot be described, or renames onto a name in other case', async () => {
  const rig = new Rig({ 'a.jpg': 'a', 'b.jpg': 'b' }, { 'A.JPG': 'new' });
  const rename = (device: Device) => device.setProperties('/b.jpg', { WPD_OBJECT_ORIGINAL_FILE_NAME: 'A.JPG' });
  await expect(rig.use({ like: 'pixel' }, rename)).rejects.toMatchObject({ kind: 'exists' });
  await rig.use({ like: 'pixel', undescribable: 'a.jpg' }, async (device) => {
    for (const call of [
      () => device.mkdir('/A.JPG'),
      () => device.move('/b.jpg', '/A.JPG'),
      () => device.copy('/b.jpg', '/A.JPG'),
      () => device.writeFile('/A.JPG', 'x'),
      () => rename(device),
    ])
      await expect(call()).rejects.toMatchObject({ kind: 'exists' });
    expect((await upload(device, join(rig.local, 'A.JPG'), '/')).copied).toEqual([]);
  });
  expect(readdirSync(rig.phone)).toEqual(['a.jpg', 'b.jpg']);
});
