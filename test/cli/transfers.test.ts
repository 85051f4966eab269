import { cpSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { silentMp3 } from '../../src/drivers/virtual/demo/mp3';
import { onPosix, ROOT, Sandbox, until } from '../support/cli';
import { noise, readTree, scratchFolder, writeTree } from '../support/files';

const timesOf = (root: string) =>
  Object.keys(readTree(root)).map((name) => Math.floor(statSync(join(root, name)).mtimeMs));

onPosix('takes a tree of real files there and back, with their times, and reports its links', () => {
  const box = new Sandbox({});
  cpSync(join(ROOT, 'node_modules', 'rxjs'), box.local('real'), { recursive: true });
  const [files, times] = [readTree(box.local('real')), timesOf(box.local('real'))];
  symlinkSync('package.json', box.local('real', 'link'));
  expect(box.run(['put', 'real', '/'])).toMatchObject({
    status: 0,
    err: expect.stringMatching(/^Skipped .*link: a symbolic link\n$/),
  });
  expect(box.ok('get', '/real', 'back')).toMatch(/^Copied \d{4} files \([\d.]+ MiB\)( in .* s)?\.\n$/);
  expect(readTree(box.local('back'))).toEqual(files);
  expect(timesOf(box.local('back'))).toEqual(times);
});

it('gives the documented JSON', () => {
  const box = new Sandbox({ 'a.txt': 'abc', 'b.txt': 'b' }).write({ 'b.txt': 'different' });
  const { status, out } = box.run(['get', '/*.txt', '.', '--json']);
  expect(status).toBe(1);
  expect(JSON.parse(out)).toEqual({
    copied: [{ path: '/Internal storage/a.txt', to: box.local('a.txt'), size: 3 }],
    skipped: [],
    deleted: [],
    failed: [
      {
        path: '/Internal storage/b.txt',
        error: expect.objectContaining({ kind: 'exists', advice: 'Use --overwrite to replace it.' }),
      },
    ],
    bytes: 3,
  });
});

it('exits with 3 on an unplug, and says what had arrived', () => {
  const box = new Sandbox({ 'a.txt': 'abc', 'b.txt': 'defg' });
  const { status, out } = box.run(['get', '/*.txt', '.', '--json', '--fault', 'unplug-after=5']);
  expect([status, JSON.parse(out)]).toMatchObject([3, { copied: [{ size: 3 }], error: { kind: 'disconnected' } }]);
});

it("sends a track's tags, whatever the case of its extension", () => {
  const box = new Sandbox({}).write({
    'x.MP3': silentMp3(4800, { TIT2: 'Tïtle', TPE1: 'Artist', TALB: 'Album', TRCK: '7/12' }),
    'broken.flac': 'no music',
  });
  box.ok('put', 'x.MP3', 'broken.flac', '/');
  expect(box.json('props', '/x.MP3')).toMatchObject({
    WPD_MEDIA_TITLE: 'Tïtle',
    WPD_MEDIA_ARTIST: 'Artist',
    WPD_MUSIC_ALBUM: 'Album',
    WPD_MUSIC_TRACK: 7,
    WPD_MEDIA_DURATION: 4800,
  });
});

it('saves thumbnails, and does not take them for the pictures', () => {
  const box = new Sandbox();
  box.ok('get', '/DCIM/Camera', 'small', '--thumbnail');
  expect(box.json('get', '/DCIM/Camera/*', 'small', '--thumbnail').skipped).toHaveLength(3);
  expect(box.run(['get', '/DCIM/Camera/*', 'small']).err).toContain('is different');
  expect(box.run(['get', '/Documents', '.', '--thumbnail']).err).toContain('has no thumbnail');
});

onPosix.each([
  ['get', ['/big.bin', '.']],
  ['put', ['other.bin', '/']],
])('%s acknowledges Ctrl-C, exits with 130 and finishes on the next run', async (command, args) => {
  const box = new Sandbox({ 'big.bin': noise(2_000_000) }).write({ 'other.bin': noise(2_000_000, 2) });
  const target = command === 'get' ? box.cwd : box.phone;
  const program = box.start([command, ...args, '--fault', 'slow=100k']);
  await until(() =>
    readdirSync(target).some((name) => name.startsWith('.wpd') && statSync(join(target, name)).size > 0),
  );
  program.child.kill('SIGINT');
  expect(await program.ended).toBe(130);
  expect(program.err).toMatch(/^Stopping/);
  expect(readdirSync(target).filter((name) => !name.endsWith('.part'))).toHaveLength(1);
  const [copied] = box.json(command, ...args).copied;
  expect(copied.resumedFrom > 0).toBe(command === 'get');
  expect(readdirSync(target).sort()).toEqual(['big.bin', 'other.bin']);
});

it('sync says what it kept, warns of an idle --exclude, and refuses an empty path', () => {
  const box = new Sandbox({ 'D/a.jpg': 'this year' }).write({ 'out/a.jpg': 'old' });
  const { out, err } = box.run(['sync', 'device:/D', 'out', '--delete', '--yes', '--exclude', 'typo']);
  expect([out, err]).toEqual([
    expect.stringContaining(`Kept 1 old file in ${join(box.home, 'kept')}`),
    '--exclude "typo" matched nothing on either side.\n',
  ]);
  box.write({ 'out/a.jpg': 'old' });
  expect(box.json('sync', 'device:/D', 'out', '--no-backup').copied[0].kept).toBeUndefined();
  expect(box.run(['sync', 'out', 'device:', '--delete', '--yes']).status).toBe(2);
});

describe('several devices', () => {
  function rack() {
    const root = writeTree(scratchFolder(), { 'one/DCIM/a.jpg': '1', 'two/DCIM/a.jpg': '2', 'bare/': '' });
    const [one, two, bare] = ['one', 'two', 'bare'].map((name) => `folder:${join(root, name)}`);
    return { box: new Sandbox().write({ 'lesson/x.txt': 'x' }), root, one, two, bare };
  }

  it.each([
    ['get', '/DCIM', 'out'],
    ['sync', 'device:/DCIM', 'out'],
  ])('%s gives each its own subfolder, and one failure stops no other', (...args) => {
    const { box, one, two, bare } = rack();
    const { status, out } = box.run([...args, '--all-devices', '--json'], {
      env: { WPD_ATTACH: [bare, one, two].join() },
    });
    expect([status, JSON.parse(out)]).toMatchObject([
      1,
      { copied: [{ device: one }, { device: two }], failed: [{ device: bare }] },
    ]);
    const saved = Object.entries(readTree(box.local('out'))).map(
      ([name, data]) => name.replace(/ \(\w+\)(\/DCIM)?/, '') + data,
    );
    expect(saved).toEqual(['one/a.jpg1', 'two/a.jpg2']);
  });

  it('put goes to each that --device names, though one is missing', () => {
    const { box, root, one, two } = rack();
    expect(box.run(['put', 'lesson', '/', '-d', one, '-d', 'unplugged', '-d', two])).toMatchObject({
      status: 1,
      err: expect.stringContaining('unplugged: No attached device'),
    });
    expect(readTree(root)).toMatchObject({ 'one/lesson/x.txt': 'x', 'two/lesson/x.txt': 'x' });
  });

  it('they work side by side', async () => {
    const { box, root, one, two } = rack();
    box
      .write({ 'big.bin': noise(900_000) })
      .start(['put', 'big.bin', '/', '-d', one, '-d', two, '--fault', 'slow=10k']);
    const uploading = () =>
      ['one', 'two'].filter((name) => readdirSync(join(root, name)).some((file) => file.startsWith('.wpd')));
    await until(() => uploading().length === 2);
    expect(uploading()).toEqual(['one', 'two']);
  });
});
