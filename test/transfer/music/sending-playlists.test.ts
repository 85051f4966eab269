import { readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { sync, type Faults } from '../../../src';
import { onPosix, Sandbox } from '../../support/cli';
import { readTree, scratchFolder, writeTree } from '../../support/files';
import { counts } from '../../support/phone';
import { COVER, mp3 } from '../../support/tracks';
import { errorsOf, Library } from './library';

const TRACKS = { 'A/1.mp3': 'one', 'A/2.mp3': 'two', 'B/3.mp3': 'three', 'A/cover.jpg': 'picture' };

it.each<Faults>([
  { like: 'pixel' },
  { like: 'stick', roundTimes: true },
  { like: 'nikon', stampTime: true },
  { unknownSize: true, noRename: true },
  { like: 'pixel', rescanAfter: 2, slow: 1 << 20 },
])('with %j, the device follows its playlists, and a second run sends nothing', async (faults) => {
  const library = new Library(TRACKS);
  const playlist = [library.list('B/3.mp3\nA/1.mp3'), library.list('A/1.mp3', 'lists/Car.m3u8')];
  expect(counts(await library.sync({ playlist, delete: true }, faults))).toEqual([4, 0, 0, 0]);
  expect(counts(await library.sync({ playlist, delete: true }, faults))).toEqual([0, 4, 0, 0]);
  expect(library.names()).toEqual(['A/1.mp3', 'B/3.mp3', 'Car.m3u8', 'Run.m3u']);

  // The new playlist is as long as the old one.
  expect(errorsOf(await library.sync({ playlist: library.list('A/2.mp3\nA/1.mp3'), delete: true }, faults))).toEqual(
    [],
  );
  expect([library.names(), library.linesOf()]).toEqual([
    ['A/1.mp3', 'A/2.mp3', 'Run.m3u'],
    ['A/2.mp3', 'A/1.mp3'],
  ]);
  expect(readdirSync(join(library.phone, 'Music'))).not.toContain('B');
});

onPosix('the playlist has the names that the tracks really got', async () => {
  const library = new Library(
    { 'Live?/a:b.mp3': '1', 'Live?/a_b.mp3': '2', '#1/x.mp3': '3', 'abba/y.mp3': '4' },
    { 'ABBA/Y.mp3': '4' },
  );
  const playlist = library.list('Live?/a:b.mp3\nLive?/a_b.mp3\n./#1/x.mp3\nabba/y.mp3');
  await library.sync({ playlist }, { like: 'pixel', strictNames: true });
  expect(library.linesOf()).toEqual([
    expect.stringMatching(/^Live_\/a_b~\w{8}\.mp3$/),
    'Live_/a_b.mp3',
    './#1/x.mp3',
    'ABBA/Y.mp3',
  ]);
  expect(library.linesOf().map((line) => library.onPlayer()[line.replace('./', '')])).toEqual(['1', '2', '3', '4']);
});

it('two playlists of one name both arrive, and filters leave out tracks but no playlist', async () => {
  const library = new Library(TRACKS);
  const playlist = [library.list('A/1.mp3\nB/3.mp3'), library.list('A/2.mp3', 'other/Run.m3u')];
  await library.sync({ playlist, include: '*.mp3', exclude: 'B' });
  const lists = library.names().filter((name) => name.endsWith('.m3u'));
  expect(lists.map((name) => library.linesOf(name)).sort()).toEqual([['A/1.mp3'], ['A/2.mp3']]);
});

it('a track that fails is not in the playlist', async () => {
  const library = new Library(TRACKS, { 'A/1.mp3/in the way': '' });
  expect(counts(await library.sync({ playlist: library.list('A/1.mp3\nA/2.mp3') }))).toEqual([2, 0, 0, 1]);
  expect(library.linesOf()).toEqual(['A/2.mp3']);
});

it('deletes only music, unless what is left out is to go too', async () => {
  const library = new Library(TRACKS, { 'C/4.flac': '', 'C/notes.txt': '', 'Own/5.mp3': '', 'Old.m3u': '' });
  const options = { playlist: library.list('A/1.mp3'), exclude: 'Own' };
  await library.sync({ ...options, delete: true });
  expect(library.names()).toEqual(['A/1.mp3', 'C/notes.txt', 'Own/5.mp3', 'Run.m3u']);
  await library.sync({ ...options, deleteExcluded: true });
  expect(library.names()).toEqual(['A/1.mp3', 'Run.m3u']);
});

it.each([
  ['an empty file beside a good playlist', ['', 'A/1.mp3'], 'is empty'],
  ['playlists with no entries', ['#EXTM3U', '#EXTM3U'], 'the source holds no files'],
])('%s deletes nothing', async (_, texts, message) => {
  const library = new Library(TRACKS, { 'B/3.mp3': 'three' });
  const playlist = texts.map((text, index) => library.list(text, `${index}.m3u`));
  expect(errorsOf(await library.sync({ playlist, delete: true }))[0]).toContain(message);
  expect(library.names()).toContain('B/3.mp3');
});

it("a library that has gone does not empty the device's playlist", async () => {
  const library = new Library(TRACKS);
  const playlist = library.list('A/1.mp3');
  await library.sync({ playlist });
  rmSync(join(library.music, 'A'), { recursive: true });
  await library.sync({ playlist, delete: true });
  expect([library.names(), library.linesOf()]).toEqual([['A/1.mp3', 'Run.m3u'], ['A/1.mp3']]);
});

onPosix("does not delete the device's file that a link in the source leads to", async () => {
  const library = new Library(TRACKS, { 'only.mp3': 'the only copy' });
  symlinkSync(join(library.phone, 'Music/only.mp3'), join(library.music, 'link.mp3'));
  for (const options of [{ playlist: library.list('link.mp3\nA/1.mp3') }, { copyLinks: true }]) {
    expect(errorsOf(await library.sync({ ...options, delete: true }))[0]).toContain("overlaps the device's own folder");
    expect(library.names()).toContain('only.mp3');
  }
});

it("the device's own playlist is kept, left alone or previewed as any file is", async () => {
  const library = new Library(TRACKS, { 'Run.m3u': 'made on the device', 'A/1.mp3': 'one' });
  const playlist = library.list('A/1.mp3');
  expect((await library.sync({ playlist, dryRun: true })).copied).toMatchObject([{ path: playlist, replaced: true }]);
  await library.sync({ playlist, ignoreExisting: true });
  writeTree(library.phone, { 'Music/Run.m3u': 'edited on the device' });
  await library.sync({ playlist: library.list('A/1.mp3'), ignoreExisting: true });
  const backupDir = scratchFolder();
  await library.sync({ playlist, backupDir });
  expect([readTree(backupDir), library.linesOf()]).toEqual([{ 'Run.m3u': 'edited on the device' }, ['A/1.mp3']]);
});

it('an abstract playlist does not take the place of a file, and a dry run makes none', async () => {
  const library = new Library(TRACKS, { 'Run.pla': 'a file' });
  const playlist = [library.list('A/1.mp3'), library.list('A/1.mp3', 'Car.m3u')];
  expect(counts(await library.sync({ playlist, dryRun: true }, { player: true }))).toEqual([2, 0, 0, 1]);
  expect(library.names()).toEqual(['Run.pla']);
  expect(errorsOf(await library.sync({ playlist }, { player: true }))).toEqual([
    expect.stringContaining('Run.pla already exists'),
  ]);
  expect(library.onPlayer()).toEqual({ 'A/1.mp3': 'one', 'Car.pla': '', 'Run.pla': 'a file' });
});

it("a cover goes to the track where that takes it, and else to its album, also from the folder's picture", async () => {
  const library = new Library({ 'A/1.mp3': mp3({}, COVER), 'B/2.mp3': mp3({}), 'B/Folder.jpg': COVER });
  const coverOf = (path: string) =>
    library.use({}, (device) => device.readFile(path, { resource: 'WPD_RESOURCE_ALBUM_ART' }));
  await library.sync({ playlist: library.list('A/1.mp3\nB/2.mp3') }, { player: true });
  expect([await coverOf('/Music/A/A.alb'), await coverOf('/Music/B/B.alb')]).toEqual([COVER, COVER]);
  await library.use({}, (device) => sync(device, library.music, 'device:/Plain'));
  expect(await coverOf('/Plain/A/1.mp3')).toEqual(COVER);
});

it('the command line takes several playlists, and exits with 1 for a missing entry', () => {
  const sandbox = new Sandbox({ 'Music/old.mp3': '' }).write({
    'Music/a.mp3': 'a',
    'Run.m3u': 'a.mp3',
    'Car.m3u8': 'a.mp3\nb.mp3',
  });
  const flags = ['--playlist', 'Run.m3u', '--playlist', 'Car.m3u8', '--delete', '--yes'];
  const { status, err } = sandbox.run(['sync', 'Music', 'device:/Music', ...flags]);
  expect([status, err]).toEqual([1, expect.stringContaining('Car.m3u8, line 2: "b.mp3" is not in the source')]);
  expect(readdirSync(join(sandbox.phone, 'Music'))).toEqual(['Car.m3u8', 'Run.m3u', 'a.mp3', 'old.mp3']);
  expect(sandbox.run(['sync', 'device:/Music', 'Music', ...flags])).toMatchObject({
    status: 2,
    err: expect.stringContaining('--playlist and --convert are for'),
  });
});
