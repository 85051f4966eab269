import { existsSync, mkdirSync, readdirSync, rmdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { upload, type Faults } from '../../../src';
import { ConversionQueue } from '../../../src/files/music/conversion-queue';
import { pause } from '../../../src/helpers/timing';
import { onPosix } from '../../support/cli';
import { useFakeFfmpeg } from '../../support/fake-ffmpeg';
import { scratchFolder, writeTree } from '../../support/files';
import { counts, setTime } from '../../support/phone';
import { wav } from '../../support/tracks';
import { errorsOf, Library } from './library';

const newInputs = useFakeFfmpeg();
const convert = 'flac=mp3';
const workFolders = () => readdirSync(tmpdir()).filter((name) => name.startsWith(`wpd1-convert-${process.pid}-`));

afterEach(() => expect(workFolders()).toEqual([]));

onPosix.each<Faults>([
  { like: 'pixel' },
  { like: 'stick', stampTime: true, roundTimes: true },
  { like: 'nikon', noDates: true },
  { unknownSize: true },
])('with %j, a track is converted once, and again when it or the rule has changed', async (faults) => {
  const library = new Library({ 'a.FLAC': 'one', 'b.mp3': 'two' });
  const run = async (rule = convert) => [
    ...counts(await library.sync({ convert: rule, delete: true }, faults)),
    newInputs().length,
  ];
  expect(await run()).toEqual([2, 0, 0, 0, 1]);
  expect(await run()).toEqual([0, 2, 0, 0, 0]);
  setTime(writeTree(library.music, { 'a.FLAC': 'uno' }), 'a.FLAC', '2020-01-01');
  expect(await run()).toEqual([1, 1, 0, 0, 1]);
  expect(await run('flac=mp3:128k')).toEqual([1, 1, 0, 0, 1]);
  expect(library.onPlayer()).toEqual({ 'a.mp3': '128k uno', 'b.mp3': 'two' });
});

onPosix(
  'an edit on the device is undone, a change of zone is none, and a checksum sees an edit that keeps the time',
  async () => {
    const library = new Library({ 'a.flac': 'one' });
    setTime(library.music, 'a.flac', '2020-01-01');
    await library.sync({ convert });
    expect((await library.sync({ convert }, { clockShift: 60 })).copied).toEqual([]);
    writeTree(library.phone, { 'Music/a.mp3': '192k eno' });
    expect((await library.sync({ convert })).copied).toMatchObject([{ converted: true, replaced: true }]);
    expect((await library.sync({ convert, checksum: true })).copied).toEqual([]);
    setTime(writeTree(library.music, { 'a.flac': 'uno' }), 'a.flac', '2020-01-01');
    await library.sync({ convert, checksum: true });
    expect(library.onPlayer()).toEqual({ 'a.mp3': '192k uno' });
  },
);

onPosix('sources that would get one name all arrive, and no name reaches ffmpeg bare', async () => {
  const library = new Library({
    '-i.flac': '1',
    '-i.wav': '2',
    '-i.mp3': '3',
    'concat:a|b.flac': '4',
    '._x.flac': '5',
  });
  await library.sync({ convert: ['flac,wav=mp3'] });
  expect(Object.values(library.onPlayer()).sort()).toEqual(['192k 1', '192k 2', '192k 4', '3', '5']);
  expect(library.onPlayer()['-i.mp3']).toBe('3');
  expect(newInputs().sort()).toEqual(
    ['-i.flac', '-i.wav', 'concat:a|b.flac'].map((name) => `file:${library.music}/${name}`),
  );
});

onPosix('auto converts just the audio that the device does not list, and a named rule wins', async () => {
  const library = new Library({
    'a.flac': '',
    'b.mp3': '',
    'c.m4a': '',
    'd.ape': '',
    'e.ogg': '',
    'f.txt': '',
    'g.aax': '',
  });
  await library.sync({ convert: ['ogg=aac', 'auto'] }, { player: true });
  expect(library.names()).toEqual(['a.mp3', 'b.mp3', 'c.m4a', 'd.mp3', 'e.m4a', 'f.txt', 'g.aax']);
  await expect(library.sync({ convert: 'auto' }, { like: 'nikon' })).rejects.toThrow('does not list MP3');
});

onPosix('a mistyped extension draws a warning, and a name that belies the new format is refused', async () => {
  const library = new Library({ 'a.flac': '1', 'b.mkv': '2' });
  const { warnings } = await library.sync({ convert: ['falc,wav,mkv=mp3', 'auto'], dryRun: true });
  expect(warnings).toEqual(['No file to convert ends in .falc, which is no known kind of audio']);
  const put = (name: string) =>
    library.use({}, (device) => upload(device, join(library.music, 'a.flac'), `/Music/${name}`, { convert }));
  await expect(put('x.flac')).rejects.toThrow('so it cannot be called x.flac');
  await put('x.MP3');
  expect(library.onPlayer()).toEqual({ 'x.MP3': '192k 1' });
});

onPosix('a track that cannot be converted keeps its old copy, and the rest go on', async () => {
  const library = new Library({ 'broken.flac': '1', 'scratched.flac': '2' }, { 'broken.mp3': 'old', 'extra.mp3': '' });
  const summary = await library.sync({ convert, delete: true });
  expect(errorsOf(summary)[0]).toBe(`Cannot copy ${library.music}/broken.flac: ffmpeg failed: Invalid data found`);
  expect(summary.warnings).toEqual([expect.stringContaining('scratched.flac may be damaged')]);
  expect(library.onPlayer()).toEqual({ 'broken.mp3': 'old', 'extra.mp3': '', 'scratched.mp3': '192k 2' });
});

onPosix('an interruption ends ffmpeg, and what has arrived is not converted again', async () => {
  const library = new Library({ 'a.flac': '1', 'slow.flac': '2' });
  const controller = new AbortController();
  const onProgress = ({ filesDone }) => filesDone === 1 && controller.abort();
  await expect(library.sync({ convert, signal: controller.signal, onProgress })).rejects.toMatchObject({
    kind: 'cancelled',
  });
  expect(counts(await library.sync({ convert, exclude: 'slow*' }))).toEqual([0, 1, 0, 0]);
});

onPosix('without ffmpeg or its encoder, nothing is copied', async () => {
  const library = new Library({ 'a.mp3': '', 'b.flac': '' });
  await expect(library.sync({ convert: 'flac=opus' })).rejects.toThrow('without the encoder libopus');
  process.env.PATH = scratchFolder();
  await expect(library.sync({ convert })).rejects.toMatchObject({
    message: expect.stringContaining('needs ffmpeg'),
    advice: expect.stringContaining('install ffmpeg'),
  });
  expect(library.names()).toEqual([]);
});

onPosix('the space is checked by the estimated sizes, and the refusal says what is missing', async () => {
  const library = new Library({ 'a.wav': wav(10) });
  const { bytes } = await library.sync({ convert: 'wav=mp3:320', dryRun: true });
  expect(bytes / 400_000).toBeCloseTo(1.025, 2);
  await expect(library.sync({ convert: 'wav=mp3:320' }, { full: true })).rejects.toThrow('so 400.4 KiB is missing');
  expect(newInputs()).toEqual([]);
});

onPosix("upload converts too, and clears away a dead run's folder but not a live one's", async () => {
  const library = new Library({ 'a.flac': '1' });
  const [dead, live] = [2 ** 22 + 1, process.ppid].map((pid) =>
    join(tmpdir(), `wpd1-convert-${pid}-${String(process.pid).padStart(6, '0').slice(-6)}`),
  );
  for (const folder of [dead, live]) mkdirSync(folder);
  await library.use({}, (device) => upload(device, join(library.music, 'a.flac'), '/Music', { convert }));
  expect([library.names(), existsSync(dead), existsSync(live)]).toEqual([['a.mp3'], false, true]);
  rmdirSync(live);
});

it.each(['flac', 'flac=', '=mp3', 'flac=wma', 'flac=mp3:9000k', 'flac=mp3:-1', 'a b=mp3', 'flac=constructor', ''])(
  'refuses the rule "%s"',
  async (rule) => {
    await expect(new Library({}).sync({ convert: rule })).rejects.toThrow(`"${rule}" is no value for convert`);
  },
);

it('the queue uses all its workers ahead of the upload, within its space, and drops what is passed over', async () => {
  const tracks = Array.from({ length: 12 }, () => ({ size: 10, conversion: { name: 'a.mp3' } }));
  const most = { running: 0, waiting: 0 };
  let running = 0;
  const queue = new ConversionQueue({
    signal: undefined,
    workers: 3,
    mostWaiting: 50,
    async convert(_track, output) {
      most.running = Math.max(most.running, ++running);
      await pause(1);
      writeFileSync(output, Buffer.alloc(10));
      running--;
    },
  });
  queue.expect(tracks);
  for (const track of [...tracks.slice(0, 2), ...tracks.slice(9)]) {
    await queue.use(track, async ({ localPath }) => {
      while (running > 0) await pause(5);
      most.waiting = Math.max(most.waiting, readdirSync(join(localPath, '..')).length);
    });
  }
  expect([most, readdirSync(join(tmpdir(), workFolders()[0]))]).toEqual([{ running: 3, waiting: 5 }, []]);
  await queue.close();
});
