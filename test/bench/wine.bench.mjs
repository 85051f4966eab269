// The real command line in node.exe, beside a plain C++ client, on the same stand-in under Wine.
// Each ratio is given with start-up (the same program opening the device, and no more) taken out of both, and whole.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LAB, NODE, ROOT, start, windowsPath, WPD } from '../windows/wine/lab.js';
import setUp, { buildProgram } from '../windows/wine/set-up.mjs';
import { median, ratios, report, RUNS, spread } from './harness.mjs';

const MEBIBYTES = 512;
const [FOLDERS, FILES_IN_FOLDER] = [20, 499];

async function timed([program, ...args], options) {
  // So that no run pays for writing out the files of the one before.
  execFileSync('sync');
  const began = performance.now();
  const { status, stdout, stderr } = await start(program, args, { ...options, inspect: false }).finished;
  const seconds = (performance.now() - began) / 1000;
  assert.equal(status, 0, `${args.join(' ')} failed: ${stderr}`);
  return { seconds, stdout };
}

/** Runs the two sides in turn. `check` sees the output of each run, and puts things back as they were. */
async function compare({ work, atLeast, ours, theirs, idle, options, check }) {
  const [whole, net] = [
    { ours: [], theirs: [] },
    { ours: [], theirs: [] },
  ];
  for (let run = 0; run < RUNS; run++) {
    for (const [side, command] of Object.entries({ ours, theirs })) {
      const startUp = (await timed(idle[side], { folder: idle.folder })).seconds;
      const { seconds, stdout } = await timed(command, options);
      check(stdout);
      whole[side].push(seconds);
      net[side].push(seconds - startUp);
    }
  }
  const seconds = (times) => `${median(times.ours).toFixed(2)} s against ${median(times.theirs).toFixed(2)} s`;
  const detail = `${seconds(net)}; with start-up ${spread(ratios(whole.theirs, whole.ours))} x, ${seconds(whole)}`;
  report({ work, samples: ratios(net.theirs, net.ours), atLeast, detail });
}

async function transfers(folderNamed, plain, idle) {
  const [full, empty] = [folderNamed('full'), folderNamed('target')];
  const [original, copy] = [join(full, 'big.bin'), join(empty, 'big.bin')];
  for (let count = 0; count < MEBIBYTES; count++) appendFileSync(original, randomBytes(1 << 20));
  const check = () => {
    execFileSync('cmp', [original, copy]);
    rmSync(copy);
  };
  await compare({
    work: `Wine: get of ${MEBIBYTES} MiB, throughput beside a C++ loop`,
    ours: [NODE, WPD, 'get', '/big.bin', windowsPath(copy)],
    theirs: [plain, 'get', windowsPath(copy)],
    options: { folder: full },
    ...{ atLeast: 0.9, idle, check },
  });
  await compare({
    work: `Wine: put of ${MEBIBYTES} MiB, throughput beside a C++ loop`,
    ours: [NODE, WPD, 'put', windowsPath(original), '/'],
    theirs: [plain, 'put', windowsPath(original)],
    options: { folder: empty },
    ...{ atLeast: 0.9, idle, check },
  });
}

async function listing(folderNamed, plain, idle) {
  for (let folder = 0; folder < FOLDERS; folder++) {
    const path = folderNamed(`tree/album-${folder}`);
    for (let file = 0; file < FILES_IN_FOLDER; file++) writeFileSync(join(path, `IMG_${folder}_${file}.jpg`), 'x');
  }
  await compare({
    work: 'Wine: list of 10,000 objects at 1 ms a call, speed beside a C++ walk',
    ours: [NODE, WPD, 'ls', '-l', '-R', '/'],
    theirs: [plain, 'list'],
    options: { folder: folderNamed('tree'), faults: 'latency=1' },
    check: (stdout) => assert.equal(new Set(stdout.match(/IMG_\w+\.jpg/g)).size, FOLDERS * FILES_IN_FOLDER),
    ...{ atLeast: 10, idle },
  });
}

export default async function measure() {
  await setUp();
  const source = join(ROOT, 'test/windows/baseline/plain-client.cpp');
  const plain = await buildProgram('plain-client.exe', [source], {
    flags: ['-O2', '-municode'],
    libraries: ['-lshlwapi'],
  });
  const scratch = mkdtempSync(join(LAB, 'bench-'));
  const folderNamed = (name) => {
    mkdirSync(join(scratch, name), { recursive: true });
    return join(scratch, name);
  };
  const idle = { ours: [NODE, WPD, 'ls', '/'], theirs: [plain, 'nothing'], folder: folderNamed('empty') };
  try {
    await transfers(folderNamed, plain, idle);
    await listing(folderNamed, plain, idle);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
