import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { download, sync, upload, type Faults, type SyncOptions } from '../../../src';
import { onPosix } from '../../support/cli';
import { writeTree } from '../../support/files';
import { counts, Rig, setTime } from '../../support/phone';

const down = (rig: Rig, from: string, options: SyncOptions, faults: Faults = {}) =>
  rig.use(faults, (device) => sync(device, `device:${from}`, rig.local, options));
const up = (rig: Rig, to: string, options: SyncOptions) =>
  rig.use({}, (device) => sync(device, rig.local, `device:${to}`, options));

it.each(['Wedding (2019)', '[2020] {a,b}', 'a+b $1', 'WEDDING \\(2019\\)'])(
  '--exclude %s protects that folder',
  async (pattern) => {
    const name = pattern.replaceAll('\\', '').replace('WEDDING', 'Wedding');
    const rig = new Rig({ a: 'a' }, { [`${name}/b`]: 'b' });
    const summary = await down(rig, '/Internal storage', { delete: true, exclude: [pattern] });
    expect([summary.warnings, rig.onDisk()]).toEqual([undefined, { a: 'a', [`${name}/b`]: 'b' }]);
  },
);

describe.each(['/Apps/cache', '/internal storage/Apps/cache/', 'Apps\\cache', '/Apps//./x/../cache', '/Apps/c*'])(
  'the path %s works as a pattern',
  (pattern) => {
    const options = { exclude: [pattern] };
    const files = { 'Apps/cache/x': '', 'Apps/kept': '' };

    it.each(['/', '/Internal storage', '/Apps'])('in a sync from %s', async (from) => {
      const { copied } = await down(new Rig(files), from, options);
      expect(copied.map(({ path }) => path)).toEqual(['/Internal storage/Apps/kept']);
    });

    it('in a get, and on the device in a sync to it', async () => {
      const rig = new Rig(files);
      await rig.use({}, (device) => download(device, '/Apps/.', rig.local, options));
      await up(rig, '/Apps', { ...options, delete: true });
      expect([rig.onDisk(), rig.onPhone()]).toEqual([{ kept: '' }, files]);
    });
  },
);

it('takes an id as a pattern, and reads a leading slash from the top of the source too', async () => {
  const rig = new Rig({ 'A/A/x': '', 'A/B/y': '', 'A/z': '' });
  const { id } = await rig.use({}, (device) => device.stat('/A/B'));
  await down(rig, '/A', { exclude: ['/A', `id:${id}`] });
  expect(rig.onDisk()).toEqual({ z: '' });
});

it('warns of an --exclude that matched nothing, before it asks', async () => {
  const rig = new Rig({ a: '' }, { Wedding: '', extra: '' });
  const heard: string[] = [];
  const confirmDelete = () => !heard.push('asked');
  const options = {
    delete: true,
    exclude: ['a', 'Weding', 'extra'],
    onWarning: (text) => heard.push(text),
    confirmDelete,
  };
  await expect(down(rig, '/Internal storage', options)).resolves.toBeDefined();
  options.exclude.shift();
  await expect(down(rig, '/Internal storage', options)).rejects.toThrow('declined');
  expect(heard.slice(1)).toEqual(['The exclude pattern "Weding" matched nothing on either side', 'asked']);
});

it('takes no empty argument for everything', async () => {
  const rig = new Rig({ a: 'a' }, { b: 'b' });
  await rig.use({}, async (device) => {
    for (const call of [
      () => sync(device, rig.local, 'device:', { delete: true }),
      () => sync(device, 'device:', rig.local, { delete: true }),
      () => sync(device, '', 'device:/', { delete: true }),
      () => sync(device, 'device:/', '', { delete: true }),
      () => sync(device, 'device:/', rig.local, { backupDir: '' }),
      () => download(device, '', rig.local, { move: true }),
    ])
      await expect(call()).rejects.toMatchObject({ kind: 'usage' });
  });
  expect([rig.onPhone(), rig.onDisk()]).toEqual([{ a: 'a' }, { b: 'b' }]);
});

it.each<[string, SyncOptions]>([
  ['.DS_Store', { exclude: ['.DS_Store'] }],
  ['notes.txt', { include: ['*.mp3'] }],
  ['.wpd1-0123456789abcdef-0123456789abcdef-1.part', {}],
])('a source that holds only %s is empty with %j', async (name, options) => {
  const rig = new Rig({ 'a.mp3': 'a' }, { [name]: '' });
  const { failed } = await up(rig, '/', { delete: true, ...options });
  expect([failed[0].error.message, rig.onPhone()]).toEqual([
    expect.stringContaining('holds no files'),
    { 'a.mp3': 'a' },
  ]);
});

it.each(['out', 'blank'])("keeps a card's folder while the card is %s, and syncs the rest", async (state) => {
  const rig = new Rig({ 'Phone/a': 'a', 'Phone/b': 'b', 'Card/c': 'c' });
  await down(rig, '/', {}, { like: 'samsung' });
  for (const gone of ['Card', 'Phone/b']) rmSync(join(rig.phone, gone), { recursive: true });
  if (state === 'blank') mkdirSync(join(rig.phone, 'Card'));
  const { warnings, failed } = await down(rig, '/', { delete: true }, { like: 'samsung' });
  expect([warnings, failed, rig.onDisk()]).toEqual([
    [expect.stringContaining('Card')],
    [],
    { 'Phone/a': 'a', 'Card/c': 'c' },
  ]);
});

onPosix('a local path means what it means to the system', async () => {
  const rig = new Rig({ a: 'a' }, { 'photos/precious': 'p', 'far/deep/': '', 'far/photos/extra': 'x' });
  symlinkSync('far/deep', join(rig.local, 'lnk'));
  const run = (to: string) =>
    rig.use({}, (device) => sync(device, 'device:/Internal storage', `${rig.local}/${to}`, { delete: true }));
  await run('lnk/../photos');
  await expect(run('missing/../photos')).rejects.toThrow('There is no folder');
  expect(rig.onDisk()).toEqual({ 'photos/precious': 'p', 'far/photos/a': 'a', lnk: '<not a file>' });
});

it.each(['down', 'up'])('keeps an extra that was saved again while the user was asked, going %s', async (direction) => {
  const rig = direction === 'down' ? new Rig({ a: '' }, { x: 'old' }) : new Rig({ x: 'old' }, { a: '' });
  const confirmDelete = () => !!writeTree(direction === 'down' ? rig.local : rig.phone, { x: 'newer' });
  const summary = await (direction === 'down' ? down : up)(rig, '/Internal storage', { delete: true, confirmDelete });
  expect([counts(summary), { ...rig.onDisk(), ...rig.onPhone() }]).toEqual([[1, 0, 0, 1], { a: '', x: 'newer' }]);
});

onPosix('a job that found only links has failed', async () => {
  const rig = new Rig({}, { 'real/a': '', 'links/': '' });
  symlinkSync('../real/a', join(rig.local, 'links', 'a'));
  const { failed } = await rig.use({}, (device) => upload(device, join(rig.local, 'links'), '/'));
  expect(failed[0].error.message).toContain('only 1 link');
});

it('does not delete what --newer-than leaves out', async () => {
  const rig = new Rig({ a: '' }, { old: '', fresh: '' });
  setTime(rig.local, 'old', '2020-01-01');
  await down(rig, '/Internal storage', { delete: true, newerThan: '7d' });
  expect(rig.onDisk()).toEqual({ a: '', old: '' });
});
