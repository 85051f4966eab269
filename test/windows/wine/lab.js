// Where the Wine lab lives, and how a Windows program is run in it. set-up.mjs builds it.
const { spawn } = require('node:child_process');
const { createHash } = require('node:crypto');
const { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join, resolve } = require('node:path');

const ROOT = resolve(__dirname, '../../..');

/** Outside the checkout, since a Wine prefix holds a link to the root of the file system. */
const LAB =
  process.env.WPD_WINE_LAB ?? join(tmpdir(), `wpd-wine-${createHash('sha1').update(ROOT).digest('hex').slice(0, 8)}`);

/** The package as a user has it, under a name that needs Unicode and quoting. */
const PACKAGE = join(LAB, 'wpd für Windows');
const WPD = join(PACKAGE, 'bin', 'wpd.js');
const NODE = join(LAB, 'node', 'node.exe');

const WINE_ENV = {
  WINEPREFIX: join(LAB, 'prefix'),
  WINEDEBUG: '-all',
  // No offers to install .NET or a browser, no menu entries, and no debugger that waits after a crash.
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe,winedbg.exe=d',
  LC_ALL: 'C.UTF-8',
};

const windowsPath = (path) => `Z:${resolve(path).replaceAll('/', '\\')}`;

/**
 * Starts a Windows program with the stand-in serving `folder`. Its standard streams are files, since node.exe cannot
 * use Unix pipes. `finished` gives its status and output, and the stand-in's report if it was used and `inspect` is on.
 */
function start(program, args, { folder, faults = '', input = '', cwd, env, inspect = true, timeout = 100_000 } = {}) {
  const scratch = mkdtempSync(join(LAB, 'run-'));
  const [stdin, stdout, stderr, report] = ['in', 'out', 'err', 'report'].map((name) => join(scratch, name));
  writeFileSync(stdin, input);
  const stdio = [openSync(stdin, 'r'), openSync(stdout, 'w'), openSync(stderr, 'w')];
  const child = spawn('wine', [program, ...args], {
    cwd,
    stdio,
    timeout,
    killSignal: 'SIGKILL',
    env: {
      ...process.env,
      ...WINE_ENV,
      WPD_STAND_IN_FOLDER: folder ? windowsPath(folder) : '',
      WPD_STAND_IN_FAULTS: faults,
      WPD_STAND_IN_REPORT: inspect ? windowsPath(report) : '',
      ...env,
    },
  });
  stdio.forEach((descriptor) => closeSync(descriptor));
  const finished = new Promise((done, fail) => {
    child.on('error', fail).on('exit', (code, signal) => {
      done({
        status: code ?? signal,
        stdout: readFileSync(stdout, 'utf8'),
        stderr: readFileSync(stderr, 'utf8'),
        report: existsSync(report) ? JSON.parse(readFileSync(report, 'utf8') || 'null') : undefined,
      });
      rmSync(scratch, { recursive: true });
    });
  });
  return { child, finished, hasStalled: () => existsSync(`${report}.stalled`) };
}

module.exports = { LAB, NODE, PACKAGE, ROOT, WINE_ENV, WPD, start, windowsPath };
