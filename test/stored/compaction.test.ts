import fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { DeviceState } from '../../src/drivers/virtual/state';
import { onPosix, Running, until } from '../support/cli';
import { scratchFolder, writeTree } from '../support/files';
import { buildWriter, expectNothingLost, isCompacted } from './writers';

/** As the first release writes a record. */
const record = (change: object) => `\n${JSON.stringify({ v: 1, ...change })}\n`;
const role = (id: string, text: string) => record({ op: 'set', id, values: { WPD_CONTACT_ROLE: ['VT_LPWSTR', text] } });
const HISTORY = record({ op: 'drop', id: 'ogone' }).repeat(1100);

const logOf = (folder: string) => join(folder, 'state.jsonl');
const stateWith = (text: string) => writeTree(scratchFolder(), { 'state.jsonl': text });
const versions = (state: DeviceState) =>
  Object.fromEntries([...state.objects].map(([id, { changes }]) => [id, changes]));

/** A process that has had the log open since it was short. */
function longLogWithBystander() {
  const folder = stateWith(role('c1', 'Cook') + role('c1', 'Poet'));
  const bystander = new DeviceState(folder);
  fs.appendFileSync(logOf(folder), HISTORY);
  return { folder, bystander };
}

const CALLS = ['openSync', 'readSync', 'writeFileSync', 'fsyncSync', 'closeSync', 'renameSync', 'unlinkSync'];

/** Runs `work`, with `interruption` before its call number `step` to the file system. False if it makes fewer calls. */
function interrupting(step: number, work: () => unknown, interruption: () => unknown) {
  const originals = CALLS.map((name) => [name, fs[name]] as const);
  let left = step;
  const restore = () => originals.forEach(([name, original]) => (fs[name] = original));
  for (const [name, original] of originals) {
    fs[name] = (...args) => {
      if (left-- === 0) interruption();
      return original(...args);
    };
  }
  try {
    work();
  } finally {
    restore();
  }
  return left < 0;
}

/** Calls `attempt` with 0, 1, 2... for as long as it gives true. */
function atEveryStep(attempt: (step: number) => boolean) {
  let step = 0;
  while (attempt(step)) step++;
  expect(step).toBeGreaterThan(3);
}

it('keeps all that a log said, version counts included', () => {
  const id = fc.constantFrom('c1', 'c2', 'o1', 'o2', 'o3');
  const names = ['a', 'b'];
  const change = fc.oneof(
    fc.record({ op: fc.constant('drop'), id }),
    fc.record({
      op: fc.constant('place'),
      id,
      place: fc.constantFrom(...names.map((name) => ({ parentId: 's', name }))),
    }),
    fc.record({
      op: fc.constant('set'),
      id,
      values: fc.constantFrom(
        {},
        { WPD_CONTACT_ROLE: null },
        { WPD_CONTACT_ROLE: ['VT_LPWSTR', 'é\n'], WPD_MEDIA_DURATION: ['VT_UI8', '18446744073709551615'] },
        {
          WPD_CONTACT_BIRTHDATE: ['VT_DATE', '1980-02-28T23:00:00.000Z'],
          WPD_CONTACT_OTHER_PHONES: ['VT_LPWSTR[]', '["1,2"]'],
        },
      ),
    }),
  );
  const view = (state: DeviceState) => [
    [...state.objects],
    state.locations,
    names.map((name) => state.idAt('s', name)),
  ];
  fc.assert(
    fc.property(fc.array(change, { minLength: 10, maxLength: 30 }), (changes) => {
      const text = changes.map(record).join('');
      const long = stateWith(HISTORY + text);
      new DeviceState(long);
      expect(fs.readFileSync(logOf(long), 'utf8').split('\n').length).toBeLessThanOrEqual(12);
      expect(view(new DeviceState(long))).toEqual(view(new DeviceState(stateWith(text))));
    }),
    { seed: 9, numRuns: 30 },
  );
});

