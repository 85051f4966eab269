// A backup of a whole phone goes back where it came from.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { sync, upload, type Faults, type SyncOptions } from '../../../src';
import { Sandbox } from '../../support/cli';
import { readTree, writeTree } from '../../support/files';
import { counts, Rig } from '../../support/phone';

const ONE = { 'DCIM/a.jpg': 'a', 'Music/b.txt': 'b' };
const TWO = { 'Phone/DCIM/a.jpg': 'a', 'Card/DCIM/a.jpg': 'on the card' };
const below = (folder: string, files: object) =>
  Object.fromEntries(Object.entries(files).map(([name, data]) => [`${folder}/${name}`, data]));
const restore = (rig: Rig, like: Faults['like'], options: SyncOptions = { delete: true }) =>
  rig.use({ like }, (device) => sync(device, rig.local, 'device:/', options));

it('the command restores what it backed up', () => {
  const box = new Sandbox(ONE);
  box.ok('sync', 'device:/', 'B', '--fault', 'like=pixel');
  rmSync(join(box.phone, 'Music'), { recursive: true });
  writeTree(box.phone, { 'DCIM/extra.jpg': 'x' });
  box.ok('sync', 'B', 'device:/', '--delete', '--yes', '--fault', 'like=pixel');
  expect(readTree(box.phone)).toEqual(ONE);
});

it.each<[Faults['like'], Record<string, string>]>([
  [undefined, ONE],
  ['nikon', ONE],
  ['stick', ONE],
  ['samsung', TWO],
])('restores a device like the %s, and a second run does nothing', async (like, files) => {
  const rig = new Rig(files);
  await rig.use({ like }, (device) => sync(device, 'device:/', rig.local));
  for (const name of Object.keys(files)) rmSync(join(rig.phone, name));
  expect([counts(await restore(rig, like)), rig.onPhone()]).toEqual([[2, 0, 0, 0], files]);
  expect(counts(await restore(rig, like))).toEqual([0, 2, 0, 0]);
});

it('knows a storage by the name that a Windows disk gave its folder, and passes over litter', async () => {
  const rig = new Rig({}, { ...below('F_', ONE), '.DS_Store': '', 'lost+found/': '', 'notes.txt': 'mine' });
  const { warnings } = await restore(rig, 'stick');
  expect([rig.onPhone(), warnings]).toEqual([ONE, [expect.stringContaining('notes.txt is not copied')]]);
});

it.each<Record<string, string>>([{}, { 'Card/': '' }])(
  'leaves alone a storage of which the backup has no file: %j',
  async (more) => {
    const rig = new Rig(TWO, { 'Phone/DCIM/a.jpg': 'a', ...more });
    expect([(await restore(rig, 'samsung')).deleted, rig.onPhone()]).toEqual([[], TWO]);
  },
);

it.each<[string, Faults['like'], Record<string, string>, Record<string, string>, boolean]>([
  ['another phone', 'pixel', ONE, TWO, true],
  ['another phone', 'pixel', ONE, TWO, false],
  ['another language', 'pixel', ONE, { 'Internal storage/Notes/a.txt': 'a' }, false],
  ['a player', 'pixel', ONE, { 'Sansa/Music/a.txt': 'a' }, true],
  ['a card that is out', 'samsung', { 'Phone/old.txt': 'old' }, TWO, true],
])('refuses a backup of %s before any change (case %#)', async (_, like, onPhone, backup, deletes) => {
  const rig = new Rig(onPhone, backup);
  await expect(restore(rig, like, { delete: deletes })).rejects.toMatchObject({
    kind: 'usage',
    message: expect.stringContaining('no storage here is called'),
    advice: expect.stringContaining('one storage at a time: sync '),
  });
  expect(rig.onPhone()).toEqual(onPhone);
});

it('--exclude leaves out a folder that fits no storage', async () => {
  const rig = new Rig({ 'Phone/': '' }, TWO);
  await restore(rig, 'samsung', { exclude: ['Card'] });
  expect(rig.onPhone()).toEqual({ 'Phone/DCIM/a.jpg': 'a' });
});

it('put of the top folders restores too', async () => {
  const rig = new Rig({}, below('A300', ONE));
  await rig.use({ like: 'nikon' }, (device) => upload(device, join(rig.local, 'A300'), '/'));
  expect(rig.onPhone()).toEqual(ONE);
});

it.each([ONE, { 'Albums/a.txt': 'a', 'list.m3u': 'l' }, { ...ONE, 'Old card/DCIM/c.jpg': 'c' }])(
  'a plain folder goes into the one storage: %j',
  async (files) => {
    const rig = new Rig({ 'extra.txt': 'x' }, files);
    await restore(rig, 'pixel');
    expect(rig.onPhone()).toEqual(files);
  },
);
