import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../helpers/attempt';
import { count } from '../helpers/text';
import { pause } from '../helpers/timing';
import { locally } from '../host/file-errors';
import { makeFolders } from '../host/files';
import { WpdError } from '../protocol/errors';
import { wpdHome } from '../stored/data-folder';
import { unsentFiles, writeMountNote } from '../stored/stranded-files';
import { clientFailed, type Client } from './client';
import { isMounted, mountPointFor, mountTypeAt, unmount } from './mount-point';
import { RcloneState } from './rclone-state';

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

/** Once an upload has failed, detaching gives up when so many tries in a row find the same files unsent. */
const TRIES_WITHOUT_PROGRESS = 24;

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
    attempt(() => writeMountNote(cache, { pid: process.pid, clientPid: child.pid, path: point.path }));
    const stop = (): void => void child.kill();
    let output = '';
    let isRunning = true;
    let hasFailedUpload = false;
    let stuck = { files: '', tries: 0 };
    child.stderr.on('data', (text: Buffer) => {
      hasFailedUpload ||= text.includes('failed to upload');
      output = (output + text.toString()).slice(-2000);
    });
    process.once('exit', stop);
    const ended = new Promise((resolve) => child.once('close', resolve).once('error', resolve)).then(() => {
      isRunning = false;
      process.off('exit', stop);
      point.remove();
    });
    const clearCache = (): void => {
      const unsent = unsentFiles(cache);
      if (unsent.length === 0) return rmSync(cache, { recursive: true, force: true });
      throw new WpdError('failed', `${count(unsent.length, 'file')} did not reach the device`, {
        advice: unsent.length === 1 ? `It is kept as ${unsent.join()}.` : `They are kept in ${join(cache, 'vfs')}.`,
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
      // On Windows, any signal would end it.
      mount: new RcloneState(cache, () => void (process.platform !== 'win32' && child.kill('SIGHUP'))),
      unsentIn: join(cache, 'vfs'),
      async detach() {
        const files = unsentFiles(cache).join('\0');
        stuck = { files, tries: files === stuck.files ? stuck.tries + 1 : 0 };
        if (isRunning && files !== '' && !(hasFailedUpload && stuck.tries >= TRIES_WITHOUT_PROGRESS)) return false;
        // On Windows a drive goes with its program.
        if (process.platform === 'win32') stop();
        else if (isRunning && !(await unmount(point.path))) return false;
        // An rclone that was killed leaves its drive behind.
        else if (!isRunning && (await mountTypeAt(point.path))) await unmount(point.path, true);
        await ended;
        clearCache();
        return true;
      },
    };
  },
};
