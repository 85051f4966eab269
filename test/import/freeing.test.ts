import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { importMedia, type ImportOptions } from '../../src';
import { CAMERA } from '../drivers/mtp/scripted/profiles';
import { openScripted } from '../drivers/mtp/scripted/set-up';
import { Sandbox } from '../support/cli';
import { readTree, scratchFolder } from '../support/files';
import { clip, jpeg, raw } from '../support/media';
import { counts, setTime } from '../support/phone';
import { DAY, ImportRig, TAKEN } from './library';

const daysAgo = (days: number) => new Date(Date.now() - days * 86_400_000).toISOString().slice(0, 16);
// Their names are not in the order of their ages, and the device's times say that all are of today.
const AGES = { a: 400, b: 10, c: 900, d: 600 };
const FILES = Object.fromEntries(Object.entries(AGES).map(([name, days]) => [`DCIM/${name}.jpg`, jpeg(daysAgo(days))]));
const SIZE = FILES['DCIM/a.jpg'].length;
const left = (rig: ImportRig) => Object.keys(rig.onPhone()).map((path) => path.replace('DCIM/', ''));

function withUndated() {
  const rig = new ImportRig({ ...FILES, 'DCIM/undated.jpg': 'no date' });
  setTime(rig.phone, 'DCIM/undated.jpg', 0);
  return rig;
}

describe('keep', () => {
  it('imports everything, and deletes only what is known to be older', async () => {
    const rig = withUndated();
    const { copied, freed, keptOnDevice } = await rig.run({ move: true, keep: '1y' });
    expect([copied.length, freed, keptOnDevice]).toEqual([5, 3 * SIZE, undefined]);
    expect(left(rig)).toEqual(['b.jpg', 'undated.jpg']);
  });

  it('a dry run after an import says what would be freed, by the recorded dates and without reading', async () => {
    const rig = withUndated();
    await rig.run();
    const { freed } = await rig.run({ move: true, keep: '18mo', dryRun: true });
    expect([freed, rig.reads(), left(rig).length]).toEqual([2 * SIZE, 0, 5]);
    expect((await rig.run({ move: true, keep: '18mo' })).freed).toEqual(freed);
  });

  it('goes by the corrected clock', async () => {
    const rig = new ImportRig(FILES);
    await rig.run({ move: true, keep: '1y', timeShift: '+100d' });
    expect(left(rig)).toEqual(['a.jpg', 'b.jpg']);
  });
});

describe('free', () => {
  // The device then says that it has no space at all.
  const FULL = { full: true };

  it.each<[ImportOptions, string[]]>([
    [{ free: SIZE + 1 }, ['a.jpg', 'b.jpg', 'undated.jpg']],
    [{ free: SIZE }, ['a.jpg', 'b.jpg', 'd.jpg', 'undated.jpg']],
    [{ free: '1M', keep: '1y' }, ['b.jpg', 'undated.jpg']],
    [{ free: '1M' }, ['undated.jpg']],
    [{ free: '4000T' }, ['a.jpg', 'b.jpg', 'c.jpg', 'd.jpg', 'undated.jpg']],
  ])('%j deletes the oldest, and leaves %j', async (options, names) => {
    const rig = withUndated();
    const { copied, warnings } = await rig.run({ move: true, ...options }, FULL);
    expect([copied.length, left(rig), warnings !== undefined]).toEqual([5, names, typeof options.free === 'string']);
  });

  it('deletes nothing from a device that has the space', async () => {
    const rig = new ImportRig(FILES);
    expect(counts(await rig.run({ move: true, free: '1k' }))).toEqual([4, 0, 0, 0]);
  });

  it('compares again what it filed earlier in the run, and takes the next oldest instead', async () => {
    const rig = new ImportRig(FILES);
    const spoil = () => writeFileSync(rig.at(rig.filed().find((name) => name.endsWith('c.jpg'))), Buffer.alloc(SIZE));
    const onProgress = ({ path, phase }) => phase === 'copying' && path.endsWith('d.jpg') && spoil();
    const { keptOnDevice } = await rig.run({ move: true, free: 1, onProgress }, FULL);
    expect([keptOnDevice, left(rig)]).toMatchObject([[{ reason: 'no-copy' }], ['a.jpg', 'b.jpg', 'c.jpg']]);
  });
});