it('reads a record that is longer than one read', () => {
  const text = 'é'.repeat(400_000);
  const state = new DeviceState(stateWith(role('c1', text) + role('c2', 'x')));
  expect([state.objects.get('c1').values.WPD_CONTACT_ROLE === text, versions(state)]).toEqual([true, { c1: 1, c2: 1 }]);
});

it('lets a process follow a compaction, though the new log outgrows its place in the old', () => {
  const { folder, bystander } = longLogWithBystander();
  const other = new DeviceState(folder);
  other.drop('c1');
  other.set('c2', { WPD_CONTACT_ROLE: 'x'.repeat(500) });
  bystander.refresh();
  expect([isCompacted(folder), versions(bystander)]).toEqual([true, { c2: 1 }]);
});

it('counts a record once, at whichever step of a compaction it is appended', () => {
  const outcomes = new Set();
  atEveryStep((step) => {
    const { folder, bystander } = longLogWithBystander();
    let compactor: DeviceState;
    if (
      !interrupting(
        step,
        () => (compactor = new DeviceState(folder)),
        () => bystander.set('c1', {}),
      )
    )
      return false;
    outcomes.add(isCompacted(folder));
    compactor.set('c2', {});
    bystander.refresh();
    for (const state of [compactor, bystander, new DeviceState(folder)])
      expect(versions(state)).toEqual({ c1: 3, c2: 1 });
    expect(fs.readdirSync(folder)).toEqual(['state.jsonl']);
    return true;
  });
  // Some came in time to be taken along, and some stopped the compaction.
  expect(outcomes).toEqual(new Set([true, false]));
});

// Windows does not rename over a file that is open, as these do.
onPosix('counts a record once, at whichever step of its append the log is compacted', () => {
  atEveryStep((step) => {
    const { folder, bystander } = longLogWithBystander();
    if (
      !interrupting(
        step,
        () => bystander.set('c1', {}),
        () => new DeviceState(folder),
      )
    )
      return false;
    for (const state of [bystander, new DeviceState(folder)]) expect(versions(state)).toEqual({ c1: 3 });
    return true;
  });
});

onPosix('counts a record once that lands after a seal, at whichever step the rename then comes', () => {
  const outcomes = new Set();
  atEveryStep((step) => {
    const { folder, bystander } = longLogWithBystander();
    // The compactor stands still just before its rename.
    const { renameSync } = fs;
    let draft: [string, string];
    const stopped = jest.spyOn(fs, 'renameSync').mockImplementation((...paths) => void (draft = paths));
    new DeviceState(folder);
    stopped.mockRestore();
    const rename = () => fs.existsSync(draft[0]) && renameSync(...draft);
    if (!interrupting(step, () => bystander.set('c1', {}), rename)) return false;
    outcomes.add(isCompacted(folder));
    for (const state of [bystander, new DeviceState(folder)]) expect(versions(state)).toEqual({ c1: 3 });
    return true;
  });
  expect(outcomes).toEqual(new Set([true, false]));
});

onPosix('never reopens a log that was replaced, for a second writer who still has it open', () => {
  const { folder, bystander } = longLogWithBystander();
  const { openSync } = fs;
  const stale = [0, 1].map(() => openSync(logOf(folder), 'a+'));
  const compactor = new DeviceState(folder);
  for (const state of [bystander, compactor]) {
    const late = jest.spyOn(fs, 'openSync').mockImplementationOnce(() => stale.pop());
    state.set('c1', {});
    late.mockRestore();
  }
  expect(versions(new DeviceState(folder))).toEqual({ c1: 4 });
});

onPosix('loses nothing to a second compaction, at whichever step of the first', () => {
  atEveryStep((step) => {
    const { folder } = longLogWithBystander();
    if (
      !interrupting(
        step,
        () => new DeviceState(folder),
        () => new DeviceState(folder).set('c1', {}),
      )
    )
      return false;
    expect([versions(new DeviceState(folder)), fs.readdirSync(folder)]).toEqual([{ c1: 3 }, ['state.jsonl']]);
    return true;
  });
});

