// What the benchmarks share. Each `*.bench.mjs` exports a default async function that measures and calls `report`.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

// With this set, every start of Node first parses a file of certificates, which would flatter the start-up ratios.
delete process.env.NODE_EXTRA_CA_CERTS;

export const RUNS = Number(process.env.BENCH_RUNS ?? 5);
export const WPD = fileURLToPath(new URL('../../bin/wpd.js', import.meta.url));

/** BENCH_PARTS=small,listing runs only the parts of those names. */
export const isChosen = (part) => process.env.BENCH_PARTS?.split(',').includes(part) ?? true;

export function median(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** `1.23 (1.10-1.40)`: the median, then the lowest and highest. */
export function spread(samples, digits = 2) {
  const show = (number) => number.toFixed(digits);
  return `${show(median(samples))} (${show(Math.min(...samples))}-${show(Math.max(...samples))})`;
}

/** Run by run, so that a drift in the machine's speed touches both sides alike. */
export const ratios = (ours, theirs) => ours.map((sample, run) => sample / theirs[run]);

/** Runs a program to its end and gives the seconds that it took. A failure throws. */
export function time(program, args, options = {}) {
  const start = performance.now();
  const { status, stderr, error } = spawnSync(program, args, { stdio: ['ignore', 'ignore', 'pipe'], ...options });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${error ?? stderr}`);
  return (performance.now() - start) / 1000;
}

export const results = [];

/** Prints one row. A figure with neither `atMost` nor `atLeast` has no target. */
export function report({ work, samples, unit = 'x', atMost, atLeast, detail = '' }) {
  const figure = median(samples);
  const target = atMost !== undefined ? `at most ${atMost}` : atLeast !== undefined ? `at least ${atLeast}` : '';
  const met = figure <= (atMost ?? Infinity) && figure >= (atLeast ?? -Infinity);
  results.push({ work, met, hasTarget: target !== '' });
  const verdict = target && `${target}: ${met ? 'met' : 'MISSED'}`;
  console.log(`| ${work} | ${spread(samples)} ${unit} | ${verdict} | ${detail} |`);
}
