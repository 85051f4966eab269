import {
  existsSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join, relative } from 'node:path';
import { verifyLibrary, type VerifyOptions } from '../../src';
import { onPosix, Sandbox } from '../support/cli';
import { readTree, scratchFolder, writeTree } from '../support/files';
import { jpeg } from '../support/media';
import { setTime } from '../support/phone';
import { DAY, ImportRig, TAKEN } from './library';

const NAMES = [...'abcdef'];
const FILES = Object.fromEntries(NAMES.map((name) => [`DCIM/${name}.jpg`, jpeg(TAKEN, name)]));
const original = (name: string) => FILES[`DCIM/${name}.jpg`].toString('latin1');

/** Changes one byte and keeps the time, as a failing disk does. */
function rot(path: string, at = 20) {
  const [{ atime, mtime }, data] = [statSync(path), readFileSync(path)];
  data[at] ^= 1;
  writeFileSync(path, data);
  utimesSync(path, atime, mtime);
}

async function imported(local = {}) {
  const [rig, backup] = [new ImportRig(FILES, local), scratchFolder()];
  for (const name of Object.keys(FILES)) setTime(rig.phone, name, '2024-06-01T11:00:01Z');
  await rig.run({ backup });
  const at = (name: string, root = rig.local) => join(root, DAY, `${name}.jpg`);
  return { rig, backup, at, verify: (options: VerifyOptions = {}) => verifyLibrary(rig.local, options) };
}

it.each(['today', 'the first release'])(
  "tells damage from the user's own changes, with a record of %s",
  async (age) => {
    const { rig, at, verify } = await imported();
    const record = rig.at('.wpd-import.jsonl');
    if (age !== 'today') writeFileSync(record, readFileSync(record, 'utf8').replace(/,"(size|modified)":\d+/g, ''));
    rot(at('a'));
    writeFileSync(at('b'), '');
    writeFileSync(at('c'), 'cropped');
    renameSync(at('d'), rig.at('best.jpg'));
    rmSync(at('e'));
    writeTree(rig.local, { 'scan.jpg': 'not imported' });
    expect(await verify()).toMatchObject({
      intact: 1,
      damaged: [
        { path: at('a'), reason: 'contents' },
        { path: at('b'), reason: 'empty' },
      ],
      edited: [{ path: at('c') }],
      moved: [{ path: at('d'), to: rig.at('best.jpg') }],
      missing: [{ path: at('e') }],
      unrecorded: 1,
      failed: [],
    });
  },
);

it('finds and repairs damage in a folder that was renamed', async () => {
  const { rig, backup, at, verify } = await imported();
  rot(at('a'));
  renameSync(rig.at('2024'), rig.at('Holiday'));
  const { moved, repaired, missing } = await verify({ backup, repair: true });
  expect([moved.length, missing, repaired]).toMatchObject([5, [], [{ path: rig.at('Holiday/2024-05-31/a.jpg') }]]);
  expect(rig.onDisk()['Holiday/2024-05-31/a.jpg']).toBe(original('a'));
});

it('finds damage in a file that the import recognised, and although a second copy is whole', async () => {
  const { rig, verify } = await imported({ 'Old/x.jpg': FILES['DCIM/a.jpg'] });
  rot(rig.at('Old/x.jpg'));
  writeTree(rig.local, { 'spare.jpg': FILES['DCIM/a.jpg'] });
  expect((await verify()).damaged).toMatchObject([{ path: rig.at('Old/x.jpg'), intactCopy: rig.at('spare.jpg') }]);
});

it("does not take a later picture that got a deleted one's name for damage", async () => {
  const { rig, at, verify } = await imported();
  rmSync(at('a'));
  setTime(writeTree(rig.phone, { 'DCIM/a.jpg': jpeg(TAKEN, 'other') }), 'DCIM/a.jpg', '2024-06-01T11:00:01Z');
  await rig.run();
  expect(await verify()).toMatchObject({ intact: 6, damaged: [], missing: [{ path: at('a') }] });
});

