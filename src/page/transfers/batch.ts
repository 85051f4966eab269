// A batch is what the user asked for at once. Each of its steps is one request.
import type { EntryView } from '../../serve/app/messages';
import { state, type Names } from '../model/store';

export type Answer = 'replace' | 'skip' | 'keep-both';

export interface Step extends Pick<EntryView, 'size' | 'modified'> {
  /** As the panel names it. */
  label: string;
  isFolder: boolean;
  target: Names;
  /** For a move or a copy. */
  source?: Names;
  /** For an upload. */
  file?: () => Promise<File>;
  state: 'waiting' | 'running' | 'asking' | 'done' | 'skipped' | 'failed' | 'cancelled';
  error?: string;
  /** What has the target's name, and the token that allows replacing just that. */
  clash?: EntryView;
  token?: string;
  answer?: Answer;
  /** How often the device has gone away in the middle of it. */
  interruptions?: number;
}

export interface Batch {
  id: string;
  verb: 'upload' | 'move' | 'copy' | 'delete' | 'zip';
  /** The name of the folder that it goes to. */
  place: string;
  steps: Step[];
  /** No step before this one is waiting. */
  next: number;
  /** The browser is still reading a dropped folder. */
  isGrowing?: boolean;
  /** The number of a computer's own files, such as .DS_Store, that were left out. */
  leftOut?: number;
  /** The answer for every clash. */
  answer?: Answer;
  running?: { step: Step; task: string; stop: AbortController };
  isStopping?: boolean;
  /** Recent times and bytes, for the time left. */
  samples: [time: number, bytes: number][];
  /** In place of running its steps again. */
  retry?: () => void;
}

export interface Tally extends Record<Step['state'], number> {
  bytesDone: number;
  bytesTotal: number;
}

/** An upload's folders are not counted, unless they fail. */
export function tallyOf({ steps, running, verb }: Batch): Tally {
  const tally = {
    waiting: 0,
    running: 0,
    asking: 0,
    done: 0,
    skipped: 0,
    failed: 0,
    cancelled: 0,
    bytesDone: 0,
    bytesTotal: 0,
  };
  for (const step of steps) {
    if (verb !== 'upload' || !step.isFolder || step.state === 'failed') tally[step.state]++;
    if (step.state === 'done') tally.bytesDone += step.size ?? 0;
    if (!['skipped', 'failed', 'cancelled'].includes(step.state)) tally.bytesTotal += step.size ?? 0;
  }
  const partial = (running && state.server?.tasks[running.task]?.bytes) ?? 0;
  tally.bytesDone += partial;
  tally.bytesTotal += Math.max(0, partial - (running?.step.size ?? 0));
  return tally;
}

export function isActive({ steps, running, isGrowing }: Batch): boolean {
  return (
    running !== undefined ||
    isGrowing === true ||
    steps.some((step) => step.state === 'waiting' || step.state === 'asking')
  );
}

const RATE_WINDOW_MS = 8000;

/** By the rate of the last few seconds. Undefined until there is one. */
export function millisecondsLeft(samples: Batch['samples'], done: number, total: number): number | undefined {
  const now = Date.now();
  if (done < (samples.at(-1)?.[1] ?? 0)) samples.length = 0;
  if (now - (samples.at(-1)?.[0] ?? 0) > 200) samples.push([now, done]);
  while (now - (samples[0]?.[0] ?? now) > RATE_WINDOW_MS) samples.shift();
  const [[since, before] = [now, done]] = samples;
  return now - since > 700 && done > before ? ((total - done) * (now - since)) / (done - before) : undefined;
}
