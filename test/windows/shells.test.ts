// With MSYS2's own bash and Wine's cmd under Wine, and Microsoft's PowerShell 7 on this system.
import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { SCRIPTS } from '../../src/cli/completion/scripts';
import { ROOT, Sandbox, WPD as HOST_WPD } from '../support/cli';
import { condaProgram } from '../support/conda';
import { readTree, writeTree } from '../support/files';
import { folderWith, namesIn, wpd } from './helpers';
import { NODE, start, windowsPath, WPD } from './wine/lab';

test('expands ~ and * where the shell has not', async () => {
  const [folder, home] = [folderWith({ 'Music/a.mp3': 'a' }), folderWith({ 'x.JPG': 'x', 'y.jpg': 'y', 'z.txt': 'z' })];
  const options = { folder, cwd: folderWith({ 'w.txt': 'w' }) };
  // Wine sets USERPROFILE itself, so cmd sets it again.
  const script = [
    `set USERPROFILE=${windowsPath(home)}`,
    ...['sync device:/Music ~/Songs', 'put ~\\*.jpg ?.txt /Music'].map((line) => `"%NODE%" "%WPD%" ${line}`),
  ];
  const batch = join(folderWith({ 'run.cmd': script.join('\r\n') }), 'run.cmd');
  await start('cmd', ['/c', windowsPath(batch)], {
    ...options,
    env: { NODE: windowsPath(NODE), WPD: windowsPath(WPD) },
  }).finished;
  expect(readTree(home)['Songs/a.mp3']).toBe('a');
  expect(readTree(options.cwd)).toEqual({ 'w.txt': 'w' });
  expect(Object.keys(readTree(join(folder, 'Music')))).toEqual(['a.mp3', 'w.txt', 'x.JPG', 'y.jpg']);
  expect((await wpd(['put', '*.png', '/'], {}, 1)).stderr).toContain('No local file matches *.png');
});

