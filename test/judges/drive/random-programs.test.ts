// Random cp, mv, rm, rmdir, sed -i and rsync on real FUSE mounts. It needs /dev/fuse.
// WPD_DRIVE_RUNS sets the number of mounts, and WPD_DRIVE_SEED the seed of the first.
import { Sequence } from './sequence';

const RUNS = Number(process.env.WPD_DRIVE_RUNS ?? 14);
const FIRST_SEED = Number(process.env.WPD_DRIVE_SEED ?? 0);
/** A sequence mostly waits for rclone to send a file. */
const MOUNTS_AT_ONCE = 14;

it(
  'contents vanish from a drive only where the program means them to',
  async () => {
    const seeds = Array.from({ length: RUNS }, (_, index) => FIRST_SEED + index);
    const counts = { mounts: 0, steps: 0, succeeded: 0, changed: 0, appeared: 0, unplugs: 0, givenUp: 0 };
    const failed: number[] = [];
    const work = async () => {
      for (let seed = seeds.shift(); seed !== undefined; seed = seeds.shift()) {
        const sequence = new Sequence(seed);
        const findings = await sequence.run();
        counts.mounts++;
        for (const [name, count] of Object.entries(sequence.counts)) counts[name] += count;
        if (findings.length === 0) continue;
        failed.push(seed);
        const replay = `WPD_DRIVE_SEED=${seed} WPD_DRIVE_RUNS=1 npm run test:judges -- random-programs`;
        const lines = [...findings, `Replay: ${replay}`, ...sequence.transcript];
        process.stderr.write(`\nSeed ${seed} fails.\n${lines.map((line) => `  ${line}\n`).join('')}`);
      }
    };
    // Every drive must be detached before the test ends, also if one sequence throws.
    const results = await Promise.allSettled(Array.from({ length: MOUNTS_AT_ONCE }, work));
    process.stderr.write(`${JSON.stringify({ ...counts, failed: failed.length })}\n`);
    expect(results.filter(({ status }) => status === 'rejected')).toEqual([]);
    expect({ failedSeeds: failed }).toEqual({ failedSeeds: [] });
    // A drive that refused everything would lose nothing. One replayed seed may be a phone that does.
    if (RUNS >= MOUNTS_AT_ONCE) expect(counts.changed).toBeGreaterThan(counts.steps / 3);
  },
  600_000 + 60_000 * RUNS,
);
