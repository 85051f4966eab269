import { rmSync } from 'node:fs';
import { importMedia } from '../../src';
import { writeTree } from '../support/files';
import { clip, jpeg, raw } from '../support/media';
import { setTime } from '../support/phone';
import { ImportRig, TAKEN } from './library';

const layout = '{year}/{seq:4}.{ext}';
const at = (hour: number) => `2024-05-31T${hour}:00`;

it('numbers shots in the order taken, and goes on after the last, even if that was deleted', async () => {
  const rig = new ImportRig({
    'DCIM/a.jpg': jpeg(at(15)),
    'DCIM/b.jpg': jpeg(at(11)),
    'DCIM/b.nef': raw(at(11)),
    'DCIM/c.mov': clip(at(13), { values: { 'com.apple.quicktime.creationdate': `${at(13)}:00+0200` } }),
  });
  await rig.run({ layout });
  expect(rig.filed()).toEqual(['0001.jpg', '0001.nef', '0002.mov', '0003.jpg'].map((name) => `2024/${name}`));
  rmSync(rig.at('2024/0003.jpg'));
  writeTree(rig.phone, { 'DCIM/b.xmp': 'edits', 'DCIM/d.jpg': jpeg(at(16)) });
  const { copied } = await rig.run({ layout });
  expect(copied.map(({ to }) => to)).toEqual([rig.at('2024/0001.xmp'), rig.at('2024/0004.jpg')]);
});

it('goes on from the names in a library with no record, and completes a shot that is half there', async () => {
  const there = {
    '2023/Trip_2023-01-02_41-2.jpg': 'x',
    '2024/Trip_2024-05-31_17.jpg': jpeg(at(11)),
    'IMG_900.jpg': 'y',
  };
  const onPhone = { 'DCIM/a.jpg': jpeg(at(11)), 'DCIM/a.nef': raw(at(11)), 'DCIM/b.jpg': jpeg(at(12)) };
  const rig = new ImportRig(onPhone, there);
  const { copied } = await rig.run({ layout: '{year}/Trip_{date}_{seq}.{ext}' });
  expect(copied.map(({ to }) => to)).toEqual(['17.nef', '42.jpg'].map((end) => rig.at(`2024/Trip_2024-05-31_${end}`)));
});

it('gives no number twice to two devices at once', async () => {
  const [one, other] = [11, 12].map((hour) => new ImportRig({ 'DCIM/a.jpg': jpeg(at(hour)) }));
  await Promise.all(
    [one, other].map((rig) => rig.use({ like: 'nikon' }, (device) => importMedia(device, one.local, { layout }))),
  );
  expect(one.filed()).toEqual(['2024/0001.jpg', '2024/0002.jpg']);
});

it('leaves no gap after an unplug', async () => {
  const rig = new ImportRig({ 'DCIM/a.jpg': jpeg(at(15)), 'DCIM/b.jpg': jpeg(at(11)) });
  const unplugAfter = jpeg(at(15)).length + 10;
  await expect(rig.run({ layout }, { unplugAfter })).rejects.toMatchObject({ kind: 'disconnected' });
  await rig.run({ layout, move: true });
  expect([rig.onDisk()['2024/0001.jpg'], rig.filed().length, rig.onPhone()]).toEqual([
    jpeg(at(11)).toString('latin1'),
    2,
    {},
  ]);
});

it('shifts the time for filing, changes no file, and files a later part of the shot with the rest', async () => {
  const rig = new ImportRig({ 'DCIM/a.jpg': jpeg(TAKEN) });
  expect((await rig.run({ timeShift: '+1h30m' })).copied).toMatchObject([{ date: '2024-06-01T00:59:00' }]);
  writeTree(rig.phone, { 'DCIM/a.nef': raw(TAKEN) });
  await rig.run();
  expect(rig.filed()).toEqual(['2024/2024-06-01/a.jpg', '2024/2024-06-01/a.nef']);
  expect(rig.onDisk()['2024/2024-06-01/a.jpg']).toBe(rig.onPhone()['DCIM/a.jpg']);
});

it("{folder} keeps a drone's panorama sets apart", async () => {
  const sets = ['100_0001', '100_0002'];
  const rig = new ImportRig(
    Object.fromEntries(sets.map((set) => [`DCIM/PANORAMA/${set}/DJI_0001.JPG`, jpeg(TAKEN, set)])),
  );
  await rig.run({ layout: '{date}/{folder}/{name}.{ext}' }, { like: 'stick' });
  expect(rig.filed()).toEqual(sets.map((set) => `2024-05-31/${set}/DJI_0001.JPG`));
});

it('spends no number on a file whose name cannot show it', async () => {
  const rig = new ImportRig({ 'DCIM/a.jpg': 'no date' });
  setTime(rig.phone, 'DCIM/a.jpg', 0);
  await rig.run({ layout: '{date}_{seq}.{ext}' });
  writeTree(rig.phone, { 'DCIM/b.jpg': jpeg(TAKEN) });
  await rig.run({ layout: '{date}_{seq}.{ext}' });
  expect(rig.filed()).toEqual(['2024-05-31_1.jpg', 'undated/a.jpg']);
});

it.each<object>([{ layout: '{seq:0}.{ext}' }, { layout: '{seq:x}.{ext}' }, { timeShift: '1' }, { timeShift: NaN }])(
  'refuses %j',
  async (options) => {
    await expect(new ImportRig().run(options)).rejects.toMatchObject({ kind: 'usage' });
  },
);
