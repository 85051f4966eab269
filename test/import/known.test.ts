import { promises, readdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { importMedia } from '../../src';
import { asideName, uploadName } from '../../src/files/names/temporary-names';
import { onPosix } from '../support/cli';
import { readTree, scratchFolder, writeTree } from '../support/files';
import { jpeg, raw } from '../support/media';
import { counts } from '../support/phone';
import { DAY, ImportRig, TAKEN } from './library';

const [A, B] = [jpeg(TAKEN, 'a'), jpeg(TAKEN, 'b')];

it('does not import a picture that lies anywhere in the library, and tells it from others of its size', async () => {
  const others = Object.fromEntries([...'wxyz'].map((mark) => [`Old/${mark}.jpg`, jpeg(TAKEN, mark)]));
  const rig = new ImportRig({ 'DCIM/a.jpg': A, 'DCIM/b.jpg': B }, { ...others, 'Old/Rome/forum.jpeg': A });
  expect(await rig.run()).toMatchObject({
    copied: [{ to: rig.at(`${DAY}/b.jpg`) }],
    skipped: [{ reason: 'same', to: rig.at('Old/Rome/forum.jpeg') }],
  });
  expect([counts(await rig.run()), rig.reads(), rig.filed().length]).toEqual([[0, 2, 0, 0], 0, 6]);
});

it('compares a lone file of the same size too, and recognises a file whose size the device does not give', async () => {
  expect(counts(await new ImportRig({ 'DCIM/a.jpg': A }, { 'a.jpg': B }).run())).toEqual([1, 0, 0, 0]);
  const rig = new ImportRig({ 'DCIM/a.jpg': A }, { 'x.jpg': A });
  expect(counts(await rig.run({}, { unknownSize: true }))).toEqual([0, 1, 0, 0]);
});

it('recognises a sidecar only beside its own picture', async () => {
  const onPhone = { 'DCIM/a.jpg': A, 'DCIM/a.aae': 'same', 'DCIM/b.jpg': B, 'DCIM/b.aae': 'same' };
  const rig = new ImportRig(onPhone, { 'Old/forum.jpg': A, 'Old/forum.aae': 'same' });
  await rig.run();
  expect(rig.filed()).toEqual([`${DAY}/b.aae`, `${DAY}/b.jpg`, 'Old/forum.aae', 'Old/forum.jpg']);
});

it('a dry run guesses by size and name, and reads nothing', async () => {
  const rig = new ImportRig({ 'DCIM/a.jpg': A, 'DCIM/b.jpg': jpeg(TAKEN, 'longer') }, { 'Old/a.jpg': A });
  expect([counts(await rig.run({ dryRun: true })), rig.reads()]).toEqual([[1, 1, 0, 0], 0]);
});

it('frees the phone after a folder was renamed, and does not back its files up twice', async () => {
  const [rig, backup] = [new ImportRig({ 'DCIM/a.jpg': A, 'DCIM/a.xmp': 'edits', 'DCIM/b.jpg': B }), scratchFolder()];
  await rig.run({ backup });
  renameSync(rig.at('2024'), rig.at('Holiday'));
  expect((await rig.run({ move: true, dryRun: true })).deleted).toHaveLength(3);
  expect([counts(await rig.run({ move: true, backup })), rig.onPhone()]).toEqual([[0, 3, 3, 0], {}]);
  expect(rig.filed(backup)).toEqual(['a.jpg', 'a.xmp', 'b.jpg'].map((name) => `${DAY}/${name}`));
});

it('takes a known folder for a home, and backs up its picture before that leaves the phone', async () => {
  const [known, backup] = [writeTree(scratchFolder(), { 'Rome/forum.jpg': A }), scratchFolder()];
  const rig = new ImportRig({ 'DCIM/a.jpg': A });
  expect((await rig.run({ known })).skipped).toMatchObject([{ to: join(known, 'Rome', 'forum.jpg') }]);
  expect((await rig.run({ move: true })).keptOnDevice).toMatchObject([{ reason: 'no-copy' }]);
  await rig.run({ move: true, known, backup });
  expect([rig.onPhone(), rig.filed(), readTree(backup)]).toEqual([{}, [], readTree(known)]);
});

describe('it is no copy', () => {
  it.each(['.Trash-1000/files/a.jpg', '#recycle/a.jpg', '$RECYCLE.BIN/a.jpg'])('in %s', async (path) => {
    expect(counts(await new ImportRig({ 'DCIM/a.jpg': A }, { [path]: A }).run())).toEqual([1, 0, 0, 0]);
  });

  it.each([uploadName, asideName])('under a temporary name, which a later sync clears away', async (nameFor) => {
    const rig = new ImportRig({ 'DCIM/a.jpg': A }, { [nameFor('x.jpg')]: A });
    expect([counts(await rig.run({ move: true })), rig.filed()]).toEqual([
      [1, 0, 1, 0],
      [`${DAY}/a.jpg`, nameFor('x.jpg')],
    ]);
  });

  it('under a temporary name that the record gives', async () => {
    const [rig, name] = [new ImportRig({ 'DCIM/a.jpg': A }), uploadName('a.jpg')];
    await rig.run();
    renameSync(rig.at(`${DAY}/a.jpg`), rig.at(`${DAY}/${name}`));
    const record = rig.at('.wpd-import.jsonl');
    writeFileSync(record, readFileSync(record, 'utf8').replace(`${DAY}/a.jpg`, `${DAY}/${name}`));
    await rig.run({ move: true });
    expect(Object.keys(rig.onPhone())).toEqual(['DCIM/a.jpg']);
  });

  it("in wpd's data folder, where kept files expire", async () => {
    const rig = new ImportRig({ 'DCIM/a.jpg': A }, { 'AppData/wpd/kept/v1/2024-01-01/a.jpg': A });
    Object.assign(rig, { home: rig.at('AppData/wpd') });
    expect(counts(await rig.run())).toEqual([1, 0, 0, 0]);
  });

  it('in a backup inside the library', async () => {
    const rig = new ImportRig({ 'DCIM/a.jpg': A }, { 'Second/x.jpg': A });
    expect(counts(await rig.run({ backup: rig.at('Second') }))).toEqual([1, 0, 0, 0]);
  });

  it("in the device's own folder, inside the library or as a known folder", async () => {
    const rig = new ImportRig({}, { 'card/DCIM/a.jpg': A });
    Object.assign(rig, { phone: rig.at('card') });
    await expect(rig.run({ known: rig.phone })).rejects.toMatchObject({ kind: 'usage' });
    expect(counts(await rig.run())).toEqual([1, 0, 0, 0]);
  });

  onPosix('behind a link', async () => {
    const rig = new ImportRig({ 'DCIM/a.jpg': A });
    symlinkSync(writeTree(scratchFolder(), { 'a.jpg': A }), rig.at('linked'));
    expect(counts(await rig.run())).toEqual([1, 0, 0, 0]);
  });
});

it('refuses a known folder that is missing, a file or a backup', async () => {
  const [rig, backup] = [new ImportRig({ 'DCIM/a.jpg': A }, { file: '' }), scratchFolder()];
  for (const options of [{ known: rig.at('typo') }, { known: rig.at('file') }, { known: backup, backup }])
    await expect(rig.run(options)).rejects.toThrow(/typo|not a folder|backup/);
  expect(rig.filed()).toEqual(['file']);
});

it('reads each of many files of one name, day and size only a few times', async () => {
  const many = Array.from({ length: 100 }, (_, index) => [`DCIM/${index}/a.nef`, raw(TAKEN, String(1000 + index))]);
  const rig = new ImportRig(Object.fromEntries(many));
  const opened = jest.spyOn(promises, 'open');
  const opens = async (options) => (opened.mockClear(), await rig.run(options), opened.mock.calls.length);
  expect(await opens({})).toBeLessThan(500);
  rmSync(rig.at('.wpd-import.jsonl'));
  expect(await opens({})).toBeLessThan(1000);
  opened.mockRestore();
  expect(rig.filed()).toHaveLength(100);
});

it('goes on when another import of the device ends, and removes the staging folder', async () => {
  const rig = new ImportRig({ 'DCIM/a.jpg': A, 'DCIM/b.jpg': B });
  let removed = 0;
  const onProgress = ({ filesDone }) => {
    const staging = readdirSync(rig.local).find((name) => name.startsWith('.wpd1-import'));
    if (filesDone !== 1 || !staging || readdirSync(rig.at(staging)).length > 0) return;
    rmSync(rig.at(staging), { recursive: true });
    removed++;
  };
  expect([counts(await rig.run({ onProgress })), removed]).toEqual([[2, 0, 0, 0], 1]);
});

it('two imports of one device at once file each picture once', async () => {
  const rig = new ImportRig(Object.fromEntries([...'abcdefgh'].map((mark) => [`DCIM/${mark}.jpg`, jpeg(TAKEN, mark)])));
  const both = await rig.use({ like: 'pixel' }, (device) =>
    Promise.all([1, 2].map(() => importMedia(device, rig.local))),
  );
  expect([both.flatMap(({ failed }) => failed), rig.filed().length]).toEqual([[], 8]);
});
