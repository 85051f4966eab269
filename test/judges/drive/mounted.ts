// A real `wpd mount`, and programs beside it. Nothing here blocks, since several drives are in use at once.
import { execFile, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { delimiter, dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Running, Sandbox } from '../../support/cli';
import { condaProgram } from '../../support/conda';

const RCLONE = condaProgram('rclone');

const isMounted = (path: string) => readFileSync('/proc/mounts', 'utf8').includes(` ${path} `);

function readProcess(id: string | number, file: string) {
  try {
    return readFileSync(`/proc/${id}/${file}`, 'utf8');
  } catch {
    return '';
  }
}

export async function waitUntil(condition: () => boolean, limitMs: number) {
  for (const start = Date.now(); !condition() && Date.now() - start < limitMs;) await sleep(50);
  return condition();
}

export class Mounted {
  readonly #box: Sandbox;
  readonly #wpd: Running;

  constructor(box: Sandbox, args: string[]) {
    this.#box = box;
    this.#wpd = box.start(['mount', 'drive', ...args], { PATH: dirname(RCLONE) + delimiter + process.env.PATH });
  }

  get output() {
    return this.#wpd.out + this.#wpd.err;
  }

  ready = () => this.#wpd.sees('Ctrl-C detaches');

  /** The status is null for a program that had to be killed. It rejects if the program is missing. */
  run([program, ...args]: string[], limitMs: number) {
    const options = { cwd: this.#box.cwd, env: { ...process.env, LC_ALL: 'C.UTF-8' } };
    return new Promise<{ status: number | null; complaint: string }>((resolve, reject) => {
      // A program that waits for the drive may outlast its kill, until the drive is detached.
      const timer = setTimeout(() => {
        child.kill('SIGKILL');
        resolve({ status: null, complaint: `killed after ${limitMs} ms` });
      }, limitMs);
      const child = execFile(program, args, options, (error, _, stderr) => {
        clearTimeout(timer);
        if (error && typeof error.code !== 'number') reject(error);
        else resolve({ status: Number(error?.code ?? 0), complaint: stderr.split('\n')[0] });
      });
      child.stdin.end();
    });
  }

  /**
   * Presses Ctrl-C, and gives what it then had to clear by force. While a killed program still `isBusy` on the drive, wpd
   * rightly waits, so it takes a second Ctrl-C, which may leave a dead drive for the next mount to detach.
   */
  async end(isBusy: boolean) {
    const { child } = this.#wpd;
    const drive = this.#box.local('drive');
    const children = readProcess(child.pid, `task/${child.pid}/children`).split(' ').filter(Boolean);
    const clients = () => children.filter((id) => readProcess(id, 'cmdline').includes(drive));
    const hasEnded = () => child.exitCode !== null || child.signalCode !== null;
    child.kill('SIGINT');
    if (isBusy) await waitUntil(() => hasEnded() || this.output.includes('Waiting for'), 20_000);
    if (isBusy) child.kill('SIGINT');
    await waitUntil(() => hasEnded() && clients().length === 0, 60_000);

    const left = [!hasEnded() && 'wpd', clients().length > 0 && 'rclone', !isBusy && isMounted(drive) && 'the mount'];
    child.kill('SIGKILL');
    for (const id of clients()) process.kill(Number(id), 'SIGKILL');
    if (isMounted(drive)) spawnSync('fusermount3', ['-uz', drive]);
    await this.#wpd.ended;
    return left.filter(Boolean).map((what) => `Left behind after Ctrl-C: ${what}`);
  }
}
