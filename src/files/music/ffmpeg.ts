// Runs the user's ffmpeg.
import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { findProgram } from '../../host/programs';
import { throwIfAborted, WpdError } from '../../protocol/errors';

const LONGEST_COMPLAINT = 4096;
const HOW_TO_INSTALL: Partial<Record<NodeJS.Platform, string>> = {
  win32: 'Install it with "winget install Gyan.FFmpeg", then open a new terminal.',
  darwin: 'Install it with "brew install ffmpeg".',
};

/** With this before it, a name such as `-i` or `concat:a` is neither an option nor a protocol. */
export function fileArgument(path: string): string {
  return `file:${resolve(path)}`;
}

/** A file that turns out to be a playlist must not make ffmpeg open the network. */
export function inputArguments(path: string): string[] {
  return ['-protocol_whitelist', 'file', '-i', fileArgument(path)];
}

interface Outcome {
  output: Buffer;
  /** The first error that it printed. It goes on past some, such as a damaged frame. */
  complaint: string | undefined;
}

/** ffmpeg begins a line with the part of it that speaks, as in `[flac @ 0x55d0]`. */
function firstLine(text: string): string | undefined {
  return /\S.*/.exec(text)?.[0].replace(/^(\[[^\]]+ @ \w+\] )+|\.\s*$/g, '');
}

export class Ffmpeg {
  readonly #path: string;

  private constructor(path: string) {
    this.#path = path;
  }

  static find(): Ffmpeg | undefined {
    const path = findProgram('ffmpeg');
    return path === undefined ? undefined : new Ffmpeg(path);
  }

  /** Rejects unless there is one that has all these encoders. */
  static async with(encoders: string[], signal: AbortSignal | undefined): Promise<Ffmpeg> {
    const ffmpeg = Ffmpeg.find();
    const advice = HOW_TO_INSTALL[process.platform] ?? 'Install it, as with "sudo apt install ffmpeg".';
    if (!ffmpeg) throw new WpdError('local', 'Converting needs ffmpeg, which is not on the PATH', { advice });
    const listed = (await ffmpeg.run(['-encoders'], signal)).output.toString().split(/\s+/);
    const missing = encoders.find((encoder) => !listed.includes(encoder));
    if (!missing) return ffmpeg;
    throw new WpdError('local', `${ffmpeg.#path} was built without the encoder ${missing}`, {
      advice: `Convert to another format, or use a full build of ffmpeg. ${advice}`,
    });
  }

  /** It settles only when the process has ended, so that its files can then be removed. */
  async run(args: string[], signal: AbortSignal | undefined, input?: Uint8Array): Promise<Outcome> {
    throwIfAborted(signal);
    const child = spawn(this.#path, ['-nostdin', '-hide_banner', '-loglevel', 'error', ...args], { windowsHide: true });
    const stop = (): void => void child.kill('SIGKILL');
    const output: Buffer[] = [];
    let errors = '';
    signal?.addEventListener('abort', stop);
    child.on('error', ({ message }) => (errors ||= message));
    child.stdout.on('data', (chunk: Buffer) => output.push(chunk));
    child.stderr
      .setEncoding('utf8')
      .on('data', (text: string) => (errors = (errors + text).slice(0, LONGEST_COMPLAINT)));
    // It may end before it has read all of its input.
    child.stdin.on('error', () => undefined).end(input);
    const ending = await new Promise((ended) => child.on('close', (code, killer) => ended(code ?? killer)));
    signal?.removeEventListener('abort', stop);
    throwIfAborted(signal);
    const complaint = firstLine(errors);
    if (ending === 0) return { output: Buffer.concat(output), complaint };
    throw new WpdError('local', `ffmpeg failed: ${complaint ?? `it ended with ${String(ending)}`}`, {
      advice: 'Check that the file plays, or leave it out.',
    });
  }
}
