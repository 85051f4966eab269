// Bundles the command line and the library: one file starts much faster than two hundred.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
// esbuild notes the current folder as it loads.
const { build } = await import('esbuild');
const require = createRequire(import.meta.url);
const { dependencies, optionalDependencies } = require('../package.json');

/** The browser's page goes into both bundles as text. */
async function buildPage() {
  const textOf = async (name) =>
    (await build({ entryPoints: [`src/page/${name}`], bundle: true, minify: true, format: 'esm', write: false }))
      .outputFiles[0].text;
  const licence = readFileSync('node_modules/preact/LICENSE', 'utf8');
  const html = readFileSync('src/page/page.html', 'utf8');
  const script = `${await textOf('main.tsx')}/* This script holds Preact, under this licence:\n\n${licence}*/`;
  return JSON.stringify(JSON.stringify({ html, script, style: await textOf('page.css') }));
}

const shared = {
  define: { WPD_PAGE: await buildPage() },
  bundle: true,
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
  minifyWhitespace: true,
  lineLimit: 200,
  // Every start needs commander, so it goes into the bundle. The other packages load when they are needed.
  external: Object.keys({ ...dependencies, ...optionalDependencies }).filter((name) => name !== 'commander'),
};

/** Bundled anew as an ES module, this code and its packages would find no `require` for Node's own modules. */
const REQUIRE_IN_A_BUNDLE = `"use strict";
try {
  require("node:fs");
} catch {
  if (!process.getBuiltinModule) throw new Error('Bundle wpd as CommonJS, or use Node 20.16 or later: see "Bundling" in its docs/library.md');
  globalThis.require ??= process.getBuiltinModule("node:module").createRequire(process.execPath);
}`;

/** commander loads child_process, and with it the network stack, for a feature that we do not use. */
const lazyChildProcess = {
  name: 'lazy-child-process',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      importer.includes('commander') ? { path: 'child_process', namespace: 'lazy' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'lazy' }, () => ({
      contents: "exports.spawn = (...args) => require('node:child_process').spawn(...args);",
    }));
  },
};

async function buildCommandLine() {
  const licence = readFileSync(join(dirname(require.resolve('commander')), 'LICENSE'), 'utf8');
  const { outputFiles } = await build({
    ...shared,
    entryPoints: ['src/cli/main.ts'],
    // It starts faster, and prints no stack trace anyway. With --readable, a profile shows the functions' names.
    minifyIdentifiers: !process.argv.includes('--readable'),
    plugins: [lazyChildProcess],
    footer: { js: `/* This file holds commander, under this licence:\n\n${licence}*/` },
    write: false,
  });
  // bin/load.js reads it as Latin-1, and hands it importPackage: cached code cannot use import() itself.
  const code = outputFiles[0].text.replace(/\bimport\((?=\s*")/g, 'importPackage(');
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync('dist/cli.js', code.replace(/[\u0080-\uffff]/g, escape));
}

/** The cache holds the functions that have run, so a typical command runs first. */
function writeCodeCache() {
  const home = mkdtempSync(join(tmpdir(), 'wpd-build-'));
  const program = `
    const { start, cachePath } = require('./bin/load.js');
    process.argv.splice(1, Infinity, 'wpd', 'ls', '/DCIM', '--device', 'demo');
    const script = start();
    process.on('exit', () => require('node:fs').writeFileSync(cachePath, script.createCachedData()));`;
  try {
    const env = { ...process.env, WPD_HOME: home, WPD_FAULTS: '' };
    execFileSync(process.execPath, ['-e', program], { env, stdio: ['ignore', 'ignore', 'inherit'] });
  } finally {
    rmSync(home, { recursive: true });
  }
}

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
await Promise.all([
  buildCommandLine(),
  build({ ...shared, entryPoints: ['src/index.ts'], outfile: 'dist/index.js', banner: { js: REQUIRE_IN_A_BUNDLE } }),
]);
writeCodeCache();
if (process.argv.includes('--types')) {
  const tsc = require.resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'scripts/tsconfig.types.json'], { stdio: 'inherit' });
}
writeFileSync('dist/.built', '');
