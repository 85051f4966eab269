// What a download and --move must be sure of.
import '../../support/watched-disk';
import { chmodSync, linkSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { download, importMedia, sync, type DownloadOptions, type Faults } from '../../../src';
import { shortHash } from '../../../src/stored/short-hash';
import { onPosix } from '../../support/cli';
import { noise, writeTree } from '../../support/files';
import { counts, Rig, setTime } from '../../support/phone';
import { disk } from '../../support/watched-disk';

const [OLD, NEW] = ['o', 'n'].map((letter) => letter.repeat(1_500_000));
const get = (rig: Rig, options: DownloadOptions = {}, faults: Faults = {}) =>
  rig.use(faults, (device) => download(device, '/Internal storage/.', rig.local, options));
const move = (rig: Rig, faults: Faults = {}) => get(rig, { move: true }, faults);
const saveAgain = (rig: Rig, data: string) => () => setTime(writeTree(rig.phone, { a: data }), 'a', '2030-01-01');
/** Large strings make unreadable failures. */
const outline = (tree: Record<string, string>) =>
  Object.entries(tree).map(([name, data]) => `${name} ${data[0]}${data.at(-1)} ${data.length}`);

describe.each<Faults>([{ unknownSize: true }, { listedSize: 0 }, { listedSize: 100 }])('with %j', (faults) => {
  it.each([0, 4096])('data that ends after %i bytes is neither published nor moved', async (truncateAfter) => {
    const rig = new Rig({ 'a.mp4': noise(9000) });
    const summary = await move(rig, { ...faults, truncateAfter });
    expect([counts(summary), Object.keys(rig.onPhone()), rig.onDisk()]).toEqual([[0, 0, 0, 1], ['a.mp4'], {}]);
    await expect(rig.use({ ...faults, truncateAfter }, (device) => device.readFile('/a.mp4'))).rejects.toThrow(
      'of 9000',
    );
  });

  it("a whole file is moved, on the resource's word", async () => {
    const rig = new Rig({ 'a.mp4': noise(9000) });
    expect([counts(await move(rig, faults)), rig.onPhone()]).toEqual([[1, 0, 1, 0], {}]);
  });
});

it('0xFFFFFFFF is a lower bound', async () => {
  const rig = new Rig({ a: 'short' });
  expect((await get(rig, {}, { listedSize: 0xffffffff })).failed[0].error.message).toContain('5 of 4294967295');
});

describe('--move', () => {
  it.each<[string, Faults]>([
    ['a.jpg', { noLength: true }],
    ['a.jpg', { noLength: true, truncateAfter: 0 }],
    ['a.mp4', { noLength: true, listedSize: 0, truncateAfter: 0 }],
  ])('keeps %s, and says why, where no length proves the copy: %j', async (name, faults) => {
    const rig = new Rig({ [name]: 'data' });
    const summary = await move(rig, faults);
    expect([counts(summary), summary.failed[0].error.message, rig.onPhone()]).toEqual([
      [1, 0, 0, 1],
      expect.stringContaining('no true length'),
      { [name]: 'data' },
    ]);
  });

  it('keeps a file whose resource is longer than its listing and the data that came', async () => {
    const rig = new Rig({ a: 'all the data' });
    expect([counts(await move(rig, { listedSize: 3, truncateAfter: 3 })), rig.onPhone()]).toEqual([
      [1, 0, 0, 1],
      { a: 'all the data' },
    ]);
  });

  it('moves an empty file', async () => {
    expect(counts(await move(new Rig({ '.nomedia': '' })))).toEqual([1, 0, 1, 0]);
  });

  it('keeps a file that is saved again after it was read back', async () => {
    const rig = new Rig({ a: 'old' });
    rig.before('RESOURCES_CLOSE', 2, saveAgain(rig, 'new'));
    expect([counts(await move(rig)), rig.onPhone()]).toEqual([[1, 0, 0, 1], { a: 'new' }]);
  });

  onPosix.each([{}, { a: 'a' }])('flushes the copy and its folder before it deletes, with %j there', async (there) => {
    const rig = new Rig({ a: 'a' }, there);
    const log = (await disk.watch(() => move(rig))).filter((change) => /^(fsync|unlinkSync .*\/a$)/.test(change));
    expect(log).toEqual([
      expect.stringMatching(`fsyncSync ${rig.local}/`),
      `fsyncSync ${rig.local}`,
      `unlinkSync ${rig.phone}/a`,
    ]);
  });

  onPosix('flushes the name of a folder that it makes', async () => {
    const rig = new Rig({ 'D/a': 'a' });
    expect(await disk.watch(() => move(rig))).toContain(`fsyncSync ${rig.local}`);
  });

  it("takes no file in the device's own folder for a copy", async () => {
    const rig = new Rig();
    const phone = writeTree(join(rig.local, 'card'), { 'card/a': 'only' });
    Object.assign(rig, { phone });
    expect([(await move(rig)).failed[0].error.message, rig.onPhone()['card/a']]).toEqual([
      expect.stringContaining('own folder'),
      'only',
    ]);
  });
});

it('publishes one version of a file that is saved again while it is read', async () => {
  const rig = new Rig({ a: OLD });
  rig.before('RESOURCES_READ', 2, saveAgain(rig, NEW));
  await get(rig);
  expect([outline(rig.onDisk()), statSync(join(rig.local, 'a')).mtime.getUTCFullYear()]).toEqual([
    outline({ a: NEW }),
    2030,
  ]);
});

it('does not take another file of that name for one whose id has changed', async () => {
  const rig = new Rig({ a: 'first', b: 'b' });
  rig.before('RESOURCES_CLOSE', 1, () => writeTree(rig.phone, { b: 'another' }));
  expect([counts(await get(rig, {}, { rescanAfter: 1 })), rig.onDisk()]).toEqual([[1, 0, 0, 1], { a: 'first' }]);
});

it.each([{}, { a: 'old' }])(
  'keeps a local file that was saved during the download, with %j there before',
  async (there) => {
    const rig = new Rig({ a: 'theirs' }, there);
    rig.before('RESOURCES_READ', 1, () => writeTree(rig.local, { a: 'just typed' }));
    expect([counts(await get(rig, { overwrite: true })), rig.onDisk()]).toEqual([[0, 0, 0, 1], { a: 'just typed' }]);
  },
);

it('flushes a new file before it replaces an old one', async () => {
  const rig = new Rig({ a: 'newer' }, { a: 'old' });
  expect((await disk.watch(() => get(rig, { overwrite: true }))).join('\n')).toMatch(/fsyncSync .*\.part\nrenameSync/);
});

onPosix.each([0o600, 0o444, 0o755])('a replaced file keeps its mode, %i', async (mode) => {
  const rig = new Rig({ a: 'newer' }, { a: 'old' });
  chmodSync(join(rig.local, 'a'), mode);
  await get(rig, { overwrite: true });
  expect(statSync(join(rig.local, 'a')).mode & 0o777).toBe(mode);
});

it('leaves the part files of a run that is still going', async () => {
  const parts = Object.fromEntries(
    ['a', 'b'].map((name) => [`.wpd1-${shortHash(name)}-${shortHash('')}-${process.ppid}.part`, 'live']),
  );
  const rig = new Rig({ a: 'a' }, parts);
  await rig.use({}, (device) => sync(device, 'device:/Internal storage', rig.local, { delete: true }));
  expect(rig.onDisk()).toEqual({ ...parts, a: 'a' });
});

it("never writes to a part file that has become a second name of the user's file", async () => {
  const rig = new Rig({ a: OLD });
  await expect(get(rig, {}, { unplugAfter: 100 })).rejects.toThrow();
  linkSync(join(rig.local, readdirSync(rig.local)[0]), join(rig.local, 'mine'));
  writeFileSync(join(rig.local, 'mine'), 'edited');
  await get(rig);
  expect(outline(rig.onDisk())).toEqual(outline({ a: OLD, mine: 'edited' }));
});

it('does not resume a file whose time has changed, though the overlap reads the same', async () => {
  const rig = new Rig({ a: OLD });
  await expect(get(rig, {}, { unplugAfter: 1_000_000 })).rejects.toThrow();
  saveAgain(rig, `n${OLD.slice(1)}`)();
  await get(rig);
  expect(outline(rig.onDisk())).toEqual(['a no 1500000']);
});

it('reads an undated file on every run, since a new one may have its name and size', async () => {
  const rig = new Rig({ a: 'one' });
  await get(rig, {}, { noDates: true });
  writeTree(rig.phone, { a: 'two' });
  await get(rig, { overwrite: true }, { noDates: true });
  expect(rig.onDisk()).toEqual({ a: 'two' });
});

it.each([download, importMedia])('warns of a video that is listed as empty and arrives so', async (job) => {
  const rig = new Rig({ 'DCIM/a.mov': 'a film', 'DCIM/b.txt': '' });
  const { warnings } = await rig.use({ listedSize: 0, noLength: true, truncateAfter: 0 }, (device) =>
    job === download ? download(device, '/DCIM', rig.local) : importMedia(device, rig.local),
  );
  expect(warnings).toEqual([expect.stringMatching(/a\.mov arrived empty/)]);
});
