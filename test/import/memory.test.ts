import '../support/watched-disk';
import { appendFileSync, cpSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Faults } from '../../src';
import { onPosix } from '../support/cli';
import { noise, scratchFolder, writeTree } from '../support/files';
import { jpeg, raw } from '../support/media';
import { counts, setTime } from '../support/phone';
import { disk, killedAt } from '../support/watched-disk';
import { DAY, ImportRig, TAKEN } from './library';

const NAMES = ['a.jpg', 'b.jpg', 'c.jpg'];
const phone = () => new ImportRig(Object.fromEntries(NAMES.map((name) => [`DCIM/${name}`, jpeg(TAKEN, name)])));

async function culled() {
  const rig = phone();
  await rig.run();
  rmSync(rig.at(`${DAY}/a.jpg`));
  renameSync(rig.at(`${DAY}/b.jpg`), rig.at('best.jpg'));
  writeFileSync(rig.at(`${DAY}/c.jpg`), 'edited');
  return rig;
}

it('fetches nothing again that was deleted, renamed or edited, also once the library has moved', async () => {
  const rig = await culled();
  const moved = scratchFolder();
  cpSync(rig.local, moved, { recursive: true });
  Object.assign(rig, { local: moved, home: scratchFolder() });
  expect([counts(await rig.run()), rig.reads()]).toEqual([[0, 3, 0, 0], 0]);
  expect(counts(await rig.run({ again: true }))).toEqual([2, 1, 0, 0]);
});

it.each([60, -330, 7])(
  'duplicates nothing after the clock moves by %i minutes, and reads each file once',
  async (clockShift) => {
    const rig = await culled();
    expect(counts(await rig.run({}, { clockShift }))).toEqual([0, 3, 0, 0]);
    expect([counts(await rig.run({}, { clockShift })), rig.reads()]).toEqual([[0, 3, 0, 0], 0]);
  },
);

it.each([
  ['another time', '2024-06-01T11:00Z', '2024-06-01T12:00Z'],
  ['a clock that was reset', '2000-01-01T00:00:20Z', '2000-01-01T00:00:20Z'],
  ['no clock', 0, 0],
])('a new picture with an old name and size is imported, given %s', async (_, first, second) => {
  const rig = new ImportRig();
  for (const [mark, time] of [
    ['1', first],
    ['2', second],
  ]) {
    setTime(writeTree(rig.phone, { 'DCIM/a.nef': raw(TAKEN, mark as string) }), 'DCIM/a.nef', time);
    expect(counts(await rig.run())).toEqual([1, 0, 0, 0]);
  }
  expect([counts(await rig.run()), rig.filed()]).toEqual([
    [0, 1, 0, 0],
    [`${DAY}/a-2.nef`, `${DAY}/a.nef`],
  ]);
});

it("does not take another camera's picture for one that it has", async () => {
  const rig = new ImportRig();
  for (const mark of '12') {
    Object.assign(rig, { phone: writeTree(scratchFolder(), { 'DCIM/a.nef': raw(TAKEN, mark) }) });
    setTime(rig.phone, 'DCIM/a.nef', TAKEN);
    expect(counts(await rig.run())).toEqual([1, 0, 0, 0]);
  }
});

it('--mark-imported copies nothing, and holds through a change of zone but not for a new picture', async () => {
  const rig = phone();
  for (const name of NAMES) setTime(rig.phone, `DCIM/${name}`, '2024-06-01T11:00Z');
  expect([counts(await rig.run({ markImported: true })), rig.reads(), rig.filed()]).toEqual([[0, 3, 0, 0], 0, []]);
  expect(counts(await rig.run({}, { clockShift: 60 }))).toEqual([0, 3, 0, 0]);
  setTime(writeTree(rig.phone, { 'DCIM/a.jpg': jpeg(TAKEN, 'A.jpg') }), 'DCIM/a.jpg', '2024-06-01T13:00Z');
  expect(counts(await rig.run())).toEqual([1, 2, 0, 0]);
});

it('reads a record that an editor has saved, or a kill has cut, and refuses a newer one', async () => {
  const rig = await culled();
  const record = rig.at('.wpd-import.jsonl');
  const lines = readFileSync(record, 'utf8').trim().replaceAll('\n', '\r\n');
  writeFileSync(record, `\ufeff${lines}\r\n${'x'.repeat(3 << 20)}\n{"v":1,"key":"01`);
  expect(counts(await rig.run())).toEqual([0, 3, 0, 0]);
  appendFileSync(record, '\n{"v":2}\n');
  await expect(rig.run()).rejects.toThrow('newer wpd');
});

