// Random commands, library calls, WebDAV requests, edits, faults and kills, on each kind of phone. Contents that existed
// before a step exist after it, unless the step means them to go. WPD_MODEL_RUNS and WPD_MODEL_SEED make a longer or
// another run, and WPD_MODEL_STEPS keeps to the kinds of step that match it.
import '../../support/watched-disk';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { WpdError } from '../../../src';
import { onPosix } from '../../support/cli';
import { useFakeFfmpeg } from '../../support/fake-ffmpeg';
import { PROFILES, withProfile, type Profile } from '../../support/phone-profiles';
import { disk, killedAt } from '../../support/watched-disk';
import { anyFaults } from './faults';
import { lostFiles, twinsIn } from './invariants';
import { flag, type ValueOf } from './names';
import { runProgram } from './program';
import { anyAction, planStep, prepareStep } from './steps';
import { edit, World, type Snapshot } from './world';

useFakeFfmpeg();

const anyTurn = fc.record({
  edits: fc.array(edit, { maxLength: 4 }),
  action: anyAction,
  faults: anyFaults,
  /** Starting the real program costs as much as ten steps in process. It is never cut short here. */
  byProgram: flag(30),
  ending: fc.constantFrom('none', 'none', 'none', 'kill', 'kill', 'ctrl-c'),
  /** The end comes at this change to the disk, counted among all or among the renames and deletions. */
  at: fc.integer({ min: 1, max: 14 }),
  countsAll: fc.boolean(),
});
type Turn = ValueOf<typeof anyTurn>;

const seen = { steps: 0, changed: 0, killed: 0, byProgram: 0 };

async function take(world: World, { edits, action, ending, at, countsAll, ...turn }: Turn) {
  edits.forEach((each) => world.write(each));
  await prepareStep(action, world);
  const before = world.snapshot();
  const step = planStep(action, world, before);
  // Unless the step verifies, a device that reads back wrong bytes is beyond any promise.
  const faults = withProfile(world.profile, turn.faults.corrupt && !step.verifies ? {} : turn.faults);
  const controller = new AbortController();
  let changes = 0;
  const endsHere = (change: string) => {
    const counts = !step.isSpared?.(change) && ending !== 'none' && (countsAll || /^(rename|unlink)/.test(change));
    if (!counts || ++changes < (countsAll ? at : at / 3)) return false;
    controller.abort();
    seen.killed += Number(ending === 'kill');
    if (ending === 'kill') step.onKill?.();
    return ending === 'kill';
  };
  const run = () =>
    world.rig
      .use(faults, (device) => step.run(device, controller.signal, faults))
      .catch((error) => {
        if (!(error instanceof WpdError || error.name === 'AbortError')) throw error;
      });
  if (turn.byProgram && step.words) {
    runProgram(world, faults, step.words);
    seen.byProgram++;
  } else await disk.watch(run, killedAt(endsHere));
  await step.followUp?.();

  const after = world.snapshot();
  const lost = lostFiles(step, [...before.files, ...(step.latecomers ?? [])], after.files);
  const twins = twinsIn(world, after);
  if (lost.length > 0 || twins.length > 0) {
    const list = ({ files }: Snapshot) =>
      files.map(({ side, path, role, contents }) => `${side}/${path} (${role}): ${contents}`);
    const story = {
      lost,
      twins,
      step: step.words ?? step.requests ?? action,
      faults,
      ending,
      before: list(before),
      after: list(after),
    };
    throw new Error(inspect(story, { depth: null, breakLength: 120 }));
  }
  seen.steps++;
  seen.changed += Number(JSON.stringify(after) !== JSON.stringify(before));
}

onPosix(
  'no step loses a file',
  async () => {
    const property = fc.asyncProperty(
      // The plain phone alone can do everything, so it comes up more often.
      fc.constantFrom<Profile>(...PROFILES, 'plain', 'pixel'),
      fc.array(edit, { minLength: 6, maxLength: 14 }),
      fc.array(anyTurn, { minLength: 1, maxLength: 10, size: 'max' }),
      async (profile, start, turns) => {
        const world = new World(profile);
        start.forEach((each) => world.write(each));
        for (const turn of turns) await take(world, turn);
        world.remove();
      },
    );
    await fc.assert(property, {
      seed: Number(process.env.WPD_MODEL_SEED ?? 2026),
      numRuns: Number(process.env.WPD_MODEL_RUNS ?? 120),
    });
    if (process.env.WPD_MODEL_RUNS) console.log(seen);
    // A model whose steps all failed early would prove nothing.
    if (!process.env.WPD_MODEL_STEPS)
      expect([seen.changed > seen.steps / 5, seen.killed > seen.steps / 30]).toEqual([true, true]);
  },
  process.env.WPD_MODEL_RUNS ? 7_200_000 : 240_000,
);