describe('a shot', () => {
  const SHOT = { 'DCIM/a.jpg': jpeg(TAKEN), 'DCIM/a.nef': raw(TAKEN), 'DCIM/a.xmp': 'edits' };
  const ALL = ['a.jpg', 'a.nef', 'a.xmp'];

  it("goes whole, with its clip's companions, and the picture goes last", async () => {
    const companions = Object.fromEntries(['LRF', 'AAC', 'MOI'].map((end) => [`DCIM/a.${end}`, end]));
    const rig = new ImportRig({ 'DCIM/a.MP4': clip('2020-05-31T12:00'), ...companions });
    const { deleted } = await rig.run({ move: true, keep: '1y' });
    expect([left(rig), deleted.at(-1).path]).toEqual([[], expect.stringContaining('a.MP4')]);
  });

  it('stays whole if the library has lost one of its files', async () => {
    const rig = new ImportRig(SHOT);
    await rig.run();
    rmSync(rig.at(`${DAY}/a.nef`));
    const { keptOnDevice } = await rig.run({ move: true });
    expect([left(rig), keptOnDevice.map(({ reason }) => reason)]).toEqual([
      ALL,
      ['rest-of-shot', 'no-copy', 'rest-of-shot'],
    ]);
  });

  it('stays whole if a filter leaves one of its files out', async () => {
    const rig = new ImportRig(SHOT);
    expect([counts(await rig.run({ move: true, exclude: '*.nef' })), left(rig)]).toEqual([[2, 0, 0, 0], ALL]);
  });

  it('stays whole if one of its files cannot be fetched', async () => {
    const rig = new ImportRig(SHOT);
    const onProgress = ({ path }) => path.endsWith('.nef') && rmSync(join(rig.phone, 'DCIM/a.nef'), { force: true });
    expect([counts(await rig.run({ move: true, onProgress })), left(rig)]).toEqual([
      [2, 0, 0, 1],
      ['a.jpg', 'a.xmp'],
    ]);
  });

  it('stays whole if one of its files changes after it was fetched', async () => {
    const rig = new ImportRig(SHOT);
    const onProgress = ({ path }) => path.endsWith('.xmp') && setTime(rig.phone, 'DCIM/a.jpg', '2025-01-02');
    expect([counts(await rig.run({ move: true, onProgress })), left(rig)]).toEqual([[3, 0, 0, 1], ALL]);
  });

  it('stays whole if the camera protects one of its files', async () => {
    const { device, store } = await openScripted(CAMERA);
    const parent = store.addFolder('DCIM').handle;
    store.add({ name: 'a.jpg', parent, data: jpeg(TAKEN), isProtected: true });
    store.add({ name: 'a.nef', parent, data: raw(TAKEN) });
    const { failed } = await importMedia(device, scratchFolder(), { move: true });
    expect([failed, store.names]).toMatchObject([[{ error: { kind: 'access-denied' } }], ['DCIM', 'a.jpg', 'a.nef']]);
  });

  it('is not cut in two by cancelling', async () => {
    const [rig, controller] = [new ImportRig({ ...SHOT, 'DCIM/b.jpg': jpeg(TAKEN, 'b') }), new AbortController()];
    rig.before('DELETE_OBJECTS', 1, () => controller.abort());
    await expect(rig.run({ move: true, signal: controller.signal })).rejects.toMatchObject({
      kind: 'cancelled',
      summary: { deleted: [{}, {}, {}] },
    });
    expect(left(rig)).toEqual(['b.jpg']);
  });
});

it('warns of iCloud before it deletes from an iPhone, and only then', async () => {
  const rig = new ImportRig({ '202405_a/a.jpg': jpeg(TAKEN) });
  expect((await rig.run({}, { like: 'iphone' })).warnings).toBeUndefined();
  const heard = [];
  await rig.run({ move: true, onWarning: (text) => heard.push([text, left(rig).length]) }, { like: 'iphone' });
  expect([heard, left(rig)]).toEqual([[[expect.stringContaining('iCloud Photos'), 1]], []]);
});

it.each<object>([
  { keep: '1y' },
  { free: '1G' },
  { move: true, keep: '6m' },
  { move: true, keep: '' },
  { move: true, keep: true },
  { move: true, free: 'lots' },
  { move: true, kepe: '1y' },
])('refuses %j before it asks the device anything', async (options) => {
  const rig = new ImportRig(FILES);
  await expect(rig.run(options)).rejects.toMatchObject({ kind: 'usage' });
  expect(rig.commands).toEqual([]);
});

it('the command gives the bytes freed, and names what it kept', () => {
  const box = new Sandbox(FILES);
  const { copied } = box.json('import', 'L', '--fault', 'like=pixel');
  appendFileSync(copied[0].to, 'edited');
  const { status, out } = box.run(['import', 'L', '--move', '--keep', '1y', '--fault', 'like=pixel']);
  expect([status, Object.keys(readTree(box.phone))]).toEqual([0, ['DCIM/a.jpg', 'DCIM/b.jpg']]);
  expect(out).toMatch(/^Freed [\d.]+ \w+ on the device\.\nKept .*a\.jpg: the library has no unchanged copy/m);
});