it('finds one wrong byte anywhere in large files, and reports one that vanishes as it is read', async () => {
  const sizes = [3 << 20, 200_000, 10, (1 << 20) + 1, 6 << 20, 300_000];
  const rig = new ImportRig(
    Object.fromEntries(sizes.map((size, at) => [`DCIM/${at}.mts`, Buffer.alloc(size, `${at}ab`)])),
  );
  for (const at of sizes.keys()) setTime(rig.phone, `DCIM/${at}.mts`, '2024-06-01T11:00:01Z');
  await rig.run({ layout: '{name}.{ext}' });
  rot(rig.at('0.mts'), 2 << 20);
  rot(rig.at('3.mts'), 1 << 20);
  const onProgress = ({ phase }) => phase === 'verifying' && rmSync(rig.at('5.mts'), { force: true });
  expect(await verifyLibrary(rig.local, { onProgress })).toMatchObject({
    intact: 3,
    damaged: [{ path: rig.at('0.mts') }, { path: rig.at('3.mts') }],
    failed: [{ path: rig.at('5.mts') }],
  });
});

describe('repair', () => {
  it('restores either side, keeps the damaged files, and leaves edits and culls alone', async () => {
    const { rig, backup, at, verify } = await imported();
    rot(at('a'));
    writeFileSync(at('b', backup), '');
    writeFileSync(at('c'), 'cropped');
    rmSync(at('d'));
    const before = [rig.onDisk(), readTree(backup)];
    const rehearsal = await verify({ backup, repair: true, dryRun: true });
    expect([rehearsal.repaired.length, rehearsal.damaged.length]).toEqual([2, 2]);
    expect([rig.onDisk(), readTree(backup)]).toEqual(before);

    expect((await verify({ backup, repair: true })).damaged).toEqual([]);
    const [a, b] = [`${DAY}/a.jpg`, `${DAY}/b.jpg`];
    expect([rig.onDisk(), readTree(backup)]).toEqual([
      { ...before[0], [a]: original('a'), [`.wpd-damaged/${a}`]: before[0][a] },
      { ...before[1], [b]: original('b'), [`.wpd-damaged/${b}`]: '' },
    ]);
    rot(at('a'));
    expect(await verify({ backup })).toMatchObject({ intact: 9, damaged: [{ path: at('a') }], unrecorded: 0 });
  });

  it('uses no copy that is damaged or edited itself', async () => {
    const { rig, backup, at, verify } = await imported();
    for (const path of [at('a'), at('b')]) writeFileSync(path, '');
    rot(at('a', backup));
    writeFileSync(at('b', backup), 'cropped');
    const before = rig.onDisk();
    const { damaged, repaired } = await verify({ backup, repair: true });
    expect([damaged.length, repaired, rig.onDisk()]).toEqual([3, [], before]);
  });

  it.each(['the copy', 'the damaged file'])('replaces nothing if %s changes after it was checked', async (which) => {
    const { backup, at, verify } = await imported();
    writeFileSync(at('a'), '');
    const onProgress = ({ phase }) =>
      phase === 'copying' && (which === 'the copy' ? rot(at('a', backup)) : writeFileSync(at('a'), 'mine'));
    const { damaged, failed } = await verify({ backup, repair: true, onProgress });
    const left = which === 'the copy' ? '' : 'mine';
    expect([damaged.length, failed.length, readFileSync(at('a'), 'utf8')]).toEqual([1, 1, left]);
  });

  it('replaces nothing that it cannot keep', async () => {
    const { rig, backup, at, verify } = await imported({ '.wpd-damaged': 'in the way' });
    writeFileSync(at('a'), '');
    expect([(await verify({ backup, repair: true })).failed.length, rig.onDisk()[`${DAY}/a.jpg`]]).toEqual([1, '']);
  });

  onPosix('touches nothing outside the library, whatever the record or a link says', async () => {
    const { rig, backup, at, verify } = await imported();
    const outside = writeTree(scratchFolder(), { 'a.jpg': '', 'b.jpg': '' });
    const record = rig.at('.wpd-import.jsonl');
    const line = readFileSync(record, 'utf8')
      .trim()
      .split('\n')
      .find((each) => each.includes('a.jpg'));
    writeFileSync(record, `\n${line.replace(`${DAY}/a.jpg`, relative(rig.local, `${outside}/a.jpg`))}\n`, {
      flag: 'a',
    });
    rmSync(at('b'));
    symlinkSync(`${outside}/b.jpg`, at('b'));
    expect((await verify({ backup, repair: true })).repaired).toEqual([]);
    expect(readTree(outside)).toEqual({ 'a.jpg': '', 'b.jpg': '' });
  });
});

