import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onPosix, Sandbox } from '../support/cli';
import { readTree, scratchFolder, writeTree } from '../support/files';
import { jpeg } from '../support/media';
import { counts } from '../support/phone';
import { DAY, ImportRig, TAKEN } from './library';

const FILES = Object.fromEntries(['a', 'b', 'c'].map((name) => [`DCIM/${name}.jpg`, jpeg(TAKEN, name)]));
const FILED = ['a', 'b', 'c'].map((name) => `${DAY}/${name}.jpg`);

/** An unmounted disk leaves an empty folder in its place, or none. */
function takeAway(folder: string, leaves: string) {
  renameSync(folder, `${folder}-away`);
  if (leaves === 'an empty folder') mkdirSync(folder);
}

it('the command writes each --backup, says what each got, and warns of a shared disk', () => {
  const box = new Sandbox(FILES);
  const run = (...flags: string[]) => box.run(['import', 'L', '--fault', 'like=pixel', ...flags]);
  run('--include', 'a.jpg');
  const { status, out, err } = run('--backup', 'X', '--backup', 'Y', '--move');
  expect([status, readTree(box.phone)]).toEqual([0, {}]);
  for (const name of 'XY') {
    expect(Object.keys(readTree(box.local(name))).sort()).toEqual(FILED);
    expect(out).toMatch(new RegExp(`Backed up 3 files .*${name}.* 1 imported earlier`));
    expect(err).toContain(`${box.local(name)} is on the same disk`);
  }
  rmSync(box.local('X'), { recursive: true });
  expect(run('--backup', 'X')).toMatchObject({ status: 1, err: expect.stringContaining('--new-backup') });
  expect(run('--backup', 'X', '--new-backup').out).toContain('Backed up 3 files');
  expect(run('--backup', 'X', '--new-backup', '--watch').status).toBe(2);
});

it('takes a list, and gives the first copy as "backup" and all as "backups"', async () => {
  const [rig, backup] = [new ImportRig(FILES), [scratchFolder(), scratchFolder()]];
  const backups = backup.map((folder) => join(folder, FILED[0]));
  expect((await rig.run({ backup })).copied[0]).toMatchObject({ backup: backups[0], backups });
});

it.each([5, [true], ''])('refuses %j as the backup', async (backup) => {
  await expect(new ImportRig(FILES).run({ backup: backup as never })).rejects.toMatchObject({ kind: 'usage' });
});

it('deletes nothing while one backup fails, and still writes the other', async () => {
  const [rig, backup] = [new ImportRig(FILES), [writeTree(scratchFolder(), { 2024: 'in the way' }), scratchFolder()]];
  expect([counts(await rig.run({ backup, move: true })), rig.filed(backup[1])]).toEqual([[3, 0, 0, 3], FILED]);
});

it('catches up from the library, also with what the device has lost, and only once', async () => {
  const [rig, backup] = [new ImportRig(FILES), join(scratchFolder(), 'new')];
  await rig.run();
  rmSync(join(rig.phone, 'DCIM/a.jpg'));
  rmSync(rig.at(FILED[2]));
  const got = [{ folder: backup, copied: 2, caughtUp: 2, bytes: 2 * FILES['DCIM/a.jpg'].length }];
  expect([(await rig.run({ backup, dryRun: true })).backups, existsSync(backup)]).toEqual([got, false]);
  expect([(await rig.run({ backup })).backups, rig.reads(), rig.filed(backup)]).toEqual([got, 0, FILED.slice(0, 2)]);
  expect((await rig.run({ backup })).backups).toMatchObject([{ copied: 0 }]);
});

it('replaces nothing in a backup as it catches up', async () => {
  const [rig, backup] = [new ImportRig(FILES), writeTree(scratchFolder(), { [FILED[0]]: 'another' })];
  await rig.run();
  await rig.run({ backup });
  expect((await rig.run({ backup })).backups).toMatchObject([{ copied: 0 }]);
  expect(readTree(backup)).toMatchObject({ [FILED[0]]: 'another', [`${DAY}/a-2.jpg`]: rig.onDisk()[FILED[0]] });
});

it('catches up with nothing that lies outside the library', async () => {
  const [rig, backup] = [new ImportRig(FILES), scratchFolder()];
  await rig.run();
  const record = rig.at('.wpd-import.jsonl');
  writeFileSync(`${rig.local}-private.jpg`, 'private');
  const outside = `../${rig.local.split(/[/\\]/).pop()}-private.jpg`;
  writeFileSync(record, readFileSync(record, 'utf8').replace(FILED[0], outside));
  await rig.run({ backup });
  expect(rig.filed(backup)).toEqual(FILED.slice(1));
});

describe.each(['an empty folder', 'no folder'])('a backup that goes, and leaves %s,', (leaves) => {
  onPosix('stops the run', async () => {
    const [rig, backup] = [new ImportRig(FILES), scratchFolder()];
    rig.before('RESOURCES_OPEN', 3, () => takeAway(backup, leaves));
    await expect(rig.run({ backup, move: true })).rejects.toThrow('unmounted');
    expect([Object.keys(rig.onPhone()), existsSync(join(backup, '2024'))]).toEqual([
      ['DCIM/b.jpg', 'DCIM/c.jpg'],
      false,
    ]);
  });

  it('stops a later run, unless it is to start anew', async () => {
    const [rig, backup] = [new ImportRig(FILES), scratchFolder()];
    await rig.run({ backup });
    takeAway(backup, leaves);
    await expect(rig.run({ backup, move: true })).rejects.toThrow('is not there');
    expect([Object.keys(rig.onPhone()).length, existsSync(join(backup, '2024'))]).toEqual([3, false]);
    await rig.run({ backup, newBackup: true });
    expect(rig.filed(backup)).toEqual(FILED);
  });
});
