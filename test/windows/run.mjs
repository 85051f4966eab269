// Runs any Windows program against the stand-in: node test/windows/run.mjs [--faults LIST] FOLDER PROGRAM [ARGUMENT...]
import { readFileSync, statSync } from 'node:fs';
import { isatty } from 'node:tty';
import { NODE, start, WPD } from './wine/lab.js';
import setUp from './wine/set-up.mjs';

const given = process.argv.slice(2);
const faults = given[0] === '--faults' ? given.splice(0, 2)[1] : '';
const [folder, program, ...args] = given;
if (!program || !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
  console.error('Usage: node test/windows/run.mjs [--faults LIST] FOLDER PROGRAM [ARGUMENT...]');
  console.error("FOLDER must exist: it is the phone's storage. PROGRAM is an .exe, `node` or `wpd`.");
  process.exit(2);
}

await setUp();
const [executable, ...first] = { node: [NODE], wpd: [NODE, WPD] }[program] ?? [program];
const input = isatty(0) ? '' : readFileSync(0);
const result = await start(executable, [...first, ...args], { folder, faults, input, timeout: 0 }).finished;
process.stdout.write(result.stdout);
process.stderr.write(result.stderr);
if (result.report) console.error(`Stand-in: ${JSON.stringify(result.report)}`);
process.exitCode = typeof result.status === 'number' ? result.status : 1;
