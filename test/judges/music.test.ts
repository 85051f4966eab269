// ffprobe says what the real ffmpeg made of each track, and libmtp what a player holds.
import { createHash } from 'node:crypto';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ScriptedDevice } from '../drivers/mtp/scripted/device';
import { actAsWalkman, WALKMAN } from '../drivers/mtp/scripted/walkman';
import { Sandbox } from '../support/cli';
import { scratchFolder } from '../support/files';
import { startLab } from '../usbfs/lab';
import { judge } from './programs';

const TAGS = { title: 'Jóga; a=b', artist: 'Björk', album: 'Homogenic', track: '2' };
const made = scratchFolder();
const ffmpeg = (...args: string[]) => judge('ffmpeg', ['-v', 'error', ...args], { cwd: made });
const tagging = (tags: object) => Object.entries(tags).flatMap((pair) => ['-metadata', pair.join('=')]);

function probe(path: string) {
  const args = ['-v', 'error', '-of', 'json', '-show_format', '-show_streams', '-show_data_hash', 'md5'];
  const { format, streams, packets = [] } = JSON.parse(judge('ffprobe', [...args, '-show_packets', `file:${path}`]));
  const [audio, picture] = streams;
  const tags = Object.entries({ ...format.tags, ...audio.tags }).map(([key, value]) => [key.toLowerCase(), value]);
  const cover = packets.find(({ codec_type }) => codec_type === 'video')?.data_hash;
  return { audio, picture, cover, seconds: Number(format.duration), tags: Object.fromEntries(tags) };
}

function libraryWith(files: Record<string, string>) {
  const sandbox = new Sandbox({});
  for (const [name, original] of Object.entries(files)) {
    mkdirSync(sandbox.local('Music', name, '..'), { recursive: true });
    copyFileSync(join(made, original), sandbox.local('Music', name));
  }
  return sandbox;
}

beforeAll(() => {
  const withCover = (picture: string) => [
    '-i',
    picture,
    '-map',
    '0',
    '-map',
    '1',
    '-c:v',
    'copy',
    '-disposition:v',
    'attached_pic',
  ];
  const sound = ['-f', 'lavfi', '-i', 'anoisesrc=d=4:r=96000:seed=1'];
  // The noise makes the picture too long for a command line, and too large for a Walkman.
  ffmpeg(
    '-f',
    'lavfi',
    '-i',
    'nullsrc=s=500x400,geq=random(1)*255:128:128',
    '-frames:v',
    '1',
    '-q:v',
    '1',
    'cover.jpg',
  );
  ffmpeg('-i', 'cover.jpg', '-s', '16x16', 'cover.gif');
  ffmpeg(...sound, ...withCover('cover.jpg'), '-ac', '6', ...tagging(TAGS), 'a.flac');
  ffmpeg(...sound, ...withCover('cover.gif'), '-ar', '44100', ...tagging(TAGS), 'gif.mp3');
  ffmpeg(...sound, '-ar', '44100', ...tagging({ ...TAGS, title: 'Other' }), 'b.ogg');
});

it.each([
  ['mp3', 'mp3', 'mp3', 192],
  ['mp3:96k', 'mp3', 'mp3', 96],
  ['aac:128', 'm4a', 'aac', 128],
  ['opus', 'opus', 'opus', 128],
])('flac and ogg to %s keep their tags, length and cover', (rule, extension, codec, bitRate) => {
  const odd = '-y concat:a|b %d';
  const sandbox = libraryWith({ [`${odd}.flac`]: 'a.flac', 'b.ogg': 'b.ogg' });
  const sync = (...more: string[]) =>
    sandbox.json('sync', 'Music', 'device:/M', '--convert', `flac,ogg=${rule}`, ...more);
  const [estimate, { copied, warnings }] = [sync('--dry-run').copied[0].size, sync()];
  const [first, second] = [odd, 'b'].map((name) => probe(join(sandbox.phone, 'M', `${name}.${extension}`)));
  const cover = readFileSync(join(made, 'cover.jpg'));
  expect(first).toMatchObject({
    audio: { codec_name: codec, sample_rate: '48000', channels: 2 },
    picture: { disposition: { attached_pic: 1 } },
    cover: `MD5:${createHash('md5').update(cover).digest('hex')}`,
    seconds: expect.closeTo(4, 0.5),
    tags: TAGS,
  });
  expect([second.tags, warnings]).toMatchObject([{ ...TAGS, title: 'Other' }, undefined]);
  const audioBytes = copied[0].size - cover.length * (codec === 'opus' ? 4 / 3 : 1);
  // Opus varies its rate with the sound.
  expect(audioBytes / ((4 * bitRate * 1000) / 8)).toBeCloseTo(1, codec === 'opus' ? 0.1 : 0.7);
  expect(estimate / copied[0].size).toBeCloseTo(1, 0.7);
  expect(sync('--checksum').copied).toEqual([]);
});

it('a cover that the container cannot hold, a cut file and a file that is no audio are each reported', () => {
  const sandbox = libraryWith({ 'gif.mp3': 'gif.mp3' }).write({
    'Music/text.flac': 'no audio',
    'Music/cut.flac': readFileSync(join(made, 'a.flac')).subarray(0, statSync(join(made, 'a.flac')).size / 2),
  });
  const { status, err } = sandbox.run(['sync', 'Music', 'device:/M', '--convert', 'mp3,flac=aac']);
  expect([status, readdirSync(join(sandbox.phone, 'M'))]).toEqual([1, ['cut.m4a', 'gif.m4a']]);
  for (const text of ['gif.mp3 is converted without its cover', 'cut.flac may be damaged', 'text.flac: ffmpeg failed'])
    expect(err).toContain(text);
});

it('libmtp reads the playlist and the album that wpd wrote over USB, also after a track was replaced', async () => {
  const player = new ScriptedDevice(WALKMAN);
  const { coverOf } = actAsWalkman(player);
  const lab = await startLab(player, { vendorId: 0x054c, productId: 0x0385 });
  const sandbox = libraryWith({ 'Live?/a.flac': 'a.flac', 'Live?/b.ogg': 'b.ogg' });
  sandbox.write({ 'Läufe.m3u8': 'Live?/b.ogg\nLive?/a.flac\n' });
  const syncAndRead = async () => {
    const args = ['sync', 'Music', 'device:/Music', '--playlist', 'Läufe.m3u8', '--convert', 'auto', '--delete', '-y'];
    expect(await sandbox.start(args, lab.env).ended).toBe(0);
    const output = await lab.run('mtp-playlists');
    return [...output.matchAll(/^ +(?:Name|\d+): (.*)/gm)].map(([, text]) => text);
  };
  expect(await syncAndRead()).toEqual(['Läufe', 'Björk - Other', `Björk - ${TAGS.title}`]);
  ffmpeg('-i', 'b.ogg', '-c', 'copy', '-metadata:s', 'title=Edited', '-y', sandbox.local('Music/Live?/b.ogg'));
  expect(await syncAndRead()).toEqual(['Läufe', 'Björk - Edited', `Björk - ${TAGS.title}`]);

  expect(await lab.run('mtp-albums')).toMatch(/Name: +Homogenic[^]*Tracks: +2/);
  writeFileSync(join(made, 'sent.jpg'), coverOf('Live_.alb'));
  expect(probe(join(made, 'sent.jpg')).audio).toMatchObject({ codec_name: 'mjpeg', width: 200, height: 160 });
  expect(player.complaints).toEqual([]);
});
