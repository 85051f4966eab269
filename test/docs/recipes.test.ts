// Runs each recipe as docs/recipes.md has it, and checks what is on the devices and the disk afterwards.
import { chmodSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { onPosix, ROOT, Sandbox } from '../support/cli';
import { readTree, scratchFolder, writeTree } from '../support/files';
import { jpeg } from '../support/media';
import { shellIn } from '../support/shell';

const sections = readFileSync(join(ROOT, 'docs', 'recipes.md'), 'utf8')
  .split(/^## /m)
  .slice(1);
const RECIPES = Object.fromEntries(sections.map((text) => [text.split('\n')[0], /```sh\n(.*?)```/s.exec(text)[1]]));

/** The devices are given by name, each with its files. */
function kitchen(devices: Record<string, Record<string, string | Uint8Array>>, like: string) {
  const box = new Sandbox({});
  const folders = Object.entries(devices).map(([name, files]) => writeTree(join(scratchFolder(), name), files));
  const shell = shellIn(box, {
    WPD_ATTACH: folders.map((each) => `folder:${each}`).join(),
    WPD_FAULTS: `like=${like}`,
  });
  function cook(title: string) {
    const { status, stderr } = shell(`set -e\n${RECIPES[title]}`);
    expect([status, status === 0 ? '' : stderr]).toEqual([0, '']);
  }
  return { box, folders, shell, cook };
}

it('has a test here for each recipe', () => {
  expect(
    Object.keys(RECIPES).filter((title) => !readFileSync(__filename, 'utf8').includes(`cook('${title}')`)),
  ).toEqual([]);
});

onPosix('backs up both storages, and restores what is missing and no more', () => {
  const files = { 'Phone/DCIM/a.jpg': 'a', 'Phone/Documents/plan.txt': 'plan', 'Card/Music/b.mp3': 'b' };
  const { box, folders, cook } = kitchen({ Galaxy: files }, 'samsung');
  const [phone] = folders;
  cook('Back up a whole phone');
  expect(readTree(box.local('Phone'))).toEqual(files);

  for (const lost of ['Phone/DCIM', 'Card/Music/b.mp3']) rmSync(join(phone, lost), { recursive: true });
  const since = { 'Phone/Documents/plan.txt': 'a better plan', 'Phone/new.txt': 'new' };
  writeTree(phone, since);
  cook('Back up a whole phone');
  expect(readTree(box.local('Phone'))).toEqual({ ...files, ...since });

  const later = { 'Phone/Documents/plan.txt': 'the best plan of all' };
  writeTree(phone, later);
  cook('Restore it');
  expect(readTree(phone)).toEqual({ ...files, ...since, ...later });
});

onPosix('moves to a new phone, and changes nothing that either one had', () => {
  const moving = { 'DCIM/a.jpg': 'a', 'Android/media/chat/b.jpg': 'b' };
  const Old = { ...moving, 'Android/data/app/cache': 'c', 'Android/obb/game': 'g', 'notes.txt': 'old notes' };
  const New = { 'DCIM/first.jpg': 'first', 'notes.txt': 'the new notes' };
  const { folders, cook } = kitchen({ Old, New }, 'pixel');
  cook('Move to a new phone');
  expect(folders.map((folder) => readTree(folder))).toEqual([Old, { ...moving, ...New }]);
});

onPosix('frees the space of old photos, of which there are then two copies', () => {
  const lastMonth = new Date(Date.now() - 30 * 86_400_000).toISOString().slice(0, 16);
  const photos = { 'old.jpg': jpeg('2020-05-31T12:00'), 'new.jpg': jpeg(lastMonth) };
  const files = { 'DCIM/old.jpg': photos['old.jpg'], 'DCIM/new.jpg': photos['new.jpg'], 'DCIM/list.txt': 'list' };
  const { box, folders, cook } = kitchen({ Pixel: files }, 'pixel');
  cook('Free space safely');
  expect(Object.keys(readTree(folders[0])).sort()).toEqual(['DCIM/list.txt', 'DCIM/new.jpg']);
  for (const copy of ['Pictures', 'Second']) {
    const paths = Object.keys(readTree(box.local(copy))).filter((path) => path.endsWith('.jpg'));
    const found = paths.map((path) => [path.split('/').at(-1), readFileSync(box.local(copy, path))]);
    expect(Object.fromEntries(found)).toEqual(photos);
  }
});

onPosix("syncs books and keeps the reader's notes, which a plain --delete would take", () => {
  const readers = {
    'documents/My Clippings.txt': 'highlights',
    'documents/Downloads/bought.kfx': 'bought',
    'documents/Mine/kept.sdr/kept.azw3r': 'notes',
    'documents/Mine/Poems/dropped.sdr/dropped.pds': 'more notes',
  };
  const books = { 'documents/Mine/kept.azw3': 'kept', 'documents/Mine/Poems/dropped.pdf': 'dropped' };
  const { box, folders, shell, cook } = kitchen({ Kindle: { ...readers, ...books } }, 'pixel');
  box.write({ 'Books/kept.azw3': 'kept', 'Books/new.pdf': 'new' });
  const { deleted } = JSON.parse(shell('wpd sync ~/Books device:/documents --delete --dry-run --json').stdout);
  expect(Object.keys(readers).filter((path) => !deleted.some((each) => each.path.endsWith(path)))).toEqual([]);
  cook('Books on a Kindle');
  const mine = { 'documents/Mine/kept.azw3': 'kept', 'documents/Mine/new.pdf': 'new' };
  expect(readTree(folders[0])).toEqual({ ...readers, ...mine });
});

onPosix('readies a rack and collects its results, or touches no phone if one is missing', () => {
  const stale = { 'Download/test/results/stale.xml': 'stale', 'Download/other.txt': 'other' };
  const names = [...'12345678'];
  const { box, folders, shell, cook } = kitchen(
    Object.fromEntries(names.map((name) => [`Phone${name}`, stale])),
    'pixel',
  );
  const tests = folders.map(
    (folder, index) => `cd '${folder}/Download/test'; mkdir results; cp fixtures/a results/${index + 1}`,
  );
  box.write({ 'fixtures/a': 'fixture', 'run-the-tests': `#!/bin/sh -e\n${tests.join('\n')}\n` });
  chmodSync(box.local('run-the-tests'), 0o755);

  renameSync(folders[7], `${folders[7]}-unplugged`);
  expect(shell(RECIPES['A rack of phones in CI'].replace('2m', '0')).status).toBe(3);
  expect(readTree(folders[0])).toEqual(stale);
  renameSync(`${folders[7]}-unplugged`, folders[7]);

  cook('A rack of phones in CI');
  const collected = readdirSync(box.local('collected')).map((name) => readTree(box.local('collected', name)));
  expect(collected).toEqual(names.map((name) => ({ [`results/${name}`]: 'fixture' })));
  expect(readTree(folders[7])['Download/other.txt']).toBe('other');
});
