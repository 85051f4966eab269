// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work in a fresh clone.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(label, command) {
  console.error(label);
  // Standard input and output belong to the program that starts next.
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  run('Installing dependencies...', 'npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error');
}
const sources = ['package.json', ...readdirSync('src', { recursive: true }).map((name) => join('src', name))];
if (sources.some((path) => changedAt(path) > changedAt('dist/.built'))) run('Building...', 'node scripts/build.mjs');
