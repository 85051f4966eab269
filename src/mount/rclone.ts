import { spawn } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../helpers/attempt';
import { pause } from '../helpers/timing';
import { locally } from '../host/file-errors';
import { makeFolders } from '../host/files';
import { findProgram, runProgram } from '../host/programs';
import { WpdError } from '../protocol/errors';
import { wpdHome } from '../stored/data-folder';
import { clientFailed, type Client } from './client';
import { isMounted, mountPointFor } from './mount-point';

/** A file is sent a second after it is closed. With no delay, rclone loses track of one that is renamed at once. */
const FLAGS: string[] = [
  '--config=',
  '--vfs-cache-mode=writes',
  '--vfs-write-back=1s',
  '--transfers=1',
  '--vfs-cache-max-age=10s',
  '--vfs-cache-poll-interval=10s',
  '--dir-cache-time=2s',
  '--poll-interval=0',
  '--timeout=0',
  '--log-level=ERROR',
];

/** rclone marks a file of its cache that it could not send. */
function holdsUnsentFiles(cache: string): boolean {
  const notes = attempt(() => readdirSync(join(cache, 'vfsMeta'), { recursive: true, encoding: 'utf8' })) ?? [];
  return notes.some((name) =>
    /"Dirty":\s*true/.test(attempt(() => readFileSync(join(cache, 'vfsMeta', name), 'utf8')) ?? ''),
  );
}

async function unmount(path: string): Promise<boolean> {
  const fuse = findProgram('fusermount3') ?? findProgram('fusermount');
  return (await (fuse ? runProgram(fuse, ['-u', path]) : runProgram('umount', [path]))).ok;
}

export const rclone: Client = {
  program: 'rclone',
  platforms: ['linux', 'darwin', 'win32'],
  async attach(program, wish) {
    const point = mountPointFor(wish);
    const cache = locally(`Cannot write in ${wpdHome()}`, () => {
      makeFolders(join(wpdHome(), 'mounts'));
      return mkdtempSync(join(wpdHome(), 'mounts', 'rclone-'));
    });
    const args = ['mount', ':webdav:', point.path, ...FLAGS, `--cache-dir=${cache}`, `--volname=${wish.label}`];
    // Other users can read a command line, but not the environment. Detached, it does not get the terminal's Ctrl-C.
    const child = spawn(program, wish.readOnly ? [...args, '--read-only'] : args, {
      env: { ...process.env, RCLONE_WEBDAV_URL: wish.url, RCLONE_WEBDAV_VENDOR: 'owncloud', NO_PROXY: '127.0.0.1' },
      stdio: ['ignore', 'ignore', 'pipe'],
      detached: true,
      windowsHide: true,
    });
    const stop = (): void => void child.kill();
    let output = '';
    let isRunning = true;
    child.stderr.on('data', (text: Buffer) => (output = (output + text.toString()).slice(-2000)));
    process.once('exit', stop);
    const ended = new Promise((resolve) => child.once('close', resolve).once('error', resolve)).then(() => {
      isRunning = false;
      process.off('exit', stop);
      point.remove();
    });
    const clearCache = (): void => {
      if (!holdsUnsentFiles(cache)) return rmSync(cache, { recursive: true, force: true });
      throw new WpdError('failed', 'Some files did not reach the device', {
        advice: `They are kept in ${join(cache, 'vfs')}.`,
      });
    };

    try {
      while (isRunning && !(await isMounted(point.path))) await pause(50, wish.signal);
      if (!isRunning) throw clientFailed('rclone', output, wish);
    } catch (error) {
      stop();
      await ended;
      clearCache();
      throw error;
    }
    return {
      path: point.path,
      ended,
      unsentIn: join(cache, 'vfs'),
      async detach() {
        if (isRunning && holdsUnsentFiles(cache)) return false;
        // On Windows a drive goes with its program.
        if (process.platform === 'win32') stop();
        else if (isRunning && !(await unmount(point.path))) return false;
        await ended;
        clearCache();
        return true;
      },
    };
  },
};
