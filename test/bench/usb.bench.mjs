// Our command line beside android-file-transfer and libmtp, on the modelled phone of test/usbfs. Times are whole runs,
// with start-up. Each result is checked.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { contentsOf, ModelledPhone } from '../usbfs/modelled-phone.js';
import { at, check, remove, runParts, seconds } from './folders.mjs';
import { median, ratios, report, RUNS, WPD } from './harness.mjs';

/** These are assumptions, not measurements of a phone. */
const delays = (transactionMs = 2) => ({ transactionMs, objectMs: transactionMs / 20, megabytesPerSecond: 200 });
const SHORTER_DELAYS = [0, 0.05, 0.1, 0.2, 0.5, 1];
const FOLDER = '/DCIM/D000';

const namesOf = (count) => Array.from({ length: count }, (_, index) => `IMG_${String(index).padStart(5, '0')}.jpg`);
const wpd = (...words) => [process.execPath, WPD, ...words];

const listing = {
  work: 'List 20,000 files in 20 folders',
  phone: { folders: 20, filesInEach: 1000, fileSize: 4096 },
  wpd: wpd('ls', '-lR', '/DCIM'),
  aft: ['aft-mtp-cli', 'lsext-r /DCIM'],
  libmtp: ['mtp-files'],
  isRight: ({ output }) => output.match(/\.jpg/g).length === 20_000,
};

const getting = (work, filesInEach, fileSize) => ({
  work,
  phone: { folders: 1, filesInEach, fileSize },
  wpd: wpd('get', `${FOLDER}/.`, 'out'),
  aft: ['aft-mtp-cli', `get ${FOLDER} out`],
  libmtp: ['mtp-connect', ...namesOf(filesInEach).flatMap((name) => ['--getfile', `${FOLDER}/${name}`, `out/${name}`])],
  isRight: () => namesOf(filesInEach).every((name) => readFileSync(at('out', name)).equals(contentsOf(name, fileSize))),
});

const putting = (work, count, size) => ({
  work,
  phone: { folders: 1 },
  prepare() {
    remove('in');
    mkdirSync(at('in'));
    for (const name of namesOf(count)) writeFileSync(at('in', name), contentsOf(name, size));
  },
  wpd: wpd('put', 'in/.', FOLDER),
  aft: ['aft-mtp-cli', `cd ${FOLDER}`, 'put in'],
  libmtp: ['mtp-connect', ...namesOf(count).flatMap((name) => ['--sendfile', `in/${name}`, FOLDER])],
  // wpd tries a folder with a file of one byte, which the phone takes for a spoilt one.
  isRight: ({ received, spoilt }) => received === count && spoilt <= 1,
});

const JOBS = {
  listing: { ...listing, staysBusy: true },
  smallGets: { ...getting('`get` of 2,000 files of 4 KiB', 2000, 4096), staysBusy: true },
  // aft-mtp-cli takes over a minute here.
  smallPuts: { ...putting('`put` of 500 of them', 500, 4096), aft: undefined, staysBusy: true },
  photos: { ...getting('`get` of 200 photos of 3 MB', 200, 3e6), staysBusy: true },
  largeGet: getting('`get` of 512 MiB', 1, 512 << 20),
  largePut: putting('`put` of 512 MiB', 1, 512 << 20),
};

let phone;
const envFor = (model) => ({
  ...process.env,
  WPD_HOME: at('home'),
  ...(phone ??= new ModelledPhone(at('bus'))).envFor(model),
});

/** Gives the phone's counts, and the program's seconds on the clock and on the CPU. */
function run(job, command, model) {
  remove('out');
  mkdirSync(at('out'));
  execFileSync('sync');
  const options = { cwd: at(), env: envFor({ ...job.phone, ...model }), encoding: 'utf8', maxBuffer: 1 << 28 };
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync('/usr/bin/time', ['-f', '%U %S', '-o', 'cpu', ...command], options);
  const elapsed = (performance.now() - start) / 1000;
  const [user, system] = readFileSync(at('cpu'), 'utf8').split(' ').map(Number);
  check(status === 0, `${command[0]} failed: ${stderr}`);
  const result = { ...phone.takeCounts(), elapsed, cpu: user + system, output: stdout };
  check(job.isRight(result), `${job.work}, by ${command[0]}`);
  return result;
}