it('loses nothing to a kill at any step, and the next process clears up', () => {
  const DEAD_PID = 2 ** 31 - 1;
  atEveryStep((step) => {
    const { folder } = longLogWithBystander();
    // What a kill would leave: the files as they are now, in the name of a process that has ended.
    const left: Record<string, string> = {};
    const ended = (text: string) => text.replace(new RegExp(`\\b${process.pid}-`, 'g'), `${DEAD_PID}-`);
    const copy = () =>
      fs
        .readdirSync(folder)
        .forEach((name) => (left[ended(name)] = ended(fs.readFileSync(join(folder, name), 'utf8'))));
    if (!interrupting(step, () => new DeviceState(folder), copy)) return false;
    const after = writeTree(scratchFolder(), left);
    fs.appendFileSync(logOf(after), role('c1', 'From the first release'));
    expect(versions(new DeviceState(after))).toEqual({ c1: 3 });
    expect([isCompacted(after), fs.readdirSync(after)]).toEqual([true, ['state.jsonl']]);
    return true;
  });
});

it('leaves the log alone while the first release is seen to write to it', () => {
  const { folder, bystander } = longLogWithBystander();
  bystander.set('c1', {});
  expect(isCompacted(folder)).toBe(false);
});

it('opens a log that it cannot compact', () => {
  const { folder } = longLogWithBystander();
  const full = jest.spyOn(fs, 'fsyncSync').mockImplementation(() => {
    throw Object.assign(new Error('full'), { code: 'ENOSPC' });
  });
  const state = new DeviceState(folder);
  full.mockRestore();
  expect([versions(state), isCompacted(folder), fs.readdirSync(folder)]).toEqual([{ c1: 2 }, false, ['state.jsonl']]);
});

it('does not compact past a record of a newer release', () => {
  const folder = stateWith(`${HISTORY}{"v":2}\n`);
  expect(() => new DeviceState(folder)).toThrow('newer wpd');
  expect(isCompacted(folder)).toBe(false);
});

onPosix("keeps the log's permissions, and does not take it from its owner", () => {
  const [mine, theirs] = [stateWith(HISTORY), stateWith(HISTORY)];
  fs.chmodSync(logOf(mine), 0o600);
  new DeviceState(mine);
  const { statSync } = fs;
  const owner = jest
    .spyOn(fs, 'statSync')
    .mockImplementation((path) => Object.assign(statSync(path), { uid: process.geteuid() + 1 }));
  new DeviceState(theirs);
  owner.mockRestore();
  expect([isCompacted(mine), statSync(logOf(mine)).mode & 0o777, isCompacted(theirs)]).toEqual([true, 0o600, false]);
});

it('loses no record of four processes that write and compact at once, two of which are killed', async () => {
  const ROUNDS = 500;
  const [folder, program] = [scratchFolder(), buildWriter()];
  const writers = ['a', 'b', 'c', 'd'].map((name, index) => {
    const wasKilled = index >= 2;
    const args = [program, folder, name, String(wasKilled ? Infinity : ROUNDS)];
    return { name, wasKilled, running: new Running(process.execPath, args, folder, process.env) };
  });
  const kills = writers.slice(2).map(async ({ running }) => {
    await until(() => running.out.length >= ROUNDS / 2);
    running.child.kill('SIGKILL');
  });
  const statuses = await Promise.all([...writers.map(({ running }) => running.ended), ...kills]);
  expect([statuses.slice(0, 2), writers.map(({ running }) => running.err).join('')]).toEqual([[0, 0], '']);
  // Busy writers may have stopped each other's compactions, so one more goes on alone.
  expect(await new Running(process.execPath, [program, folder, 'e', '1'], folder, process.env).ended).toBe(0);
  const finished = writers.map((writer) => ({ ...writer, rounds: writer.running.out.length }));
  expectNothingLost(folder, [...finished, { name: 'e', rounds: 1 }]);
});
