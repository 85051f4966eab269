// What the benchmarks on a `folder:` device share. They need GNU time.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isChosen, median, ratios, report, RUNS, time, WPD } from './harness.mjs';

let root;
export const at = (...names) => join(root, ...names);
export const remove = (...names) => rmSync(at(...names), { recursive: true, force: true });
export const seconds = (samples) => `${median(samples).toFixed(2)} s`;

/** Writes out what earlier runs left in the cache, so that no run pays for another. */
export function timed(program, args, output = 'ignore') {
  execFileSync('sync');
  const options = {
    env: { ...process.env, WPD_HOME: at('home') },
    stdio: ['ignore', output, 'pipe'],
    maxBuffer: 1 << 28,
  };
  const elapsed = time('/usr/bin/time', ['-f', '%M', '-o', at('peak'), program, ...args], options);
  return { elapsed, megabytes: (Number(readFileSync(at('peak'), 'utf8')) * 1024) / 1e6 };
}

export const wpd = (device, ...args) => timed(process.execPath, [WPD, ...args, '-d', `folder:${at(device)}`], 'pipe');
export const wpdJson = (device, ...args) =>
  JSON.parse(
    execFileSync(process.execPath, [WPD, ...args, '--json', '-d', `folder:${at(device)}`], {
      env: { ...process.env, WPD_HOME: at('home') },
      maxBuffer: 1 << 28,
    }),
  );
export const checkSame = (a, b) => execFileSync('diff', ['-rq', a, b]);

export function check(condition, what) {
  if (!condition) throw new Error(`Wrong result: ${what}`);
}

export function makeFiles(folder, count, perFolder) {
  const data = randomBytes(8192);
  for (let index = 0; index < count; index++) {
    const parent = perFolder ? join(folder, `folder${Math.floor(index / perFolder)}`) : folder;
    if (index % (perFolder ?? count) === 0) mkdirSync(parent, { recursive: true });
    writeFileSync(
      join(parent, `IMG_${index}.jpg`),
      data.subarray(index % 4096, (index % 4096) + 2048 + (index % 2048)),
    );
  }
}

export function makeLargeFile(path, gibibytes) {
  const block = randomBytes(16 << 20);
  for (let index = 0; index < 64 * gibibytes; index++) {
    block.writeUInt32LE(index);
    appendFileSync(path, block);
  }
}

/** Runs the named jobs in turn, RUNS times over, and gives each one's samples. */
export function sample(jobs) {
  const samples = Object.fromEntries(Object.keys(jobs).map((name) => [name, { elapsed: [], megabytes: [] }]));
  for (let run = 0; run < RUNS; run++) {
    for (const [name, job] of Object.entries(jobs)) {
      const { elapsed, megabytes } = job();
      samples[name].elapsed.push(elapsed);
      samples[name].megabytes.push(megabytes);
    }
  }
  return samples;
}

export function compare(work, ours, theirs, atMost) {
  report({
    work,
    samples: ratios(ours.elapsed, theirs.elapsed),
    atMost,
    detail: `${seconds(ours.elapsed)} beside ${seconds(theirs.elapsed)}`,
  });
}

/** Runs the chosen parts in a new temporary folder, which holds an empty `phone`. */
export async function runParts(parts) {
  root = mkdtempSync(join(tmpdir(), 'wpd-bench-'));
  try {
    mkdirSync(at('phone'));
    for (const part of Object.keys(parts).filter(isChosen)) await parts[part]();
  } finally {
    remove();
  }
}
