// `npm run bench [-- NAME...]` runs the benchmarks of those names, or all of them.
import { readdirSync } from 'node:fs';
import { results, RUNS } from './harness.mjs';

const all = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith('.bench.mjs'))
  .map((file) => file.replace('.bench.mjs', ''));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = chosen.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${all.join(', ')}`);
  process.exit(2);
}

console.log(`| Work | Median of ${RUNS} (range) | Target | Detail |\n| --- | --- | --- | --- |`);
for (const name of chosen) await (await import(`./${name}.bench.mjs`)).default();

const targets = results.filter((result) => result.hasTarget);
console.log(`\n${targets.filter((result) => result.met).length} of ${targets.length} targets met`);
