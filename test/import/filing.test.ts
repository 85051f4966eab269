import { existsSync, symlinkSync } from 'node:fs';
import { importMedia } from '../../src';
import { onPosix } from '../support/cli';
import { scratchFolder, writeTree } from '../support/files';
import { clip, jpeg, raw } from '../support/media';
import { counts, setTime } from '../support/phone';
import { DAY, ImportRig, TAKEN } from './library';

it("dates a file by its own word, else by the device's, else not at all", async () => {
  const damaged = jpeg(TAKEN).subarray(0, 40);
  const rig = new ImportRig({
    'DCIM/own.jpg': jpeg(TAKEN),
    'DCIM/cut.jpg': damaged,
    'DCIM/odd.jpg': jpeg('2099-01-01T12:00'),
  });
  setTime(rig.phone, 'DCIM/cut.jpg', '2023-03-04T12:00');
  setTime(rig.phone, 'DCIM/odd.jpg', 0);
  expect((await rig.run()).copied).toMatchObject([
    { to: rig.at('2023/2023-03-04/cut.jpg'), date: '2023-03-04T12:00:00', dateFrom: 'device' },
    { to: rig.at('undated/odd.jpg'), date: null, dateFrom: 'none' },
    { to: rig.at(`${DAY}/own.jpg`), date: `${TAKEN}:00`, dateFrom: 'file' },
  ]);
  expect(rig.reads()).toBe(3);
});

it('gives the files of one shot one date and one suffix, also those that come later', async () => {
  const shot = {
    'DCIM/IMG_0001.JPG': jpeg(TAKEN),
    'DCIM/IMG_0001.CR2': raw('2024-06-01T00:00'),
    'DCIM/IMG_0001.MOV': clip('2024-06-01T06:29'),
  };
  const rig = new ImportRig(shot, { [`${DAY}/IMG_0001.CR2`]: 'from another camera' });
  await rig.run();
  writeTree(rig.phone, { 'DCIM/IMG_0001.CR2.xmp': 'edits', 'DCIM/IMG_O0001.AAE': 'more' });
  await rig.run();
  const names = [
    'IMG_0001-2.CR2',
    'IMG_0001-2.CR2.xmp',
    'IMG_0001-2.JPG',
    'IMG_0001-2.MOV',
    'IMG_0001.CR2',
    'IMG_O0001-2.AAE',
  ];
  expect([rig.filed(), rig.onDisk()[`${DAY}/IMG_0001.CR2`]]).toEqual([
    names.map((name) => `${DAY}/${name}`),
    'from another camera',
  ]);
});

it('keeps apart two pictures that share only a name', async () => {
  const rig = new ImportRig({ 'DCIM/a.jpg': jpeg(TAKEN), 'DCIM/a.nef': raw('2019-07-01T12:00') });
  await rig.run();
  expect(rig.filed()).toEqual(['2019/2019-07-01/a.nef', `${DAY}/a.jpg`]);
});

it('finds the same contents under any suffix, past a gap', async () => {
  const there = { [`${DAY}/a.jpg`]: jpeg(TAKEN, 'x'), [`${DAY}/a-7.jpg`]: jpeg(TAKEN, 'y') };
  const rig = new ImportRig({ 'DCIM/a.jpg': jpeg(TAKEN, 'y') }, there);
  expect((await rig.run()).skipped).toMatchObject([{ reason: 'same', to: rig.at(`${DAY}/a-7.jpg`) }]);
  expect(rig.filed()).toHaveLength(2);
});

it("a new shot's sidecar goes with it, though an older shot has its like", async () => {
  const rig = new ImportRig({ 'DCIM/a.jpg': jpeg(TAKEN, '1'), 'DCIM/a.aae': 'same' });
  await rig.run();
  writeTree(rig.phone, { 'DCIM/a.jpg': jpeg(TAKEN, 'two'), 'DCIM/a.aae': 'same' });
  setTime(rig.phone, 'DCIM/a.aae', '2025-02-03');
  await rig.run();
  expect(rig.filed()).toEqual(['a-2.aae', 'a-2.jpg', 'a.aae', 'a.jpg'].map((name) => `${DAY}/${name}`));
});

it('takes the next suffix if a name is taken while it works', async () => {
  const rig = new ImportRig({ 'DCIM/a.jpg': jpeg(TAKEN), 'DCIM/b.jpg': jpeg(TAKEN) });
  rig.before('RESOURCES_OPEN', 2, () => writeTree(rig.local, { [`${DAY}/b.jpg`]: 'mine' }));
  await rig.run();
  expect([rig.filed().length, rig.onDisk()[`${DAY}/b.jpg`]]).toEqual([3, 'mine']);
});

onPosix('follows no link in the library', async () => {
  const [rig, outside] = [new ImportRig({ 'DCIM/a.jpg': jpeg(TAKEN) }), scratchFolder()];
  symlinkSync(outside, rig.at('2024'));
  expect([counts(await rig.run()), rig.filed(outside)]).toEqual([[0, 0, 0, 1], []]);
});

describe('--layout', () => {
  it('fills in every field, and no value leads out', async () => {
    const rig = new ImportRig({ 'DCIM/a.JPG': jpeg(TAKEN, '', '../..'), 'DCIM/a.xmp': '', 'DCIM/b.mts': '' });
    setTime(rig.phone, 'DCIM/b.mts', 0);
    await rig.run({ layout: '{model}/{kind}/{year}{month}/{day}_{hour}{minute}{second}-{name}.{ext}' });
    expect(rig.filed()).toEqual([
      ...['JPG', 'xmp'].map(
        (end) => `${process.platform === 'win32' ? '.._._' : '.._..'}/photo/202405/31_232900-a.${end}`,
      ),
      'Pixel 6a/video/undated/b.mts',
    ]);
  });

  it.each([
    '',
    '{year}',
    '{yaer}/{name}.{ext}',
    '{year/{name}.{ext}',
    '../{name}.{ext}',
    '/{name}.{ext}',
    'C:\\{name}.{ext}',
    'a//{name}.{ext}',
    '{date}.{ext}',
  ])('refuses "%s" before it asks the device anything', async (layout) => {
    const rig = new ImportRig();
    await expect(rig.run({ layout })).rejects.toMatchObject({ kind: 'usage' });
    expect(rig.commands).toEqual([]);
  });
});

it("a dry run reads nothing, makes nothing, and says that its dates are the device's", async () => {
  const rig = new ImportRig({ 'DCIM/1/a.jpg': jpeg(TAKEN), 'DCIM/2/a.jpg': jpeg(TAKEN, 'x') });
  for (const folder of '12') setTime(rig.phone, `DCIM/${folder}/a.jpg`, '2023-03-04T12:00');
  const summary = await rig.use({ like: 'pixel' }, (device) =>
    importMedia(device, rig.at('new'), { dryRun: true, move: true }),
  );
  expect(summary).toMatchObject({
    copied: ['a.jpg', 'a-2.jpg'].map((name) => ({ to: rig.at(`new/2023/2023-03-04/${name}`), dateFrom: 'device' })),
    deleted: [{}, {}],
    warnings: [expect.stringContaining("only the device's")],
  });
  expect([rig.reads(), existsSync(rig.at('new')), Object.keys(rig.onPhone()).length]).toEqual([0, false, 2]);
});
