import { join } from 'node:path';
import { sync, type Faults, type SyncOptions } from '../../src';
import { Sandbox } from '../support/cli';
import { readTree, scratchFolder, writeTree } from '../support/files';
import { counts, Rig } from '../support/phone';

const FILES = { 'DCIM/a.jpg': 'a', 'DCIM/Sub/b.jpg': 'bb', 'DCIM/skip.tmp': 'tmp', 'DCIM/empty': '' };

function between(old: Rig, faults: Faults, next: Rig, nextFaults: Faults, options: SyncOptions = {}, path = '/DCIM') {
  return old.use(faults, (device) =>
    next.use(nextFaults, (to) => sync(device, `device:${path}`, `device:${path}`, { ...options, to })),
  );
}

it.each<[Faults, Faults]>([
  [{ like: 'iphone' }, { like: 'pixel', stampTime: true }],
  [{ like: 'pixel' }, { like: 'nikon' }],
  [
    { like: 'nikon', listedSize: 0, noDates: true },
    { like: 'stick', roundTimes: true },
  ],
])('copies from %j to %j, with filters, and a second run does nothing', async (faults, nextFaults) => {
  const [old, next] = [new Rig(FILES), new Rig({ 'DCIM/a.jpg': 'older', 'DCIM/extra': 'x' })];
  const options = { exclude: '*.tmp', verify: true, delete: true };
  const first = await between(old, faults, next, nextFaults, options);
  expect([counts(first), first.copied.every(({ sha256 }) => sha256?.length === 64)]).toEqual([[3, 0, 1, 0], true]);
  expect([next.onPhone(), old.onPhone()]).toEqual([
    { 'DCIM/a.jpg': 'a', 'DCIM/Sub/b.jpg': 'bb', 'DCIM/empty': '' },
    FILES,
  ]);
  expect(counts(await between(old, faults, next, nextFaults, options))).toEqual([0, 3, 0, 0]);
  // An empty file is opened, since its listed size is a doubtful one.
  if (!faults.noDates) expect(old.sent('RESOURCES_OPEN')).toBe(1);
});

it('notices an edit that keeps the size, on a source with no dates', async () => {
  const [old, next] = [new Rig({ 'DCIM/a': 'one' }), new Rig()];
  await between(old, { noDates: true }, next, { noDates: true });
  writeTree(old.phone, { 'DCIM/a': 'two' });
  await between(old, { noDates: true }, next, { noDates: true });
  expect(next.onPhone()).toEqual({ 'DCIM/a': 'two' });
});

it.each<[Faults, Faults]>([
  [{ corrupt: true }, {}],
  [{}, { corrupt: true }],
])('--verify keeps the old file where reads are wrong: %j, %j', async (faults, nextFaults) => {
  const [old, next] = [new Rig({ 'DCIM/a': 'new' }), new Rig({ 'DCIM/a': 'older' })];
  const summary = await between(
    old,
    { like: 'pixel', ...faults },
    next,
    { like: 'pixel', ...nextFaults },
    { verify: true },
  );
  expect([counts(summary), next.onPhone()]).toEqual([[0, 0, 0, 1], { 'DCIM/a': 'older' }]);
});

it('takes a whole phone storage by storage, and changes nothing where one does not fit', async () => {
  const [lone, two] = [new Rig(FILES), new Rig({ 'Phone/a': 'a', 'Card/b': 'b' })];
  const [next, nextTwo] = [new Rig(), new Rig({ 'Phone/': '', 'Card/': '' })];
  await expect(between(two, { like: 'samsung' }, next, { like: 'pixel' }, {}, '/')).rejects.toMatchObject({
    kind: 'usage',
  });
  expect(next.onPhone()).toEqual({});
  await between(lone, { like: 'iphone' }, next, { like: 'pixel' }, {}, '/');
  await between(two, { like: 'samsung' }, nextTwo, { like: 'samsung' }, {}, '/');
  expect([next.onPhone(), nextTwo.onPhone()]).toEqual([FILES, two.onPhone()]);
});

it('the command takes --to, and refuses two sides that share their files', () => {
  const box = new Sandbox(FILES);
  const other = scratchFolder();
  expect(box.json('sync', 'device:/DCIM', 'device:/Old', '--to', `folder:${other}`).copied).toHaveLength(4);
  expect(readTree(join(other, 'Old'))).toEqual(readTree(join(box.phone, 'DCIM')));
  for (const args of [
    ['device:/DCIM', 'device:/dcim/Sub', '--to', `folder:${box.phone}`],
    ['device:/DCIM/Sub', 'device:/', '--to', `folder:${join(box.phone, 'DCIM')}`],
    ['device:/DCIM', 'local', '--to', 'demo'],
    ['device:/DCIM', 'device:/Old'],
  ])
    expect([args, box.run(['sync', ...args, '--delete', '--yes']).status]).toEqual([args, 2]);
  expect(readTree(box.phone)).toEqual(FILES);
});