describe("in MSYS2's bash", () => {
  /** Under Wine it cannot fork, so it becomes the one command. */
  function run(line: string, options: { folder: string; cwd?: string; faults?: string }, first = '') {
    const bash = realpathSync(condaProgram('m2-bash', 'Library/usr/bin/bash.exe', 'win-64'));
    const profile = 'export MSYSTEM=MINGW64 MSYSTEM_PREFIX=/mingw64';
    const script = join(folderWith({ script: `${profile}\n${first} exec "$NODE" "$WPD" ${line}` }), 'script');
    const env = { NODE: windowsPath(NODE), WPD: windowsPath(WPD), WPD_HOME: windowsPath(folderWith()) };
    return start(bash, [windowsPath(script)], { ...options, env }).finished;
  }

  test('gives rewritten paths back, or refuses them, and makes no stray folder', async () => {
    const options = { folder: folderWith({ 'DCIM/a.jpg': 'a', 'DCIM/Skip/b.jpg': 'b' }), cwd: folderWith() };
    for (const line of ['mkdir -p "/New/a b"', 'sync device:/DCIM out --exclude /Skip', 'put out/a.jpg /', 'mkdir a'])
      expect(await run(line, options)).toMatchObject({ status: 0 });
    for (const line of ['mkdir -p /tmp/x', 'mkdir -p /a/b'])
      expect(await run(line, options)).toMatchObject({ status: 2, stderr: expect.stringContaining('first slash') });
    expect(namesIn(options.folder)).toEqual([
      'DCIM',
      'DCIM/Skip',
      'DCIM/Skip/b.jpg',
      'DCIM/a.jpg',
      'New',
      'New/a b',
      'a',
      'a.jpg',
    ]);
    expect(readTree(options.cwd)).toEqual({ 'out/a.jpg': 'a' });
  });

  test("reaches a stick's storage, and completes a path", async () => {
    const options = { folder: folderWith({ 'DCIM/a.txt': 'text' }), faults: 'like=stick' };
    expect((await run('cat /F:/DCIM/a.txt', options)).stdout).toBe('text');
    const [, variables] = /<\((.*) wpd __complete/.exec(SCRIPTS.bash);
    const first = `COMP_LINE="wpd ls /DC" COMP_POINT=10 replaced=/DC; ${variables}`;
    expect((await run('__complete', options, first)).stdout).toBe('words\n/DCIM/\n');
  });
});

function inPowerShell(script: string, options: object) {
  const env = { ...process.env, ...options['env'], POWERSHELL_TELEMETRY_OPTOUT: '1', POWERSHELL_UPDATECHECK: 'Off' };
  const file = join(folderWith({ 'script.ps1': script }), 'script.ps1');
  return spawnSync(condaProgram('powershell', 'pwsh'), ['-NoProfile', '-NonInteractive', file], {
    ...options,
    env,
    encoding: 'utf8',
  });
}

/** npm puts a program on the PATH as a script that hands on `$args`. */
function onPath(name: string, script: string) {
  const folder = folderWith({ [`${name}.ps1`]: `& '${process.execPath}' '${script}' $args\nexit $LASTEXITCODE` });
  return `Set-Alias ${name} '${join(folder, `${name}.ps1`)}'\n`;
}

describe('in PowerShell', () => {
  test('completes commands, flags and paths, and keeps a name as text', () => {
    const box = new Sandbox({ 'DCIM/a.jpg': '', "Odd/$(mkdir pwned) 'é’.txt": 'inside\n' });
    const script = `${onPath('wpd', HOST_WPD)}wpd completion powershell | Out-String | Invoke-Expression
      # As on Windows, where the console's code page is rarely UTF-8.
      [Console]::OutputEncoding = [Text.Encoding]::Latin1
      function offers($line) { (TabExpansion2 $line $line.Length).CompletionMatches.CompletionText }
      offers 'wpd cont'; offers 'wpd sync --max'; offers 'wpd ls /D'; offers 'wpd sync device:\\DCIM\\'
      Invoke-Expression "wpd cat $(offers 'wpd cat /Odd/')"`;
    const { stdout, stderr } = inPowerShell(script, { cwd: box.cwd, env: box.env });
    expect([stderr, ...stdout.trim().split('\n')]).toEqual([
      '',
      'contacts',
      '--max-delete',
      '/DCIM/',
      'device:/DCIM/a.jpg',
      'inside',
    ]);
    expect(readdirSync(box.cwd)).toEqual([]);
  });

  test('deletes nothing when the -- before --dry-run is dropped', () => {
    const box = new Sandbox({ a: 'kept' });
    const npm = join(dirname(realpathSync(execFileSync('which', ['npm'], { encoding: 'utf8' }).trim())), 'npm-cli.js');
    const { stderr } = inPowerShell(`${onPath('npm', npm)}npm start --ignore-scripts -- rm /a --dry-run`, {
      cwd: ROOT,
      env: box.env,
    });
    expect(stderr).toContain('npm has taken --dry-run');
    expect(readTree(box.phone)).toEqual({ a: 'kept' });
  });
});

describe("the manual's wpd commands get the same arguments as in bash", () => {
  const pages = [
    'README.md',
    ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
  ];
  // The manual says how the other lines differ, which pipe or set a variable, and that cmd has no comments.
  const lines = pages
    .flatMap((page) => readFileSync(join(ROOT, page), 'utf8').match(/```sh\n.*?```/gs) ?? [])
    .flatMap((block) => block.match(/^wpd .*/gm) ?? [])
    .map((line) => line.replace(/ +# .*/, ''))
    // No shell does anything to the rest.
    .filter((line) => /[^\w ./:=-]/.test(line));
  const cwd = folderWith();
  const echo = join(writeTree(cwd, { 'echo.js': 'console.log(JSON.stringify(process.argv.slice(2)))' }), 'echo.js');
  // wpd itself expands a ~ that reaches it.
  const env = { HOME: '~' };
  const inBash = () => {
    const script = `wpd() { '${process.execPath}' '${echo}' "$@"; }\n${lines.join('\n')}`;
    const expected = execFileSync('bash', ['-c', script], { cwd, env: { ...process.env, ...env }, encoding: 'utf8' })
      .trim()
      .split('\n');
    expect([expected.length, expected.length > 10]).toEqual([lines.length, true]);
    return expected;
  };

  test('in PowerShell', () => {
    const home = folderWith();
    const { stdout, stderr } = inPowerShell(onPath('wpd', echo) + lines.join('\n'), { cwd, env: { HOME: home } });
    expect([stderr, ...stdout.replaceAll(home, '~').trim().split('\n')]).toEqual(['', ...inBash()]);
  });

  test('in cmd', async () => {
    const batch = ['@echo off', ...lines.map((line) => line.replace('wpd', '"%NODE%" echo.js'))];
    writeTree(cwd, { 'all.cmd': batch.join('\r\n') });
    const { stdout } = await start('cmd', ['/c', 'all.cmd'], { cwd, env: { NODE: windowsPath(NODE) } }).finished;
    expect(stdout.trim().split(/\r?\n/)).toEqual(inBash());
  });
});
