// The real command line in node.exe, beside a plain C++ client, on the same stand-in under Wine.
// Each ratio is given with start-up (the same command on an empty file or storage) taken out of both, and whole.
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

/** Gives the seconds that one side of a job takes. The job's `check` sees the result, and undoes it. */
async function timed(job, side) {
  const [program, ...args] = job[side];
  // So that no run pays for writing out the files of the one before.
  execFileSync('sync');
  const began = performance.now();
  const { status, stdout, stderr } = await start(program, args, { ...job, inspect: false }).finished;
  const seconds = (performance.now() - began) / 1000;
  assert.equal(status, 0, `${args.join(' ')} failed: ${stderr}`);
  job.check(stdout);
  return seconds;
}

/** Runs the two sides in turn, each first on the least input and then on the full one. */
async function compare({ work, atLeast, least, full, warmUp }) {
  const whole = { ours: [], theirs: [] };
  const net = { ours: [], theirs: [] };
  for (let run = 0; run < RUNS; run++) {
    for (const side of ['ours', 'theirs']) {
      const startUp = await timed(least, side);
      // A virtual machine gives idle memory back to its host, and whoever fills the page cache first pays for that.
      if (warmUp) await timed(full, side);
      whole[side].push(await timed(full, side));
      net[side].push(whole[side].at(-1) - startUp);
    }
  }
  const seconds = (times) => `${median(times.ours).toFixed(2)} s against ${median(times.theirs).toFixed(2)} s`;
  const detail = `${seconds(net)}; with start-up ${spread(ratios(whole.theirs, whole.ours))} x, ${seconds(whole)}`;
  report({ work, samples: ratios(net.theirs, net.ours), atLeast, detail });
}

function transferJobs(folderNamed, plain, mebibytes) {
  const [source, target] = [folderNamed(`source-${mebibytes}`), folderNamed('target')];
  const [original, copy] = [join(source, 'big.bin'), join(target, 'big.bin')];
  writeFileSync(original, '');
  for (let count = 0; count < mebibytes; count++) appendFileSync(original, randomBytes(1 << 20));
  const check = () => {
    execFileSync('cmp', [original, copy]);
    rmSync(copy);
  };
  const [from, to] = [windowsPath(original), windowsPath(copy)];
  return {
    get: { ours: [NODE, WPD, 'get', '/big.bin', to], theirs: [plain, 'get', to], folder: source, check },
    put: { ours: [NODE, WPD, 'put', from, '/'], theirs: [plain, 'put', from], folder: target, check },
  };
}

function listingJob(folderNamed, plain, folders) {
  for (let folder = 0; folder < folders; folder++) {
    const path = folderNamed(`tree-${folders}/album-${folder}`);
    for (let file = 0; file < FILES_IN_FOLDER; file++) writeFileSync(join(path, `IMG_${folder}_${file}.jpg`), 'x');
  }
  return {
    ours: [NODE, WPD, 'ls', '-l', '-R', '/'],
    theirs: [plain, 'list'],
    folder: folderNamed(`tree-${folders}`),
    faults: 'latency=1',
    check: (stdout) => assert.equal(new Set(stdout.match(/IMG_\w+\.jpg/g)).size, folders * FILES_IN_FOLDER),
  };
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
  try {
    const [least, full] = [0, MEBIBYTES].map((size) => transferJobs(folderNamed, plain, size));
    for (const job of ['get', 'put']) {
      const work = `Wine: ${job} of ${MEBIBYTES} MiB, throughput beside a C++ loop`;
      await compare({ work, atLeast: 0.9, least: least[job], full: full[job], warmUp: true });
      // That stand-in is as fast as memory. This one is about as fast as a phone on USB 3.
      const faults = 'latency=1';
      await compare({
        work: `${work}, at 1 ms a call`,
        least: { ...least[job], faults },
        full: { ...full[job], faults },
      });
    }
    await compare({
      work: 'Wine: list of 10,000 objects at 1 ms a call, speed beside a C++ walk',
      atLeast: 10,
      least: listingJob(folderNamed, plain, 0),
      full: listingJob(folderNamed, plain, FOLDERS),
    });
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
