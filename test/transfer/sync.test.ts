import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { sync, type Faults, type SyncOptions } from '../../src';
import { writeTree } from '../support/files';
import { counts, numbered, Rig, setTime } from '../support/phone';

const PHONE = 'device:/Internal storage';

describe.each(['down', 'up'])('sync %s', (direction) => {
  function setUp(source: Record<string, string>, target: Record<string, string> = {}) {
    const rig = direction === 'down' ? new Rig(source, target) : new Rig(target, source);
    const [from, to] = direction === 'down' ? [PHONE, rig.local] : [rig.local, PHONE];
    return {
      rig,
      sourceRoot: direction === 'down' ? rig.phone : rig.local,
      target: direction === 'down' ? rig.onDisk : rig.onPhone,
      run: (options: SyncOptions = {}, faults: Faults = {}, below = '') =>
        rig.use(faults, (device) => sync(device, from + below, to, options)),
    };
  }

  it('replaces what changed, and deletes extras only when told to, last of all', async () => {
    const { run, target } = setUp({ a: 'new', 'd/b': 'b' }, { a: 'older', extra: 'x', 'gone/deep/y': 'y' });
    expect(counts(await run({ delete: true, dryRun: true }))).toEqual([2, 0, 4, 0]);
    const phases: string[] = [];
    expect(counts(await run({ delete: true, onProgress: ({ phase }) => phases.push(phase) }))).toEqual([2, 0, 4, 0]);
    expect(phases.indexOf('deleting')).toBeGreaterThan(phases.lastIndexOf('copying'));
    expect(target()).toEqual({ a: 'new', 'd/b': 'b' });
  });

  it('keeps extras without --delete', async () => {
    const { run, target } = setUp({ a: 'a' }, { extra: 'x' });
    await run();
    expect(target()).toEqual({ a: 'a', extra: 'x' });
  });

  it.each<[string, Record<string, string>, SyncOptions, string]>([
    ['the source holds only folders', { 'empty/': '' }, {}, 'holds no files'],
    ['more would go than the limit', { a: 'a' }, { maxDelete: 1 }, 'the limit is 1'],
    ['anything failed', { 'x/inner': 'a' }, {}, 'there were errors'],
  ])('deletes nothing if %s', async (_, source, options, words) => {
    const { run, target } = setUp(source, { x: 'x', y: 'y', z: 'z' });
    expect((await run({ delete: true, ...options })).failed.at(-1).error.message).toContain(words);
    expect(target()).toMatchObject({ x: 'x', y: 'y', z: 'z' });
  });

  it('changes nothing if the source is missing, the phone is locked or the user declines', async () => {
    const { run, target } = setUp({ a: 'a' }, { x: 'x' });
    await expect(run({ delete: true }, {}, '/missing')).rejects.toMatchObject({
      kind: direction === 'down' ? 'not-found' : 'local',
    });
    await expect(run({ delete: true }, { locked: true })).rejects.toMatchObject({ kind: 'locked' });
    await expect(run({ delete: true, confirmDelete: () => false })).rejects.toThrow('declined');
    expect(target()).toEqual({ x: 'x' });
  });

  it('does not delete what the filters leave out', async () => {
    const { run, target } = setUp({ 'a.jpg': 'a' }, { 'b.jpg': '', 'notes.txt': '', 'd/c.jpg': '', 'd/keep.txt': '' });
    await run({ delete: true, exclude: ['*.txt'] });
    expect(Object.keys(target()).sort()).toEqual(['a.jpg', 'd/keep.txt', 'notes.txt']);
  });

  it.each<Faults>([
    {},
    { stampTime: true },
    { roundTimes: true },
    { stampTime: true, roundTimes: true },
    { unknownSize: true },
    { noRename: true },
    { noBulk: true },
  ])('reads and copies nothing on a second run, yet notices an edit of the same size, with %j', async (faults) => {
    const { rig, run, target, sourceRoot } = setUp(numbered(5));
    setTime(sourceRoot, 'f1.jpg', '2024-03-01T10:00:01.500Z');
    await run({}, faults);
    expect([counts(await run({}, faults)), rig.sent('RESOURCES_OPEN')]).toEqual([[0, 5, 0, 0], 0]);
    writeTree(sourceRoot, { 'f1.jpg': 'DATA 1' });
    expect([counts(await run({}, faults)), target()['f1.jpg']]).toEqual([[1, 4, 0, 0], 'DATA 1']);
  });

  it.each([60, -330, 7])(
    "copies nothing after the device's clock moves by %i minutes, but for a real change",
    async (clockShift) => {
      const { rig, run, sourceRoot } = setUp(numbered(40));
      for (const name of Object.keys(numbered(40))) setTime(sourceRoot, name, '2024-01-01T10:00:00.500Z');
      await run();
      writeTree(sourceRoot, { 'f9.jpg': 'DATA 9' });
      expect(counts(await run({}, { clockShift }))).toEqual([1, 39, 0, 0]);
      // A shift that no time zone explains is not trusted, so every file is read.
      expect(rig.sent('RESOURCES_OPEN') < 25).toBe(clockShift !== 7);
      // Those that were trusted are read by the next run.
      expect(counts(await run({}, { clockShift }))).toEqual([0, 40, 0, 0]);
      expect([counts(await run({}, { clockShift })), rig.sent('RESOURCES_OPEN')]).toEqual([[0, 40, 0, 0], 0]);
    },
  );

  it('copies nothing even if its records are lost', async () => {
    const { rig, run } = setUp(numbered(3));
    await run({}, { stampTime: true, roundTimes: true });
    rmSync(rig.home, { recursive: true });
    expect(counts(await run({}, { stampTime: true, roundTimes: true }))).toEqual([0, 3, 0, 0]);
  });

  it('finds with --checksum an edit that kept the size and the time', async () => {
    const { run, sourceRoot } = setUp({ a: 'one' });
    setTime(sourceRoot, 'a', '2024-01-01');
    await run();
    setTime(writeTree(sourceRoot, { a: 'two' }), 'a', '2024-01-01');
    expect([counts(await run()), counts(await run({ checksum: true }))]).toEqual([
      [0, 1, 0, 0],
      [1, 0, 0, 0],
    ]);
  });

  it('refuses a tree deeper than 100 folders before it copies anything', async () => {
    const { run, target } = setUp({ a: 'a', [`${'d/'.repeat(102)}b`]: 'b' });
    await expect(run()).rejects.toMatchObject({ kind: 'limit' });
    expect(target()).toEqual({});
  });
});

it("refuses to delete where the local folder overlaps a folder device's own", async () => {
  const rig = new Rig({ 'sub/a': 'a' });
  await expect(rig.use({}, (device) => sync(device, join(rig.phone, 'sub'), PHONE, { delete: true }))).rejects.toThrow(
    'overlaps',
  );
  expect(rig.onPhone()).toEqual({ 'sub/a': 'a' });
});
