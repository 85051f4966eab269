// Random commands, edits, faults and kills. Contents that existed before a command exist after it, unless the manual
// says that the command removes them. WPD_MODEL_RUNS and WPD_MODEL_SEED make a longer or another run.
import '../../support/watched-disk';
import fc from 'fast-check';
import { WpdError, type Faults } from '../../../src';
import { onPosix } from '../../support/cli';
import { disk, killedAt } from '../../support/watched-disk';
import { commandOf, commandSpec, type Command } from './commands';
import { edit, World, type File } from './world';

const FAULTS: Faults[] = [
  { noRename: true },
  { noRename: true, fullAfter: 30 },
  { noMove: true, noSeek: true },
  { unplugAfter: 30 },
  { unplugAfter: 5000 },
  { fullAfter: 30 },
  { unknownSize: true },
  { unknownSize: true, truncateAfter: 0 },
  { unknownSize: true, truncateAfter: 4096 },
  { listedSize: 0, truncateAfter: 10 },
  { listedSize: 0 },
  { noLength: true },
  { noDates: true },
  { corrupt: true },
  { flakyOpen: 2 },
  { rescanAfter: 2 },
  { stampTime: true, roundTimes: true },
  { clockShift: 60 },
  { unreadable: 'a.jpg' },
  { undescribable: 'a.jpg' },
];

const step = fc.record({
  edits: fc.array(edit, { maxLength: 4 }),
  command: commandSpec,
  faults: fc.oneof(fc.constant<Faults>({}), fc.constantFrom(...FAULTS)),
  ending: fc.constantFrom('none', 'none', 'kill', 'kill', 'ctrl-c'),
  /** The end comes at this change to the disk, counted among all or among the renames and deletions. */
  at: fc.integer({ min: 1, max: 14 }),
  countsAll: fc.boolean(),
});

function lostFiles(command: Command, before: File[], after: File[]) {
  const survivors = after.filter(({ role }) => role !== 'part');
  return before.filter((file) => {
    const fate = file.side === 'kept' ? 'kept' : command.fateOf(file, before, after);
    const copies = (file.role === 'part' ? after : survivors).filter(({ contents }) => contents === file.contents);
    if (fate === 'stays') return !copies.some(({ side, path }) => side === file.side && path === file.path);
    // A rescue, which is named by a hash, goes when the replacement that it guards is through.
    if (fate === 'kept') return copies.length === 0 && !/^[\da-f]{16}-/.test(file.path);
    return fate === 'travels' && copies.length === 0;
  });
}

onPosix(
  'no command loses a file',
  async () => {
    const seen = { commands: 0, changed: 0, killed: 0 };
    const property = fc.asyncProperty(
      fc.array(edit, { minLength: 6, maxLength: 14 }),
      fc.array(step, { minLength: 1, maxLength: 10, size: 'max' }),
      async (start, steps) => {
        const world = new World();
        start.forEach((each) => world.write(each));
        for (const { edits, faults, ending, at, countsAll, ...rest } of steps) {
          edits.forEach((each) => world.write(each));
          const command = commandOf(rest.command);
          const before = world.files();
          const controller = new AbortController();
          let changes = 0;
          const endsHere = (change: string) => {
            if (
              ending === 'none' ||
              (!countsAll && !/^(rename|unlink)/.test(change)) ||
              ++changes < (countsAll ? at : at / 3)
            )
              return false;
            controller.abort();
            seen.killed += Number(ending === 'kill');
            return ending === 'kill';
          };
          // Without --verify, a device that reads back wrong bytes is beyond any promise.
          const isBlind =
            faults.corrupt &&
            !(/^(get|import)$/.test(rest.command.verb) && rest.command['move'] && !rest.command['backupDir']);
          const log = await disk.watch(
            () =>
              world.rig
                .use(isBlind ? {} : faults, (device) => command.run(device, world, controller.signal))
                .catch((error) => expect(error instanceof WpdError || error.message === 'Killed').toBe(true)),
            killedAt(endsHere),
          );
          expect(lostFiles(command, before, world.files())).toEqual([]);
          seen.commands++;
          seen.changed += Number(log.length > 0);
        }
        world.remove();
      },
    );
    await fc.assert(property, {
      seed: Number(process.env.WPD_MODEL_SEED ?? 2026),
      numRuns: Number(process.env.WPD_MODEL_RUNS ?? 80),
    });
    // A model whose commands all failed early would prove nothing.
    expect([seen.changed > seen.commands / 3, seen.killed > seen.commands / 20]).toEqual([true, true]);
    if (process.env.WPD_MODEL_RUNS) console.log(seen);
  },
  process.env.WPD_MODEL_RUNS ? 7_200_000 : undefined,
);
