// Builds the Wine lab: a prefix, node.exe, the stand-in and the package. A step runs again only if its inputs change.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import {
  compile,
  COMPILER_PACKAGE,
  filesIn,
  requirePrograms,
  SHIM_SOURCE,
  writeInterfaceHeader,
} from '../../../native-bindings/toolchain.mjs';
import { condaProgram } from '../../support/conda.js';
import { writeConstantsHeader } from './constants-header.mjs';
import { LAB, NODE, PACKAGE, ROOT, WINE_ENV } from './lab.js';
import { writeProfilesHeader } from './profiles-header.mjs';

const TESTS = join(ROOT, 'test/windows');
const CONSTANTS = join(ROOT, 'src/protocol/constants.ts');
const PROFILES = join(ROOT, 'src/drivers/virtual/like/real-devices.ts');
const HEADERS = join(LAB, 'include');
const SYSTEM = join(WINE_ENV.WINEPREFIX, 'drive_c/windows/system32');

/** Bundled into dist/, since the driver finds the shim from there. */
const SCRIPTS = {
  scenario: join(TESTS, 'scenarios/main.ts'),
  conformance: join(ROOT, 'test/conformance/standalone.ts'),
};

const run = (program, ...args) =>
  execFileSync(program, args, { env: { ...process.env, ...WINE_ENV }, stdio: 'ignore' });
const contentsOf = (files) => files.map((file) => readFileSync(file));

async function step(name, inputs, work) {
  const stamp = join(LAB, `${name}.done`);
  const hash = inputs.reduce((sum, input) => sum.update(input), createHash('sha256')).digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) return;
  console.error(`Wine lab: preparing ${name}...`);
  await work();
  writeFileSync(stamp, hash);
}

/** npm would refuse to install a package that is for another platform. */
function unpack(spec, folder) {
  mkdirSync(folder, { recursive: true });
  const archive = execFileSync('npm', ['pack', '--loglevel=error', spec], { cwd: LAB, encoding: 'utf8' }).trim();
  execFileSync('tar', ['-xzf', join(LAB, archive), '-C', folder, '--strip-components=1']);
  rmSync(join(LAB, archive));
}

/** Compiles C++ of the tests into the lab, and gives the program's path. */
export async function buildProgram(name, sources, { flags = [], libraries = [], then } = {}) {
  const output = join(name.endsWith('.dll') ? SYSTEM : LAB, name);
  const headers = [SHIM_SOURCE, dirname(sources[0])].flatMap((folder) => filesIn(folder, /\.h$/));
  const inputs = contentsOf([
    ...sources,
    ...headers,
    CONSTANTS,
    PROFILES,
    join(ROOT, 'native-bindings/interfaces.json'),
  ]);
  await step(name, inputs, async () => {
    writeInterfaceHeader(HEADERS);
    await writeConstantsHeader(CONSTANTS, HEADERS);
    await writeProfilesHeader(PROFILES, HEADERS);
    compile({ sources, output, includes: [HEADERS, SHIM_SOURCE], flags: ['-O1', ...flags], libraries });
    then?.();
  });
  return output;
}

async function installPackage() {
  // Only a stale build is redone: the USB suite may be running from dist/ meanwhile.
  execFileSync(process.execPath, [join(ROOT, 'scripts/set-up.mjs')], { stdio: 'inherit' });
  for (const part of ['package.json', 'bin', 'dist', 'native-bindings/prebuilt']) {
    cpSync(join(ROOT, part), join(PACKAGE, part), { recursive: true });
  }
  buildSync({
    entryPoints: SCRIPTS,
    outdir: join(PACKAGE, 'dist'),
    bundle: true,
    packages: 'external',
    platform: 'node',
  });

  // The other dependencies are plain JavaScript, and are found one folder up.
  rmSync(join(LAB, 'node_modules'), { force: true });
  symlinkSync(realpathSync(join(ROOT, 'node_modules')), join(LAB, 'node_modules'));
  const { version } = JSON.parse(readFileSync(join(ROOT, 'node_modules/ffi-rs/package.json'), 'utf8'));
  await step('ffi-rs', [version], () => {
    for (const name of ['ffi-rs', '@yuuang/ffi-rs-win32-x64-msvc'])
      unpack(`${name}@${version}`, join(PACKAGE, 'node_modules', name));
  });
}

/** Otherwise Wine shuts down after each program, and takes two seconds to boot for the next. It ends when left idle. */
function keepWineWarm() {
  const options = { env: { ...process.env, ...WINE_ENV }, stdio: 'ignore' };
  // A server that is already running makes this fail. If it is not a warm one, it is about to end.
  if (spawnSync('wineserver', ['-p20'], options).status !== 0) {
    spawnSync('wineserver', ['--wait'], { ...options, timeout: 4000 });
    spawnSync('wineserver', ['-p20'], options);
  }
  run('wine', 'cmd', '/c', 'exit');
}

export default async function setUp() {
  requirePrograms({ wine: 'wine wine64', ...COMPILER_PACKAGE });
  mkdirSync(WINE_ENV.WINEPREFIX, { recursive: true });
  await step('prefix', [], () => {
    run('wineboot', '--init');
    run('wine', 'winecfg', '-v', 'win10');
  });
  const node = realpathSync(condaProgram('nodejs=22', 'node.exe', 'win-64'));
  await step('node.exe', [node], () => {
    rmSync(dirname(NODE), { recursive: true, force: true });
    mkdirSync(dirname(NODE));
    cpSync(node, NODE);
  });
  await buildProgram('bcryptprimitives.dll', [join(TESTS, 'wine/process-prng.cpp')], { flags: ['-shared'] });
  await buildProgram('scanner.exe', [join(TESTS, 'wine/scanner.cpp')]);
  await buildProgram('ffmpeg.exe', [join(TESTS, 'wine/ffmpeg.cpp')], { flags: ['-municode'] });
  await buildProgram('wpd-stand-in.dll', filesIn(join(TESTS, 'stand-in'), /\.cpp$/), {
    flags: ['-shared'],
    libraries: ['-lpropsys', '-lws2_32'],
    then: () => run('wine', 'regsvr32', '/s', 'wpd-stand-in.dll'),
  });
  await installPackage();
  keepWineWarm();
}
