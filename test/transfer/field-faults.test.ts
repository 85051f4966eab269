// Faults that people report against tools like this one. Those about dates and MTP itself are in test/drivers/mtp.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { download, sync, upload, type Faults } from '../../src';
import { distinctNames } from '../../src/transfer/plan/distinct-names';
import { onPosix } from '../support/cli';
import { noise, readTree, scratchFolder, writeTree } from '../support/files';
import { counts, numbered, Rig } from '../support/phone';

const getAll = (rig: Rig, faults: Faults, into = rig.local) =>
  rig.use(faults, (device) => sync(device, 'device:/Internal storage', into));
const putAll = (rig: Rig, faults: Faults) => rig.use(faults, (device) => sync(device, rig.local, 'device:/'));

it('empty files, and names outside the basic plane or with combining accents, go both ways', async () => {
  const files = { empty: '', '𝄞😀.txt': 'a', 'e\u0301\u0323.txt': 'b' };
  const rig = new Rig({}, files);
  await putAll(rig, {});
  const back = scratchFolder();
  await getAll(rig, {}, back);
  expect([rig.onPhone(), readTree(back)]).toEqual([files, files]);
});

it('a file of unknown size is downloaded to its end', async () => {
  const rig = new Rig({ a: noise(2_500_000) });
  expect((await getAll(rig, { unknownSize: true })).bytes).toBe(2_500_000);
  expect(rig.onDisk()).toEqual(rig.onPhone());
});

onPosix.each([10, 2_000_000])(
  'a name that the device refuses is reported by its character before %i bytes are sent',
  async (size) => {
    const rig = new Rig({}, { 'a:b?.jpg': noise(size), 'z.jpg': '' });
    const { failed } = await putAll(rig, { strictNames: true });
    expect(failed.map(({ error }) => error.message)).toEqual([expect.stringContaining("character ':'")]);
    expect([rig.onPhone(), rig.sent('WRITE_OBJECT_DATA')]).toEqual([{ 'z.jpg': '' }, 0]);
  },
);

it('twins are all saved, under names that hold on the next run', async () => {
  const rig = new Rig();
  expect(counts(await getAll(rig, { duplicateNames: true }))).toEqual([4, 0, 0, 0]);
  expect(new Set(Object.values(rig.onDisk())).size).toBe(4);
  expect(counts(await getAll(rig, { duplicateNames: true }))).toEqual([0, 4, 0, 0]);
  await expect(rig.use({ duplicateNames: true }, (device) => device.stat('/twin.txt'))).rejects.toThrow('2 objects');
});

it('names that differ only in case get the same distinct names in any order, where the disk folds case', async () => {
  const naming = {
    nameFor: ({ name }) => name,
    keyOf: (name: string) => name.toLowerCase(),
    identityOf: async () => '',
  };
  const entries = ['a.jpg', 'A.jpg', 'b.jpg'].map((name) => ({
    name,
    path: name,
    kind: 'file',
    size: 1,
    modified: null,
  }));
  const names = await distinctNames(entries, naming);
  expect(new Set(names.map(naming.keyOf)).size).toBe(3);
  expect((await distinctNames(entries.toReversed(), naming)).toReversed()).toEqual(names);
});

it('hostile names are saved inside the target, and reported', async () => {
  const rig = new Rig();
  const summary = await getAll(rig, { hostileNames: true }, join(rig.local, 'deep', 'target'));
  expect(counts(summary)).toEqual([13, 0, 0, 0]);
  expect(Object.keys(rig.onDisk()).filter((name) => /^deep\/target\/\P{Cc}+$/u.test(name))).toHaveLength(13);
  expect(summary.copied.filter(({ path }) => /a\/b|inside/.test(path)).map(({ renamed }) => renamed)).toEqual([
    true,
    true,
  ]);
  expect((await getAll(rig, { hostileNames: true }, join(rig.local, 'deep', 'target'))).copied).toEqual([]);
});

onPosix('no local link is written through or deleted through', async () => {
  const outside = writeTree(scratchFolder(), { file: 'precious' });
  const rig = new Rig({ 'folder/file': 'new', link: 'new', dangling: 'new' });
  symlinkSync(outside, join(rig.local, 'folder'));
  symlinkSync(join(outside, 'file'), join(rig.local, 'link'));
  symlinkSync(join(outside, 'nothing'), join(rig.local, 'dangling'));
  expect(counts(await getAll(rig, {}))).toEqual([0, 0, 0, 3]);
  const other = new Rig({ a: 'a' });
  await other.use({}, (device) => sync(device, 'device:/Internal storage', rig.local, { delete: true }));
  expect([readTree(outside), rig.onDisk()]).toEqual([{ file: 'precious' }, { a: 'a' }]);
});

it.each<Faults>([{ unreadable: 'f7.jpg' }, { undescribable: 'f7.jpg' }, { undescribable: 'f7.jpg', noBulk: true }])(
  '49 of 50 arrive with %j',
  async (faults) => {
    expect(counts(await getAll(new Rig(numbered(50)), faults))).toEqual([49, 0, 0, 1]);
  },
);

it.each<Faults>([{ flakyOpen: 3 }, { rescanAfter: 4 }])('everything arrives, both ways, with %j', async (faults) => {
  const files = { ...numbered(8), 'sub/deep/x': 'x', 'sub/y': 'y' };
  const [down, up] = [new Rig(files), new Rig({ 'sub/y': 'older' }, files)];
  expect([counts(await getAll(down, faults)), down.onDisk()]).toEqual([[10, 0, 0, 0], files]);
  expect([counts(await putAll(up, faults)), up.onPhone()]).toEqual([[10, 0, 0, 0], files]);
});

it('a rescan costs one new listing of a folder, not one for each file', async () => {
  const rig = new Rig(numbered(50));
  await getAll(rig, { rescanAfter: 1 });
  expect(rig.sent('START_FIND')).toBeLessThan(8);
});

it("a cycle in the device's tree is refused", async () => {
  const rig = new Rig();
  await expect(rig.use({ cycle: true }, (device) => download(device, '/', rig.local))).rejects.toMatchObject({
    kind: 'limit',
  });
});

it('a read-only device refuses an upload at once', async () => {
  const rig = new Rig({}, { a: 'a' });
  await expect(rig.use({ readOnly: true }, (device) => upload(device, rig.local, '/'))).rejects.toMatchObject({
    kind: 'access-denied',
  });
});