it('lists what exists only on the device, and reads only what the record cannot settle', async () => {
  const { rig, at, verify } = await imported();
  writeTree(rig.phone, { 'DCIM/new.jpg': jpeg(TAKEN, 'longer'), 'DCIM/filed.jpg': jpeg(TAKEN, 'by hand') });
  writeTree(rig.local, { 'Mine/x.jpg': jpeg(TAKEN, 'by hand') });
  rot(at('a'));
  rmSync(at('b'));
  renameSync(at('c'), rig.at('best.jpg'));
  const { onlyOnDevice } = await rig.use({ like: 'pixel' }, (device) => verify({ device }));
  expect(onlyOnDevice.map(({ path }) => path.split('/').pop())).toEqual(['a.jpg', 'b.jpg', 'new.jpg']);
  expect(rig.reads()).toBeLessThan(NAMES.length);
});

it('reports its progress, and can be cancelled', async () => {
  const { verify } = await imported();
  const seen = [];
  const { bytes } = await verify({ onProgress: (progress) => seen.push(progress) });
  expect(seen.at(-1)).toMatchObject({ phase: 'verifying', filesTotal: 6, bytesDone: bytes, bytesTotal: bytes });
  const controller = new AbortController();
  const onProgress = ({ bytesDone }) => bytesDone > 0 && controller.abort();
  await expect(verify({ signal: controller.signal, onProgress })).rejects.toMatchObject({ kind: 'cancelled' });
});

it('refuses a folder with no record, a backup that is not there, and wrong options', async () => {
  const { rig, verify } = await imported();
  await expect(verifyLibrary(rig.at('typo'))).rejects.toMatchObject({ kind: 'not-found' });
  await expect(verify({ backup: scratchFolder() })).rejects.toThrow('is not there');
  for (const options of [{ backup: rig.local }, { backup: 5 }, { repair: 'no' }, { device: 'demo' }])
    await expect(verify(options as never)).rejects.toMatchObject({ kind: 'usage' });
  expect(existsSync(rig.at('typo'))).toBe(false);
});

it('the command exits with 1 for damage alone, and uses a device only if it is named', () => {
  const box = new Sandbox(FILES);
  const importing = ['import', 'L', '--backup', 'B', '--verify', '--fault', 'like=pixel'];
  box.run(importing);
  rmSync(box.local('L', DAY, 'b.jpg'));
  expect(box.ok('verify', 'L')).toMatch(/^missing .*b\.jpg\nRead 5 files .*: 5 intact, 1 missing\.\n$/);
  writeFileSync(box.local('L', DAY, 'a.jpg'), '');
  const { status, out } = box.run(['verify', 'L', '--json', '-d', `folder:${box.phone}`]);
  expect([status, JSON.parse(out)]).toMatchObject([1, { damaged: [{ reason: 'empty' }], onlyOnDevice: [{}, {}] }]);
  expect(box.ok('verify', 'L', '--backup', 'B', '--repair')).toMatch(/^repaired .*a\.jpg from /m);
  expect(box.run(importing).out).toContain('Compared 0 files with the device. It did not read 6');
});
