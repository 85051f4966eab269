import { sync, type SyncOptions } from '../../../src';
import { writeTree } from '../../support/files';
import { counts, numbered, Rig, setTime } from '../../support/phone';

const TIME = '2024-01-01T10:00:00Z';

/** Thirty files whose times have shifted by an hour. One has also changed, and kept its size and time. */
function shifted(edited: string) {
  const rig = new Rig(
    { ...numbered(30, () => 'same'), [edited]: 'edit' },
    numbered(30, () => 'same'),
  );
  for (const root of [rig.phone, rig.local]) for (const name of Object.keys(numbered(30))) setTime(root, name, TIME);
  return (options: SyncOptions = {}) =>
    rig.use({ clockShift: 60 }, (device) => sync(device, 'device:/Internal storage', rig.local, options));
}

it('says how many files it took on trust, and stores no guess', async () => {
  const run = shifted('f9.jpg');
  const first = await run();
  expect([first.skipped.filter(({ trusted }) => trusted).length, first.warnings]).toEqual([
    10,
    [expect.stringMatching(/10 files.*by checksum/)],
  ]);
  expect(counts(await run())).toEqual([1, 29, 0, 0]);
});

it('trusts nothing with --checksum', async () => {
  expect(counts(await shifted('f9.jpg')({ checksum: true }))).toEqual([1, 29, 0, 0]);
});

it.each(['f0.jpg', 'f1.jpg', 'f25.jpg'])(
  'trusts no shift under which %s, one of the first twenty, differs',
  async (edited) => {
    const summary = await shifted(edited)();
    expect([counts(summary), summary.warnings]).toEqual([[1, 29, 0, 0], undefined]);
  },
);

it('reads a file whose listed size cannot be true, once', async () => {
  const rig = new Rig({ 'a.mp4': 'video' });
  const run = () => rig.use({ listedSize: 0 }, (device) => sync(device, 'device:/Internal storage', rig.local));
  await run();
  expect([counts(await run()), rig.sent('RESOURCES_OPEN')]).toEqual([[0, 1, 0, 0], 0]);
  setTime(writeTree(rig.phone, { 'a.mp4': 'other' }), 'a.mp4', TIME);
  expect(counts(await run())).toEqual([1, 0, 0, 0]);
});

describe.each(['down', 'up'])('going %s', (direction) => {
  it.each<[SyncOptions, string[]]>([
    [{}, ['source', 'source', 'source']],
    [{ update: true }, ['source', 'target', 'source']],
    [{ ignoreExisting: true }, ['source', 'target', 'target']],
  ])('%j leaves %j', async (options, winners) => {
    const sides = [
      { fresh: 'source', newer: 'source', older: 'source' },
      { newer: 'target', older: 'target' },
    ];
    const rig = direction === 'down' ? new Rig(sides[0], sides[1]) : new Rig(sides[1], sides[0]);
    const [from, to] = direction === 'down' ? [rig.phone, rig.local] : [rig.local, rig.phone];
    setTime(from, 'newer', TIME);
    setTime(to, 'older', TIME);
    const ends: [string, string] = ['device:/Internal storage', rig.local];
    await rig.use({}, (device) =>
      sync(device, ...(direction === 'down' ? ends : (ends.reverse() as typeof ends)), options),
    );
    expect(Object.values(direction === 'down' ? rig.onDisk() : rig.onPhone())).toEqual(winners);
  });
});
