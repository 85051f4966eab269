import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { joinAcrossCards, shotKeyOf, type Shot } from '../../src/import/shots';
import { writeTree } from '../support/files';
import { clip, jpeg, raw } from '../support/media';
import { setTime } from '../support/phone';
import { DAY, ImportRig, TAKEN } from './library';

const movie = (taken: string) => clip(taken, { values: { 'com.apple.quicktime.creationdate': `${taken}:00+0000` } });

it("ranks a date in the name after the file's own and before the device's", async () => {
  const rig = new ImportRig({
    'DCIM/IMG-20200307-WA0001.jpg': 'no Exif',
    'DCIM/IMG-20200307-WA0002.jpg': jpeg(TAKEN),
    'DCIM/IMG-20200307-WA0003.jpg': 'saved that day',
  });
  setTime(rig.phone, 'DCIM/IMG-20200307-WA0003.jpg', '2020-03-07T15:00');
  expect((await rig.run()).copied).toMatchObject([
    { to: rig.at('2020/2020-03-07/IMG-20200307-WA0001.jpg'), dateFrom: 'name' },
    { date: `${TAKEN}:00`, dateFrom: 'file' },
    { date: '2020-03-07T15:00:00', dateFrom: 'name' },
  ]);
  expect((await rig.run()).skipped[0]).toMatchObject({ reason: 'imported', dateFrom: 'name' });
});

describe("a shared name never overrides a file's own date", () => {
  const files = { 'DCIM/a.JPG': jpeg(TAKEN), 'DCIM/a.MOV': movie('2024-06-01T12:00') };
  const sidecars = { 'DCIM/a.AAE': '1', 'DCIM/a.MOV.xmp': '2', 'DCIM/a.LRF': '3' };
  const filed = [`${DAY}/a.AAE`, `${DAY}/a.JPG`, ...['LRF', 'MOV', 'MOV.xmp'].map((end) => `2024/2024-06-01/a.${end}`)];

  it.each([[[]], [['DCIM/a.JPG']], [['DCIM/a.MOV']], [Object.keys(files)]])('after a run with %j', async (first) => {
    const rig = new ImportRig(Object.fromEntries(first.map((name) => [name, files[name]])));
    await rig.run();
    const later = Object.entries(files).filter(([name]) => !first.includes(name));
    writeTree(rig.phone, { ...Object.fromEntries(later), ...sidecars });
    await rig.run();
    expect(rig.filed()).toEqual(filed);
  });

  it.each([0, '2023-03-04T12:00'])('beside a file that was filed by the time %s on the device', async (time) => {
    const rig = new ImportRig({ 'DCIM/a.JPG': 'no Exif' });
    setTime(rig.phone, 'DCIM/a.JPG', time);
    await rig.run();
    writeTree(rig.phone, { 'DCIM/a.NEF': raw(TAKEN) });
    expect((await rig.run()).copied).toMatchObject([{ to: rig.at(`${DAY}/a.NEF`), dateFrom: 'file' }]);
  });

  it('also where that is only in the header of a clip', async () => {
    const rig = new ImportRig({ 'DCIM/a.JPG': jpeg(TAKEN), 'DCIM/a.MOV': clip('2024-09-10T12:00') });
    expect((await rig.run()).copied[1].date).toMatch(/^2024-09/);
  });
});

describe('a RAW on one card and its JPEG on another', () => {
  const halves = { 'a.JPG': jpeg(TAKEN), 'a.NEF': raw(TAKEN) };

  it.each([
    ['a.JPG', 'a.NEF'],
    ['a.NEF', 'a.JPG'],
  ])('get one suffix if %s is imported before %s', async (...names) => {
    const rig = new ImportRig({}, { [`${DAY}/a.NEF`]: raw('2024-05-31T23:20') });
    for (const name of names) {
      rmSync(join(rig.phone, 'DCIM'), { recursive: true, force: true });
      writeTree(rig.phone, { [`DCIM/${name}`]: halves[name] });
      await rig.run();
    }
    expect(rig.filed()).toEqual(['a-2.JPG', 'a-2.NEF', 'a.NEF'].map((name) => `${DAY}/${name}`));
  });

  it('are one shot on a camera with two cards, by name and time', () => {
    const shot = (path: string, minute: number) =>
      [
        {
          kind: path.endsWith('JPG') ? 'photo' : 'raw',
          object: { path, name: path.split('/').at(-1), modified: new Date(minute * 60_000) },
        },
      ] as Shot;
    const shots = [
      ...[shot('/1/a.NEF', 1), shot('/1/b.NEF', 1), shot('/1/c.JPG', 1)],
      ...[shot('/2/a.JPG', 2), shot('/2/b.JPG', 60), shot('/2/c.JPG', 1)],
    ];
    expect(joinAcrossCards(shots).map((each) => each.map(({ object }) => object.path).join())).toEqual([
      '/2/a.JPG,/1/a.NEF',
      ...['/1/b.NEF', '/1/c.JPG', '/2/b.JPG', '/2/c.JPG'],
    ]);
  });
});

it.each([
  ['ABCD1234.JPG', 'ABCDE1234.JPG', 'ABCDO1234.AAE'],
  ['2024/IMG_0001.HEIC', '2024/IMG_E0001.HEIC'],
  ['C0001.MP4', 'C0001M01.XML'],
  ['20240531_0001.MP4', '20240531_0001M01.XML'],
])('%s and %s are one shot', (...names) => expect(new Set(names.map(shotKeyOf)).size).toBe(1));

it('takes an OSV clip, and LRF, AAC and MOI files only with their clips', async () => {
  const names = ['a.AAC', 'a.LRF', 'a.OSV', 'b.MOD', 'b.MOI'];
  const rig = new ImportRig(Object.fromEntries([...names, 'c.AAC', 'd.LRF'].map((name) => [`DCIM/${name}`, name])));
  const { left } = await rig.run({ layout: '{kind}/{name}.{ext}' });
  expect([rig.filed(), left]).toEqual([names.map((name) => `video/${name}`), 2]);
});
