import { join } from 'node:path';
import { sync } from '../../../src';
import { useFakeFfmpeg } from '../../support/fake-ffmpeg';
import { scratchFolder, writeTree } from '../../support/files';
import { COVER, jpeg, mp3 } from '../../support/tracks';
import { refuse } from './scripted/operations';
import { PHONE, without, type Profile } from './scripted/profiles';
import { commandsDuring, openScripted } from './scripted/set-up';
import { actAsWalkman, PLAYLIST, WALKMAN } from './scripted/walkman';

useFakeFfmpeg();

async function setUp(profile: Profile = WALKMAN, cover = COVER) {
  const { device, scripted, store } = await openScripted(profile);
  const source = writeTree(scratchFolder(), {
    'Live?/1.mp3': mp3({ TALB: 'Live?', TPE1: 'Band' }, cover),
    'Live?/2.mp3': mp3({ TALB: 'Live?' }),
    'Singles/3.mp3': mp3({ TALB: 'Three' }, cover),
    'Singles/4.mp3': mp3({ TALB: 'Four' }),
    'Run.m3u': 'Live?/2.mp3\nSingles/3.mp3\nLive?/1.mp3\nSingles/4.mp3\nLive?/2.mp3',
  });
  const run = () => sync(device, source, 'device:/Music', { playlist: join(source, 'Run.m3u'), delete: true });
  return { ...actAsWalkman(scripted), scripted, store, source, run };
}

it.each([
  ['SendObjectPropList', WALKMAN],
  ['SendObjectInfo', without(WALKMAN, 0x9808)],
])('with %s, a player gets an abstract playlist, which follows a replaced track', async (_, profile) => {
  const { scripted, store, source, run, tracksOf } = await setUp(profile);
  const order = ['2.mp3', '3.mp3', '1.mp3', '4.mp3', '2.mp3'];
  expect((await run()).failed).toEqual([]);
  const { handle } = store.named('Run.pla');
  expect(store.named('Run.pla')).toMatchObject({ format: PLAYLIST, size: 0, tags: { 0xdc44: 'Run' } });
  expect(tracksOf('Run.pla')).toEqual(order);

  const writing = [0x100b, 0x100c, 0x100d, 0x9804, 0x9808, 0x9811];
  expect((await commandsDuring(scripted, run)).filter((code) => writing.includes(code))).toEqual([]);

  writeTree(source, { 'Live?/2.mp3': mp3({ TALB: 'Live?', TIT2: 'Edited' }) });
  expect((await run()).copied.map(({ to }) => to.split('/').at(-1))).toEqual(['2.mp3', 'Run.pla']);
  expect([store.named('Run.pla').handle, tracksOf('Run.pla')]).toEqual([handle, order]);
  expect(tracksOf('Live_.alb')).toEqual(['1.mp3', '2.mp3']);
});

it('a folder of one album gets an album object with its cover, and a mixed one none', async () => {
  const { store, run, coverOf } = await setUp();
  await run();
  expect(store.names.filter((name) => name.endsWith('.alb'))).toEqual(['Live_.alb']);
  expect([store.named('Live_.alb').tags, coverOf('Live_.alb')]).toEqual([{ 0xdc44: 'Live?', 0xdc46: 'Band' }, COVER]);
});

it.each([jpeg(201), jpeg(200, 70_000)])(
  'a cover past the stated limits is not sent, and fails nothing',
  async (cover) => {
    const { store, run } = await setUp(WALKMAN, cover);
    expect(await run()).toMatchObject({ failed: [], warnings: [expect.stringContaining('Live_ has no cover')] });
    expect(store.named('Live_.alb')).toBeUndefined();
  },
);

it('a playlist whose references are refused is not left empty, and nothing is deleted', async () => {
  const { scripted, store, run } = await setUp();
  store.add({ name: 'old.mp3', parent: store.addFolder('Music').handle, data: Buffer.from('old') });
  scripted.operations[0x9811] = async (device) => (await device.receiveData()) && refuse(0x2002);
  expect((await run()).failed.map(({ error }) => error.message)).toEqual([
    expect.stringContaining('Run.m3u'),
    'Nothing was deleted: there were errors',
  ]);
  expect([store.named('Run.pla'), store.named('old.mp3')?.size]).toEqual([undefined, 3]);
});

it('a phone that lists both kinds gets the M3U file', async () => {
  const { store, run } = await setUp({ ...PHONE, formats: [...PHONE.formats, PLAYLIST, 0xba11] });
  await run();
  expect(store.named('Run.m3u').format).toBe(0xba11);
  expect(store.named('Run.m3u').data.toString()).toContain('\r\nLive_/2.mp3\r\nSingles/3.mp3\r\n');
});
