// litmus, rclone, and a drive through FUSE, which needs /dev/fuse.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { Sandbox } from '../support/cli';
import { condaProgram } from '../support/conda';
import { noise, readTree, writeTree } from '../support/files';
import { setTime } from '../support/phone';
import { judge } from './programs';
import { serveFrom } from './serving';

const RCLONE = condaProgram('rclone');
const NAMES = [
  'a b',
  '100%',
  '%41',
  'a#b?c',
  'a+b&c=d;e',
  `it's "so"`,
  '<b>',
  'é 😀',
  'e\u0301x',
  '[x]{y}*',
  '-',
  '..a',
  '_DSC1.NEF',
  'x'.repeat(240),
];
const TREE = {
  ...Object.fromEntries(
    NAMES.flatMap((name) => [
      [`${name}.txt`, name],
      [`${name}/empty`, ''],
    ]),
  ),
  'large.bin': noise(3_000_000),
};

it.each([
  [[], 'Internal storage'],
  [['--fault', 'like=samsung'], 'Phone'],
  [['--fault', 'like=canon'], 'SD1'],
])('litmus passes all its 104 tests with %j', async (fault, storage) => {
  const box = new Sandbox({ 'Phone/': '', 'SD1/': '' });
  const report = judge('litmus', ['-k', await serveFrom(box, `/${storage}`, ...fault)], { cwd: box.cwd });
  const passed = [...report.matchAll(/tests run: (\d+) passed/g)].reduce((sum, [, number]) => sum + Number(number), 0);
  expect([report.match(/.*(FAIL|WARNING).*/g), passed]).toEqual([null, 104]);
});

it.each(['other', 'owncloud'])(
  'rclone copies a tree with awkward names up and down, as to the vendor "%s"',
  async (vendor) => {
    const box = new Sandbox({});
    const [up, down] = [writeTree(box.local('up'), TREE), box.local('down')];
    const flags = [
      '--config=',
      '--retries=1',
      '--low-level-retries=1',
      `--webdav-vendor=${vendor}`,
      `--webdav-url=${await serveFrom(box, '/Interner gemeinsamer Speicher', '--fault', 'like=pixel')}`,
    ];
    for (const args of [
      ['copy', up, ':webdav:'],
      ['check', '--download', up, ':webdav:'],
      ['copy', ':webdav:', down],
    ])
      judge(RCLONE, [...args, ...flags]);
    for (const copy of [box.phone, down]) judge('diff', ['-r', up, copy]);
    expect(Object.keys(readTree(down))).toHaveLength(2 * NAMES.length + 1);
  },
);

it('wpd mount takes cp -r, rsync, a save by rename and a seek, and detaches once the writes are through', async () => {
  const video = Buffer.alloc(200_000_000, noise(10_007));
  const box = new Sandbox({ 'Phone/video.mp4': video, 'Phone/note.txt': 'first' });
  const phone = join(box.phone, 'Phone');
  const tree = writeTree(box.local('tree'), TREE);
  setTime(tree, 'large.bin', '2020-02-03T04:05:06Z');
  const program = box.start(['mount', 'drive', '--from', '/Phone', '--fault', 'like=samsung'], {
    PATH: dirname(RCLONE) + delimiter + process.env.PATH,
  });
  const shell = (line: string) => judge('sh', ['-ec', line], { cwd: box.cwd });
  try {
    await program.sees('Ctrl-C detaches');
    expect(shell('cat /proc/[0-9]*/cmdline 2>/dev/null || true')).not.toMatch(
      /127\.0\.0\.1:\d+\/[\da-f]{32}.*--vfs|--vfs[^\n]{0,400}127\.0\.0\.1/,
    );
    shell('dd if=drive/video.mp4 of=piece bs=1000 skip=150000 count=100');
    expect(readFileSync(box.local('piece')).equals(video.subarray(150_000_000, 150_100_000))).toBe(true);
    shell(
      'sed -i s/first/second/ drive/note.txt; cp -r tree drive/copied; rsync -rt tree/ drive/synced; diff -r tree drive/synced',
    );
  } finally {
    program.child.kill('SIGINT');
    expect(await program.ended).toBe(0);
  }
  for (const copy of ['copied', 'synced']) judge('diff', ['-r', tree, join(phone, copy)]);
  expect([readdirSync(phone), readFileSync(join(phone, 'note.txt'), 'utf8'), existsSync(box.local('drive'))]).toEqual([
    ['copied', 'note.txt', 'synced', 'video.mp4'],
    'second',
    false,
  ]);
  expect(statSync(join(phone, 'synced', 'large.bin')).mtime.toISOString()).toBe('2020-02-03T04:05:06.000Z');
});
