// Runs the real program, as a user would.
import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { scratchFolder, writeTree } from './files';

export const ROOT = join(__dirname, '..', '..');
export const WPD = join(ROOT, 'bin', 'wpd.js');

/** For what Windows lacks: signals, pseudo-terminals, free use of links and odd file names. */
export const onPosix = process.platform === 'win32' ? it.skip : it;

interface RunOptions {
  input?: string | Buffer;
  env?: Record<string, string>;
}

export class Sandbox {
  readonly home = scratchFolder();
  readonly cwd = scratchFolder();
  readonly phone = scratchFolder();
  readonly env: NodeJS.ProcessEnv;

  /** With `files`, the device is a folder that holds them; without, the demo phone. */
  constructor(files?: Record<string, string | Uint8Array>) {
    if (files) writeTree(this.phone, files);
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(WPD_|NO_COLOR|FORCE_COLOR|NODE_EXTRA_CA)/.test(name),
    );
    this.env = {
      ...Object.fromEntries(inherited),
      WPD_HOME: this.home,
      WPD_VIRTUAL_ONLY: '1',
      WPD_DEVICE: files ? `folder:${this.phone}` : 'demo',
    };
  }

  local = (...names: string[]) => join(this.cwd, ...names);

  write(files: Record<string, string | Uint8Array>) {
    writeTree(this.cwd, files);
    return this;
  }

  run(args: string[], { input = '', env }: RunOptions = {}) {
    const { status, stdout, stderr } = spawnSync(process.execPath, [WPD, ...args], {
      cwd: this.cwd,
      env: { ...this.env, ...env },
      input,
      maxBuffer: 1 << 28,
      timeout: 50_000,
    });
    expect(stderr.toString()).not.toMatch(/^\s+at .*:\d+/m);
    return { status, out: stdout.toString(), err: stderr.toString(), bytes: stdout };
  }

  /** Expects success, and gives the output. */
  ok(...args: string[]) {
    const { status, out, err } = this.run(args);
    expect({ status, err: status === 0 ? '' : err }).toEqual({ status: 0, err: '' });
    return out;
  }

  json(...args: string[]) {
    return JSON.parse(this.ok(...args, '--json'));
  }

  menu(which: string, answers: (string | number)[], ...flags: string[]) {
    return this.run(['menu', which, ...flags], { input: answers.map((answer) => `${answer}\n`).join('') });
  }

  start(args: string[], env: Record<string, string> = {}) {
    return new Running(process.execPath, [WPD, ...args], this.cwd, { ...this.env, ...env });
  }

  /** In a pseudo-terminal of 80 columns, through script(1). */
  startOnTerminal(args: string[], env: Record<string, string> = {}) {
    const line = `stty cols 80 rows 40; exec ${[process.execPath, WPD, ...args].map((word) => `'${word}'`).join(' ')}`;
    // macOS's script refuses the socket that Node gives as standard input, so cat makes a pipe of it.
    const piped = 'exec 3<&0; exec < <(exec cat <&3 2>/dev/null); script -q /dev/null sh -c "$0"; exit $?';
    const [program, ...rest] =
      process.platform === 'darwin' ? ['bash', '-c', piped, line] : ['script', '-qefc', line, '/dev/null'];
    return new Running(program, rest, this.cwd, { ...this.env, TERM: 'xterm', SHELL: '/bin/sh', ...env });
  }
}

const running = new Set<Running>();
afterEach(() => running.forEach(({ child }) => child.kill('SIGKILL')));

export class Running {
  readonly child;
  readonly ended: Promise<number | null>;
  out = '';
  err = '';
  #seen = 0;
  #all = '';

  constructor(program: string, args: string[], cwd: string, env: NodeJS.ProcessEnv) {
    this.child = spawn(program, args, { cwd, env });
    for (const [stream, field] of [
      [this.child.stdout, 'out'],
      [this.child.stderr, 'err'],
    ] as const) {
      stream.setEncoding('utf8').on('data', (text) => {
        this[field] += text;
        this.#all += text;
      });
    }
    this.ended = new Promise((resolve) => this.child.on('close', resolve));
    running.add(this);
  }

  /** Waits for text that comes after whatever was last waited for. */
  async sees(text: string | RegExp) {
    const find = () => {
      const rest = this.#all.slice(this.#seen);
      const found = typeof text === 'string' ? text : text.exec(rest)?.[0];
      return found && rest.includes(found) ? rest.indexOf(found) + found.length : 0;
    };
    await until(find, () => `${text} in:\n${this.#all.slice(this.#seen)}`);
    this.#seen += find();
  }

  type(keys: string) {
    this.child.stdin.write(keys);
  }
}

export async function until(condition: () => unknown, describe = () => String(condition)) {
  for (const start = Date.now(); !condition(); await new Promise((resolve) => setTimeout(resolve, 10))) {
    if (Date.now() - start > 30_000) throw new Error(`Gave up waiting for ${describe()}`);
  }
}
