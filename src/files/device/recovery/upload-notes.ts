// Some devices keep an upload that breaks off, under its real name. So each is noted on this computer while it runs.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { attempt } from '../../../helpers/attempt';
import { isRunning } from '../../../host/processes';
import { hasKind, isFatal } from '../../../protocol/errors';
import { fromLine, toLines } from '../../../stored/json-lines';
import { shortHash } from '../../../stored/short-hash';
import type { Source } from '../../tree';
import type { DeviceState } from '../device-state';

const VERSION = 1;
/** Less than this reaches a device in its first read, and so whole or not at all. */
const SMALLEST_CUT: number = 16 << 10;

export interface UploadNote {
  path: string;
  size: number;
  /** The local file, unless the data came from a stream. */
  from?: string;
  pid: number;
}

const runningHere: Set<string> = new Set();

function fileOf({ home, key }: DeviceState, path: string): string {
  return join(home, 'uploads', `${key}-${shortHash(path)}.jsonl`);
}

export function dropNote(state: DeviceState, path: string): void {
  attempt(() => rmSync(fileOf(state, path), { force: true }));
}

/** The note outlasts a kill or an unplug. An upload does not fail for want of one. */
export async function whileNoted<Result>(
  state: DeviceState,
  path: string,
  { size, localPath }: Source,
  send: () => Promise<Result>,
): Promise<Result> {
  if (size === null || size < SMALLEST_CUT) return send();
  const file = fileOf(state, path);
  const note: UploadNote = { path, size, from: localPath && resolve(localPath), pid: process.pid };
  attempt(() => mkdirSync(dirname(file), { recursive: true }));
  attempt(() => writeFileSync(file, toLines([note], VERSION)));
  runningHere.add(file);
  try {
    const result = await send();
    dropNote(state, path);
    return result;
  } catch (error) {
    // A device that still answers has been told to drop what it got.
    if (!isFatal(error) || hasKind(error, 'cancelled', 'timeout')) dropNote(state, path);
    throw error;
  } finally {
    runningHere.delete(file);
  }
}

/** Those of this device that no process is at work on. */
export function abandonedNotes({ home, key }: DeviceState): UploadNote[] {
  const folder = join(home, 'uploads');
  const names = (attempt(() => readdirSync(folder)) ?? []).filter((name) => name.startsWith(`${key}-`));
  return names.flatMap((name) => {
    const path = join(folder, name);
    const note = attempt(() => fromLine<UploadNote>(readFileSync(path, 'utf8'), { version: VERSION, path }));
    if (typeof note?.path !== 'string' || typeof note.size !== 'number') return [];
    return (note.pid === process.pid ? runningHere.has(path) : isRunning(note.pid)) ? [] : note;
  });
}