it('resumes a cut file, and still knows it by its contents', async () => {
  const rig = new ImportRig({ 'DCIM/a.mp4': noise(1_500_000) });
  // No profile can seek, which resuming needs.
  await expect(rig.run({}, { like: undefined, unplugAfter: 1_000_000 })).rejects.toMatchObject({
    kind: 'disconnected',
  });
  const [{ resumedFrom, to }] = (await rig.run({}, { like: undefined })).copied;
  rmSync(to);
  expect([resumedFrom, counts(await rig.run({}, { clockShift: 60 })), rig.filed()]).toEqual([
    1_000_000,
    [0, 1, 0, 0],
    [],
  ]);
});

it('after a kill at any point, one more run leaves each file once in each place', async () => {
  const wanted = ['a-2.jpg', 'a-2.nef', 'a.nef'].map((name) => `${DAY}/${name}`);
  for (let last = 1, changes = Infinity; last <= changes; last++) {
    const there = { [`${DAY}/a.nef`]: 'older' };
    const [rig, backup] = [
      new ImportRig({ 'DCIM/a.jpg': jpeg(TAKEN), 'DCIM/a.nef': raw(TAKEN) }, there),
      writeTree(scratchFolder(), there),
    ];
    const run = () => rig.run({ backup, move: true });
    let seen = 0;
    await disk.watch(
      () => run().catch(() => undefined),
      killedAt(() => ++seen === last),
    );
    if (seen < last) changes = seen;
    expect((await run()).failed).toEqual([]);
    // A draft goes when its writer has ended, which a kill that is only played never does.
    const backedUp = rig.filed(backup).filter((name) => !name.includes('.wpd1-copy'));
    expect([last, rig.filed(), backedUp, rig.onPhone()]).toEqual([last, wanted, wanted, {}]);
  }
});

describe('--move', () => {
  it('takes the record for no proof', async () => {
    const rig = await culled();
    const { deleted, warnings } = await rig.run({ move: true });
    expect([deleted, warnings, Object.keys(rig.onPhone()).length]).toEqual([
      [{ path: expect.stringContaining('b.jpg') }],
      [expect.stringContaining('Kept 2 files')],
      2,
    ]);
  });

  it('backs up what was imported earlier before it deletes it', async () => {
    const [rig, backup] = [phone(), scratchFolder()];
    await rig.run();
    expect([counts(await rig.run({ move: true, backup })), rig.filed(backup)]).toEqual([[0, 3, 3, 0], rig.filed()]);
  });

  it.each<Faults>([{ corrupt: true }, { noLength: true }, { unknownSize: true, truncateAfter: 50 }])(
    'deletes nothing with %j',
    async (faults) => {
      const rig = phone();
      expect([(await rig.run({ move: true }, faults)).failed.length, Object.keys(rig.onPhone()).length]).toEqual([
        3, 3,
      ]);
    },
  );

  it('deletes nothing whose backup fails, and makes that backup on the next run', async () => {
    const [rig, backup] = [phone(), writeTree(scratchFolder(), { '2024': 'in the way' })];
    expect(counts(await rig.run({ move: true, backup }))).toEqual([3, 0, 0, 3]);
    rmSync(join(backup, '2024'));
    await rig.run({ backup });
    expect([rig.filed(backup).length, Object.keys(rig.onPhone()).length]).toEqual([3, 3]);
  });

  it('deletes nothing whose backup differs', async () => {
    const [rig, backup] = [new ImportRig({ 'DCIM/a.jpg': jpeg(TAKEN) }), scratchFolder()];
    let isSpoiled = false;
    const spoil = (change: string) => {
      if (isSpoiled || !change.includes('.wpd-import.jsonl')) return;
      isSpoiled = true;
      writeFileSync(join(backup, DAY, 'a.jpg'), jpeg(TAKEN).reverse());
    };
    await disk.watch(() => rig.run({ move: true, backup }), spoil);
    expect(Object.keys(rig.onPhone())).toEqual(['DCIM/a.jpg']);
  });

  onPosix('flushes both copies, and the folders that lead to them, before it deletes', async () => {
    const [rig, backup] = [new ImportRig({ 'DCIM/a.jpg': jpeg(TAKEN) }), scratchFolder()];
    const log = await disk.watch(() => rig.run({ move: true, backup }));
    const flushes = [rig.local, backup].flatMap((root) =>
      [`${DAY}/a.jpg`, DAY, '2024', ''].map((path) => `fsyncSync ${join(root, path)}`),
    );
    expect(log.slice(0, log.indexOf(`unlinkSync ${rig.phone}/DCIM/a.jpg`) + 1)).toEqual(
      expect.arrayContaining(flushes),
    );
  });
});

it('--backup takes one read', async () => {
  const [rig, backup] = [phone(), scratchFolder()];
  const { copied } = await rig.run({ backup });
  expect([rig.reads(), rig.filed(backup), copied[0].backup]).toEqual([3, rig.filed(), join(backup, DAY, 'a.jpg')]);
});
