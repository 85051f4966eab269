// wpd beside gphoto2, on the tests' strict cameras over the emulated USB bus. They answer at once, so these are the
// programs' own costs.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { at, check, remove, runParts } from './folders.mjs';
import { median, ratios, report, RUNS, WPD } from './harness.mjs';

const SIZES = { jpeg: 8e6, frame: 100e3 };
const SHOTS_A_RUN = 7;
const LONG_RUN = 10_000;
const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

const STREAM_FRAMES = `
  const { openCamera, openDevice } = require(${JSON.stringify(pathOf('../..'))});
  const { openSync, writeSync } = require('node:fs');
  const file = openSync('movie.mjpg', 'w');
  openDevice().then(openCamera).then(async (camera) => {
    for await (const frame of camera.frames()) writeSync(file, frame);
  });`;

const wpd = (...words) => [process.execPath, WPD, 'camera', ...words];
const toCard = (dialect) => (/nikon|canon/.test(dialect) ? ['--set-config-value', 'capturetarget=Memory card'] : []);

let scripted;
function loadCameras() {
  const contents = "export * from './scripted-lab'; export * from '../camera/scripted';";
  const resolveDir = pathOf('../usbfs');
  const define = { __dirname: JSON.stringify(resolveDir) };
  buildSync({ stdin: { contents, resolveDir }, define, bundle: true, platform: 'node', outfile: at('cameras.cjs') });
  return createRequire(import.meta.url)(at('cameras.cjs'));
}

/** Starts the program on a new camera, in an empty folder `out`, and kills it when `measure` has its result. */
async function onCamera(dialect, [program, ...args], measure, changes = {}) {
  const { CAMERAS, openLab } = (scripted ??= loadCameras());
  const body = Object.assign(new CAMERAS[dialect](), { sizes: SIZES }, changes);
  for (const folder of ['bus', 'out', 'home']) {
    remove(folder);
    mkdirSync(at(folder));
  }
  const lab = await openLab(at('bus'), body, body.usbIdentity);
  const env = { ...process.env, ...lab.env, HOME: at('home'), WPD_HOME: at('home') };
  const child = spawn(program, args, { cwd: at('out'), env, stdio: 'ignore' });
  const ended = once(child, 'exit');
  const until = async (holds) => {
    for (const end = Date.now() + 1_800_000; !holds(); await sleep(1))
      check(child.exitCode === null && Date.now() < end, `${program} has stopped on the ${dialect} camera`);
  };
  try {
    return await measure(body, until, child);
  } finally {
    child.kill('SIGKILL');
    await ended;
    lab.close();
  }
}

async function millisecondsToFile(body, until) {
  const times = [];
  await until(() => body.commands.length > 2);
  await sleep(2500);
  for (let shot = 1; shot <= SHOTS_A_RUN; shot++) {
    // Both programs poll, so the shots must not keep step with either.
    await sleep(400 + ((shot * 137) % 200));
    body.pressShutter();
    const [path, data] = [at('out', `${shot}.JPG`), body.taken.at(-1)];
    await until(() => statSync(path, { throwIfNoEntry: false })?.size === data.length);
    times.push(performance.now() - body.announcedAt.at(-1));
    check(readFileSync(path).equals(data), `shot ${shot}`);
  }
  return median(times);
}

async function framesASecond(body, until) {
  await until(() => body.frames > 5);
  const [start, before] = [performance.now(), body.frames];
  await sleep(2000);
  const rate = (1000 * (body.frames - before)) / (performance.now() - start);
  check(statSync(at('out', 'movie.mjpg')).size >= (body.frames - 3) * SIZES.frame, 'the frames');
  return rate;
}

async function sideBySide(dialect, ours, theirs, measure) {
  const samples = [[], []];
  for (let run = 0; run < RUNS; run++)
    for (const [side, command] of [ours, theirs].entries())
      samples[side].push(await onCamera(dialect, command, measure));
  return { samples: ratios(...samples), detail: samples.map((each) => median(each).toFixed(0)).join(' beside ') };
}

async function tether() {
  for (const dialect of ['standard', 'nikon', 'canon-eos', 'sony']) {
    const theirs = ['gphoto2', ...toCard(dialect), '--keep', '--filename', '%n.JPG', '--capture-tethered'];
    const ours = wpd('tether', '.', '--layout', '{seq}.{ext}');
    const { samples, detail } = await sideBySide(dialect, ours, theirs, millisecondsToFile);
    report({
      work: `From the event to a file of 8 MB, time beside gphoto2: ${dialect}`,
      samples,
      atMost: 1,
      detail: `${detail} ms`,
    });
  }
}

async function frames() {
  for (const dialect of ['nikon', 'canon-eos', 'sony']) {
    const ours = [process.execPath, '-e', STREAM_FRAMES];
    const { samples, detail } = await sideBySide(dialect, ours, ['gphoto2', '--capture-movie'], framesASecond);
    report({ work: `Frames of 100 kB a second, beside gphoto2: ${dialect}`, samples, atLeast: 1, detail });
  }
}

const SMALL_SHOTS = { sizes: { jpeg: 20e3 }, forgets: true, exposureMs: 0 };

async function drift() {
  const [count, every] = [200, 200];
  const measure = async ({ firedAt }, until) => {
    await until(() => firedAt.length === count);
    // A shot that misses its turn takes a later one, so only the place within the interval counts.
    const offsets = firedAt.map((time) => ((time - firedAt[0] + every / 2) % every) - every / 2);
    // A busy machine makes single shots late, so the earlier ones tell where the timetable lies.
    const earlyOf = (some) => some.toSorted((a, b) => a - b)[10];
    return Math.abs(earlyOf(offsets.slice(-50)) - earlyOf(offsets.slice(0, 50)));
  };
  const samples = [await onCamera('nikon', wpd('capture', '.', '--every', `${every}ms`), measure, SMALL_SHOTS)];
  report({
    work: `Drift over ${count} shots, one every ${every} ms`,
    samples,
    unit: 'ms',
    atMost: 5,
    detail: 'one run',
  });
}

async function memory() {
  for (const [dialect, ...flags] of [['standard'], ['canon-eos', '--move']]) {
    const measure = async ({ firedAt }, until, { pid }) => {
      const megabytes = [];
      for (let shots = 100; shots <= LONG_RUN; shots += 100) {
        await until(() => firedAt.length > shots);
        megabytes.push((Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024) / 1e6);
      }
      const filed = readdirSync(at('out'), { recursive: true }).filter((name) => /^\d.*\.JPG$/.test(name));
      check(filed.length >= LONG_RUN, 'the number of shots');
      return [megabytes.slice(20, 30), megabytes.slice(-10)].map(median);
    };
    const command = wpd('capture', '.', '--count', String(2 * LONG_RUN), ...flags);
    const [early, late] = await onCamera(dialect, command, measure, SMALL_SHOTS);
    const detail = `${late.toFixed(0)} MB beside ${early.toFixed(0)} MB; one run`;
    report({
      work: `Memory in the 10th thousand of shots, beside the 3rd: ${[dialect, ...flags].join(' ')}`,
      samples: [late / early],
      atMost: 1.1,
      detail,
    });
  }
}

export default () => runParts({ tether, frames, drift, memory });
