import type { Chalk } from 'chalk';

export type Style = 'bold' | 'dim' | 'red' | 'yellow' | 'green' | 'blue' | 'cyan';
export type StreamName = 'stdout' | 'stderr';

let chalk: Chalk | undefined;

/** Whether a stream may have colour and animation. */
export function isFancy(stream: StreamName): boolean {
  return process[stream].isTTY === true && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}

export async function loadColours(): Promise<void> {
  if (isFancy('stdout') || isFancy('stderr')) chalk ??= new (await import('chalk')).default.Instance({ level: 1 });
}

export function paint(style: Style | undefined, text: string, stream: StreamName = 'stdout'): string {
  return chalk && style && isFancy(stream) ? chalk[style](text) : text;
}
