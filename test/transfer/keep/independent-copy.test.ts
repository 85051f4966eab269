// A file equals itself, so only a file of its own proves anything. Mounts are tried in test/judges/mounts.test.ts.
import { linkSync, mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { download } from '../../../src';
import { onPosix } from '../../support/cli';
import { scratchFolder, writeTree } from '../../support/files';
import { jpeg } from '../../support/media';
import { DAY, ImportRig, TAKEN } from '../../import/library';

const phone = () => new ImportRig({ 'DCIM/a.jpg': jpeg(TAKEN) });

function pointRecordAt(rig: ImportRig, path: string) {
  const record = rig.at('.wpd-import.jsonl');
  writeFileSync(record, readFileSync(record, 'utf8').replace(`${DAY}/a.jpg`, relative(rig.local, path)));
}

onPosix.each<[string, (original: string, copy: string, rig: ImportRig) => void, string]>([
  ['a symbolic link to the original', (original, copy) => symlinkSync(original, copy), 'is a symbolic link'],
  ['a hard link to the original', (original, copy) => linkSync(original, copy), 'is the same file as'],
  [
    "in a link to the original's folder",
    (original, copy) => {
      rmSync(dirname(copy), { recursive: true });
      symlinkSync(dirname(original), dirname(copy));
    },
    'lies outside',
  ],
  ['the original, by a record with ../', (original, _, rig) => pointRecordAt(rig, original), 'lies outside'],
  [
    'any file outside, by a record with ../',
    (_, __, rig) => pointRecordAt(rig, join(writeTree(scratchFolder(), { 'a.jpg': jpeg(TAKEN) }), 'a.jpg')),
    'lies outside',
  ],
])("import --move keeps a file whose library's copy is %s", async (_, replace, reason) => {
  const [rig, backup] = [phone(), scratchFolder()];
  await rig.run();
  rmSync(rig.at(`${DAY}/a.jpg`));
  replace(join(rig.phone, 'DCIM/a.jpg'), rig.at(`${DAY}/a.jpg`), rig);
  const { failed } = await rig.run({ move: true, backup });
  expect([failed.map(({ error }) => error.message), Object.keys(rig.onPhone())]).toEqual([
    [expect.stringContaining(reason)],
    ['DCIM/a.jpg'],
  ]);
});

it("import --move keeps a file whose backup is a hard link to the library's copy", async () => {
  const [rig, backup] = [phone(), scratchFolder()];
  await rig.run();
  mkdirSync(join(backup, DAY), { recursive: true });
  linkSync(rig.at(`${DAY}/a.jpg`), join(backup, DAY, 'a.jpg'));
  const { failed } = await rig.run({ move: true, backup });
  expect([failed[0].error.message, Object.keys(rig.onPhone())]).toEqual([
    expect.stringContaining('is the same file as'),
    ['DCIM/a.jpg'],
  ]);
});

onPosix.each([linkSync, symlinkSync])('get --move keeps a file whose copy is a link to it: %p', async (link) => {
  const rig = phone();
  link(join(rig.phone, 'DCIM/a.jpg'), rig.at('a.jpg'));
  const { failed } = await rig.use({ like: 'pixel' }, (device) =>
    download(device, '/DCIM/a.jpg', rig.local, { move: true }),
  );
  expect([failed.length, Object.keys(rig.onPhone())]).toEqual([1, ['DCIM/a.jpg']]);
});

onPosix("--move refuses a destination among the desktop's mounts of phones", async () => {
  const rig = phone();
  Object.assign(rig, { local: join(writeTree(rig.local, { 'gvfs/mtp:host=Pixel/': '' }), 'gvfs/mtp:host=Pixel') });
  const refusal = { kind: 'usage', message: expect.stringContaining('drive of a phone') };
  await expect(rig.run({ move: true })).rejects.toMatchObject(refusal);
  await expect(
    rig.use({ like: 'pixel' }, (device) => download(device, '/DCIM', rig.local, { move: true })),
  ).rejects.toMatchObject(refusal);
  expect(rig.onDisk()).toEqual({});
});

onPosix.each(['destination', 'backupDir'])('get --move keeps the rest once its %s has gone', async (which) => {
  const rig = new ImportRig({ 'a.txt': 'a', 'b.txt': 'b' });
  const backupDir = scratchFolder();
  const gone = which === 'backupDir' ? backupDir : rig.local;
  // An unmounted disk leaves an empty folder in its place.
  rig.before('DELETE_OBJECTS', 1, () => {
    renameSync(gone, `${gone}-away`);
    mkdirSync(gone);
  });
  await rig.use({ like: 'pixel' }, (device) => download(device, '/*.txt', rig.local, { move: true, backupDir }));
  expect(rig.onPhone()).toEqual({ 'b.txt': 'b' });
});
