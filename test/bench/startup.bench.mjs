// How long the program takes to start, beside Node itself.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median, ratios, report, RUNS, time, WPD } from './harness.mjs';

export default function measure() {
  const home = mkdtempSync(join(tmpdir(), 'wpd-bench-'));
  const options = { env: { ...process.env, WPD_HOME: home } };
  try {
    for (const [args, atMost] of [
      [['--version'], 1.6],
      [['ls', '-d', 'demo'], 2.5],
    ]) {
      time(process.execPath, [WPD, ...args], options);
      const [ours, node] = [[], []];
      // These are short, so they get more runs.
      for (let run = 0; run < 8 * RUNS; run++) {
        node.push(time(process.execPath, ['-e', '0'], options));
        ours.push(time(process.execPath, [WPD, ...args], options));
      }
      const detail = `${(1000 * median(ours)).toFixed(0)} ms beside ${(1000 * median(node)).toFixed(0)} ms`;
      report({
        work: `\`wpd ${args.join(' ')}\`, time beside \`node -e 0\``,
        samples: ratios(ours, node),
        atMost,
        detail,
      });
    }
  } finally {
    rmSync(home, { recursive: true });
  }
}
