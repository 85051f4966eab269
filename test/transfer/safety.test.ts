import { existsSync, readdirSync, statfsSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { download, upload, type Faults } from '../../src';
import { onPosix } from '../support/cli';
import { noise, readTree, writeTree } from '../support/files';
import { counts, Rig, setTime } from '../support/phone';

const BIG = noise(1_500_000);
const text = (bytes: Buffer) => bytes.toString('latin1');

describe('an interrupted download', () => {
  async function interrupted(faults: Faults = {}) {
    const rig = new Rig({ 'big.bin': BIG });
    setTime(rig.phone, 'big.bin', '2024-01-01');
    const get = (more: Faults = {}) =>
      rig.use({ ...faults, ...more }, (device) => download(device, '/big.bin', rig.local));
    await expect(get({ unplugAfter: 1_000_000 })).rejects.toMatchObject({ kind: 'disconnected' });
    expect(existsSync(join(rig.local, 'big.bin'))).toBe(false);
    return { rig, get };
  }

  it('resumes where it stopped', async () => {
    const { rig, get } = await interrupted();
    // This link would not last for the whole file.
    expect((await get({ unplugAfter: 700_000 })).copied[0].resumedFrom).toBe(1_000_000);
    expect(rig.onDisk()).toEqual({ 'big.bin': text(BIG) });
  });

  it('leaves nothing and starts over on a device that cannot seek', async () => {
    const { rig, get } = await interrupted({ noSeek: true });
    expect(rig.onDisk()).toEqual({});
    expect((await get()).copied[0].resumedFrom).toBeUndefined();
  });

  it.each(['2024-06-06', '2024-01-01'])('starts over if the file has changed, and its time is %s', async (time) => {
    const { rig, get } = await interrupted();
    const changed = noise(BIG.length, 9);
    setTime(writeTree(rig.phone, { 'big.bin': changed }), 'big.bin', time);
    expect((await get()).copied[0].resumedFrom).toBeUndefined();
    expect(rig.onDisk()).toEqual({ 'big.bin': text(changed) });
  });
});

it('says how to finish a folder whose copy the same command would now nest in', async () => {
  const rig = new Rig({ 'A/big.bin': BIG });
  const get = (source: string, faults: Faults) =>
    rig.use(faults, (device) => download(device, source, join(rig.local, 'new')));
  const { advice } = await get('/A', { unplugAfter: 1000 }).catch((error) => error);
  await get(/"(.*)"/.exec(advice)[1], {});
  expect(Object.keys(rig.onDisk())).toEqual(['new/big.bin']);
});

onPosix('checks the free space on this computer before it reads anything', async () => {
  const rig = new Rig({ huge: '' });
  const { blocks, bsize } = statfsSync(rig.local);
  truncateSync(join(rig.phone, 'huge'), blocks * bsize);
  await expect(rig.use({}, (device) => download(device, '/huge', rig.local))).rejects.toMatchObject({ kind: 'full' });
  expect(rig.sent('RESOURCES_OPEN')).toBe(0);
});

it('does not accept a download that ends early', async () => {
  const rig = new Rig({ a: 'whole file' }, { a: 'old' });
  const { failed } = await rig.use({ truncateAfter: 4 }, (device) =>
    download(device, '/a', rig.local, { overwrite: true }),
  );
  expect([failed[0].error.message, rig.onDisk()]).toEqual([expect.stringContaining('4 of 10 bytes'), { a: 'old' }]);
});

describe('--verify', () => {
  it('gives the hash of a good copy', async () => {
    const rig = new Rig({ a: 'abc' });
    const { copied } = await rig.use({}, (device) => download(device, '/a', rig.local, { verify: true }));
    expect(copied[0].sha256).toBe('ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad');
  });

  it('keeps the old file when the new one reads back wrong, in both directions', async () => {
    const rig = new Rig({ a: 'on the phone' }, { a: 'here' });
    const options = { verify: true, overwrite: true };
    expect(counts(await rig.use({ corrupt: true }, (device) => download(device, '/a', rig.local, options)))).toEqual([
      0, 0, 0, 1,
    ]);
    expect(
      counts(await rig.use({ corrupt: true }, (device) => upload(device, join(rig.local, 'a'), '/', options))),
    ).toEqual([0, 0, 0, 1]);
    expect([rig.onPhone(), rig.onDisk()]).toEqual([{ a: 'on the phone' }, { a: 'here' }]);
  });
});

describe('--move', () => {
  const move = (rig: Rig, faults: Faults = {}) =>
    rig.use(faults, (device) => download(device, '/Internal storage/*', rig.local, { move: true }));

  it('deletes what is safely here, whether it was copied now or before', async () => {
    const rig = new Rig({ a: 'a', b: 'b' }, { b: 'b' });
    expect([counts(await move(rig)), rig.onPhone(), rig.onDisk()]).toEqual([[1, 1, 2, 0], {}, { a: 'a', b: 'b' }]);
  });

  it('keeps a file that does not verify', async () => {
    const rig = new Rig({ a: 'a' });
    expect([counts(await move(rig, { corrupt: true })), rig.onPhone()]).toEqual([[0, 0, 0, 1], { a: 'a' }]);
  });

  it('keeps a file whose local twin has only its size and time', async () => {
    const rig = new Rig({ a: 'one' }, { a: 'two' });
    for (const root of [rig.phone, rig.local]) setTime(root, 'a', '2024-01-01');
    expect([(await move(rig)).failed.length, rig.onPhone()]).toEqual([1, { a: 'one' }]);
  });

  it('does not take a file for its own copy', async () => {
    const rig = new Rig({ a: 'only' });
    await expect(rig.use({}, (device) => download(device, '/a', rig.phone, { move: true }))).rejects.toThrow(
      'overlaps',
    );
    expect(rig.onPhone()).toEqual({ a: 'only' });
  });
});

describe('replacing on the device', () => {
  const replace = (rig: Rig, faults: Faults) =>
    rig.use(faults, (device) => upload(device, join(rig.local, 'a.bin'), '/', { overwrite: true }));

  it('checks the free space before it sends anything', async () => {
    const rig = new Rig({ 'a.bin': 'old' }, { 'a.bin': BIG });
    await expect(replace(rig, { full: true })).rejects.toThrow('1.4 MiB is needed, and 0 B is free');
    expect(rig.sent('AND_DATA')).toBe(0);
  });

  it.each<Faults>([{ fullAfter: 1000 }, { unplugAfter: 1000 }])('keeps the old file after %j', async (faults) => {
    const rig = new Rig({ 'a.bin': 'old' }, { 'a.bin': BIG });
    await expect(replace(rig, faults)).rejects.toThrow();
    expect([rig.onPhone(), rig.sent('REVERT_OBJECT')]).toEqual([{ 'a.bin': 'old' }, 1]);
  });

  it('keeps the old file on this computer where the device cannot rename, until the new one is whole', async () => {
    const rig = new Rig({ 'a.bin': 'old' }, { 'a.bin': BIG });
    await expect(replace(rig, { noRename: true, unplugAfter: 1000 })).rejects.toMatchObject({
      advice: expect.stringContaining('is kept as'),
    });
    expect(Object.values(readTree(join(rig.home, 'rescue')))).toEqual(['old']);
    await replace(rig, { noRename: true });
    expect([rig.onPhone(), readdirSync(join(rig.home, 'rescue'))]).toEqual([{ 'a.bin': text(BIG) }, []]);
  });

  it('sends a file again that changed while it was sent', async () => {
    const rig = new Rig({}, { 'a.bin': BIG });
    let edits = 0;
    const onProgress = ({ bytesDone }) =>
      bytesDone > 0 && edits++ === 0 && writeFileSync(join(rig.local, 'a.bin'), 'short');
    await rig.use({}, (device) => upload(device, join(rig.local, 'a.bin'), '/', { onProgress }));
    expect(rig.onPhone()).toEqual({ 'a.bin': 'short' });
  });
});
