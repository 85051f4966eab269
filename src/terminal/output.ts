// Results go to standard output; everything else goes to standard error.
import { errnoOf, localFileError } from '../host/file-errors';
import { toWpdError, WpdError } from '../protocol/errors';
import { paint, type StreamName, type Style } from './colour';
import { printable } from './printable';
import { reword, rewordedJson } from './reword';
import { screenColumns } from './width';

const FLUSH_AT: number = 64 << 10;

/** The reason for stopping when nobody reads the output any more, as in `wpd enum | head -1`. */
export const OUTPUT_CLOSED: WpdError = new WpdError('cancelled', 'The output was closed');

/** Something live on the screen, such as a spinner or a prompt, which must make way for each line. */
type Overlay = (write: () => void) => void;

let pending: string = '';
let overlay: Overlay | undefined;

export function setOverlay(current: Overlay | undefined): void {
  overlay = current;
}

export function onOutputFailure(stop: (reason: WpdError) => void): void {
  process.stdout.on('error', (error) => stop(outputError(error)));
}

function outputError(error: unknown): WpdError {
  const isClosed = ['EPIPE', 'EOF', 'ECONNRESET', 'ERR_STREAM_DESTROYED'].includes(errnoOf(error) ?? '');
  return isClosed ? OUTPUT_CLOSED : localFileError(error, 'Cannot write the output');
}

function write(stream: StreamName, text: string): void {
  // There is nowhere to report that standard error has failed.
  if (process[stream].listenerCount('error') === 0) process[stream].on('error', () => undefined);
  if (overlay) overlay(() => process[stream].write(text));
  else process[stream].write(text);
}

function flush(): void {
  const text = pending;
  pending = '';
  if (text !== '') write('stdout', text);
}

/** For text that is already safe. Lines are gathered, since a write for each would be slow. */
export function printRaw(text: string): void {
  if (pending === '') setImmediate(flush);
  pending += text;
  if (pending.length >= FLUSH_AT) flush();
}

export function print(text: string = '', style?: Style): void {
  printRaw(`${paint(style, printable(text))}\n`);
}

export function printIndented(tabs: number, text: string): void {
  printRaw('\t'.repeat(tabs));
  print(text);
}

export function printJson(value: unknown): void {
  printRaw(`${rewordedJson(value, 2)}\n`);
}

/** Resolves once the bytes have been taken, so that a slow reader slows us down. */
export function printBytes(bytes: Uint8Array | string): Promise<void> {
  flush();
  return new Promise((resolve, reject) => {
    process.stdout.write(bytes, (error) => (error ? reject(outputError(error)) : resolve()));
  });
}

export function drained(): Promise<void> {
  return printBytes('');
}

export function note(text: string = '', style?: Style): void {
  flush();
  write('stderr', `${paint(style, printable(text), 'stderr')}\n`);
}

/** On a terminal, breaks at spaces and indents under `lead`. Elsewhere a message stays one line, for grep. */
function wrapped(stream: StreamName, lead: string, text: string): string[] {
  const room = process[stream].isTTY ? Math.max(20, screenColumns() - lead.length - 1) : undefined;
  const lines = room ? (printable(text).match(new RegExp(`\\S.{0,${room - 1}}(?= |$)|\\S+`, 'g')) ?? []) : [text];
  return lines.map((line, index) => (index === 0 ? lead : ' '.repeat(lead.length)) + line);
}

function noteWrapped(lead: string, text: string, style?: Style): void {
  for (const line of wrapped('stderr', lead, text)) note(line, style);
}

/** For a result in sentences that may be longer than a line. */
export function printProse(text: string, style?: Style, lead: string = ''): void {
  for (const line of wrapped('stdout', lead, text)) print(line, style);
}

/** For sentences that may be longer than a line. */
export function noteProse(text: string, style?: Style): void {
  noteWrapped('', text, style);
}

export function noteWarning(warning: string, prefix: string = ''): void {
  noteProse(`${prefix}${reword(warning)}.`, 'yellow');
}

export function noteError(error: unknown, prefix: string = ''): void {
  const { message, advice } = toWpdError(error);
  noteWrapped('wpd: ', `${prefix}${reword(message)}.`, 'red');
  if (advice) noteWrapped('     ', reword(advice));
}
