// Installs the package outside the checkout, as its users would. It needs the network, and takes HEAD for the git URL.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { ROOT } from '../support/cli';
import { scratchFolder, writeTree } from '../support/files';

// npm would take this checkout for the project, from the variables that it set for this test run.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);

function run(cwd: string, program: string, args: string[], input = '') {
  return execFileSync(program, args, {
    cwd,
    input,
    env: { ...env, WPD_HOME: join(cwd, 'home') },
    encoding: 'utf8',
    stdio: 'pipe',
  });
}

let tarball: string;
beforeAll(() => {
  // Packing builds anew, and other suites may be running the checkout's build.
  const folder = scratchFolder();
  const names = run(ROOT, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).split('\0');
  for (const name of names.filter((each) => each && existsSync(join(ROOT, each))))
    cpSync(join(ROOT, name), join(folder, name));
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  tarball = join(folder, run(folder, 'npm', ['pack', '--silent']).trim().split('\n').at(-1));
});

it('packs to under 2 MB', () => {
  expect(statSync(tarball).size).toBeLessThan(2_000_000);
});

describe.each([
  ['the tarball', () => [tarball], true],
  ['the tarball, without ffi-rs and usb', () => [tarball, '--omit=optional'], false],
  ['a git URL', () => [`git+${pathToFileURL(ROOT)}`], true],
])('installed from %s', (_, source, hasDrivers) => {
  const project = writeTree(scratchFolder(), { 'package.json': '{ "private": true }' });
  const wpd = (args: string[], input?: string) =>
    run(project, join(project, 'node_modules', '.bin', 'wpd'), args, input);
  // The project has no types of its own, not even Node's.
  const tsc = (...args: string[]) =>
    run(project, process.execPath, [
      require.resolve('typescript/bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      ...args,
    ]);
  beforeAll(() => run(project, 'npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', ...source()]));

  it('carries the DLL and the udev rule', () => {
    const has = (path: string) => existsSync(join(project, 'node_modules', path));
    expect(['wpd/native-bindings/prebuilt/wpd-shim-x64.dll', 'wpd/udev/70-wpd.rules', 'usb'].map(has)).toEqual([
      true,
      true,
      hasDrivers,
    ]);
  });

  it('enumerates, runs both menus, and loads its other packages', () => {
    expect(wpd(['enum', '--device', 'demo'])).toContain('/Internal storage/DCIM');
    expect(wpd([], '0\n10\nd\n15\n99\n')).toMatch(/Method completed[^]*Functional Categories/);
    wpd(['get', '/Music/*.mp3', '.', '-d', 'demo']);
    expect(wpd(['put', '01 Silence.mp3', '/', '-d', 'demo']) + wpd(['contacts', 'list', '-d', 'demo'])).toMatch(
      /Copied 1 file[^]*Ada/,
    );
  });

  it('can be imported, with its types', () => {
    const program = `import { listDevices, openDevice } from 'wpd';
      const device = await openDevice('demo');
      console.log(typeof listDevices, (await device.stat('/DCIM')).kind.toUpperCase());
      await device.close();`;
    writeTree(project, {
      'use.mjs': program,
      'use.mts': `${program}\n// @ts-expect-error: no such option\nawait openDevice('demo', { readOny: true });`,
    });
    expect(run(project, process.execPath, ['use.mjs'])).toBe('function FOLDER\n');
    expect(tsc('--noEmit', 'use.mts')).toBe('');
  });

  it('works with await using', () => {
    writeTree(project, {
      'using.mts': `import { openDevice, serve } from 'wpd';
        async function use() {
          await using device = await openDevice('demo');
          await using service = await device.openService();
          await using server = await serve(device);
          return [() => device.storages(), () => service.formats(), () => fetch(server.url)];
        }
        for (const call of await use()) console.log(await call().then(() => 'open', () => 'closed'));`,
    });
    expect([tsc('using.mts'), run(project, process.execPath, ['using.mjs'])]).toEqual(['', 'closed\n'.repeat(3)]);
  });

  it.each(['cjs', 'esm'] as const)('can be bundled by esbuild as %s, and says what a lone bundle lacks', (format) => {
    const contents = `import { importMedia, listDevices, openDevice, serve, upload } from 'wpd';
      openDevice('demo').then(async (device) => {
        const { copied } = await importMedia(device, 'photos-${format}');
        const server = await serve(device);
        console.log(copied[0].dateFrom, (await fetch(server.url)).status);
        await server.close();
        await device.close();
        console.log(await listDevices().then(() => 'listed', (error) => error.message + error.advice));
      });`;
    const name = format === 'esm' ? 'app.mjs' : 'app.cjs';
    const outputs = [project, scratchFolder()].map((folder) => {
      const outfile = join(folder, 'out', name);
      const { warnings } = buildSync({
        stdin: { contents, resolveDir: project },
        bundle: true,
        platform: 'node',
        format,
        outfile,
      });
      expect(warnings).toEqual([]);
      return run(folder, process.execPath, [outfile]);
    });
    // With no USB bus to look at, Linux needs no package to find that nothing is attached.
    for (const output of outputs) expect(output).toMatch(/^file 200\n(listed|.*"Bundling"|USB cannot be reached)/);
  });
});