/** The tools take turns, and wpd is set beside the peer with the better median. */
function race(job, peers, model, runs) {
  const samples = Object.fromEntries(['wpd', ...peers].map((tool) => [tool, []]));
  for (let turn = 0; turn < runs; turn++)
    for (const tool of Object.keys(samples)) samples[tool].push(run(job, job[tool], model));
  const times = (tool) => samples[tool].map(({ elapsed }) => elapsed);
  const [best] = peers.toSorted((a, b) => median(times(a)) - median(times(b)));
  return { samples, times, speeds: ratios(times(best), times('wpd')) };
}

function measure(job) {
  job.prepare?.();
  const peers = ['aft', 'libmtp'].filter((peer) => job[peer]);
  const { samples, times, speeds } = race(job, peers, delays(), RUNS);
  const level = SHORTER_DELAYS.find((ms) => race(job, peers, delays(ms), 1).speeds[0] >= 1);
  const each = Object.keys(samples).map((tool) => `${tool} ${seconds(times(tool))}, ${samples[tool][0].transactions}`);
  const detail = `${each.join('; ')}. Level from ${level ?? 'over 1'} ms`;
  report({ work: `${job.work}, speed beside the best peer`, samples: speeds, atLeast: 1, detail });
  const shares = samples.wpd.map(({ busy, span }) => (100 * busy) / span);
  report({ work: 'The same, the phone is busy', samples: shares, unit: '%', atLeast: job.staysBusy ? 95 : undefined });
}

/** With no delay, and with a run on one file taken out. */
function cpu() {
  const [many, one] = [2000, 1].map((count) => getting('small files', count, 4096));
  const bare = [process.execPath, join(import.meta.dirname, 'bare-mtp.js'), 'out'];
  const counted = (job) => ({ ...job, isRight: () => readdirSync(at('out')).length === job.phone.filesInEach });
  const perFile = (command) => (run(counted(many), command, {}).cpu - run(counted(one), command, {}).cpu) / 2;
  const samples = Array.from({ length: RUNS }, () => [perFile(many.wpd), perFile(bare)]);
  const detail = `a bare loop takes ${median(samples.map(([, theirs]) => theirs)).toFixed(2)} ms`;
  report({ work: 'CPU for each small file', samples: samples.map(([ours]) => ours), unit: 'ms', atMost: 0.3, detail });
}

/** The server is running already, so it is set beside the phone's time in `wpd get`. */
async function serving() {
  const job = JOBS.largeGet;
  const samples = { url: [], speed: [] };
  for (let turn = 0; turn < RUNS; turn++) {
    const { span } = run(job, job.wpd, delays());
    for (const model of [listing.phone, job.phone]) {
      const start = performance.now();
      const server = spawn(process.execPath, [WPD, 'serve', '--json'], { env: envFor({ ...model, ...delays() }) });
      const { url } = JSON.parse((await once(server.stdout, 'data'))[0]);
      const words = ['-sSf', '--noproxy', '*', '-w', '%{time_total}', '-o', '/dev/null'];
      if (model === listing.phone) samples.url.push((performance.now() - start) / 1000);
      else samples.speed.push(span / execFileSync('curl', [...words, `${url}Phone${FOLDER}/IMG_00000.jpg`]));
      server.kill();
      await once(server, 'close');
      phone.takeCounts();
    }
  }
  report({ work: '`serve` of 20,000 files, until its URL', samples: samples.url, unit: 's' });
  report({ work: 'GET of 512 MiB, speed beside `wpd get`', samples: samples.speed, atLeast: 0.9 });
}

const races = Object.entries(JOBS).map(([part, job]) => [part, () => measure(job)]);

export default () => runParts({ ...Object.fromEntries(races), cpu, serving });
