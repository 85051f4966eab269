// Files in the data folder that may be someone's only copy: see docs/stored-formats.md.
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../helpers/attempt';
import { isRunning } from '../host/processes';
import { fromLine, toLines } from './json-lines';

const VERSION = 1;
const NOTE_NAME = 'mount.json';

/** Who uses a cache of rclone's, and where its drive is. */
interface MountNote {
  pid: number;
  clientPid: number | undefined;
  path: string;
}

interface MountCache {
  folder: string;
  /** A cache from before there were notes has none. */
  note: MountNote | undefined;
}

function isFile(path: string): boolean {
  return attempt(() => statSync(path).isFile()) ?? false;
}

function filesIn(folder: string): string[] {
  const names = attempt(() => readdirSync(folder, { recursive: true, encoding: 'utf8' })) ?? [];
  return names.filter((name) => isFile(join(folder, name))).sort();
}

export function writeMountNote(folder: string, note: MountNote): void {
  writeFileSync(join(folder, NOTE_NAME), toLines([note], VERSION));
}

export function mountCaches(home: string): MountCache[] {
  return (attempt(() => readdirSync(join(home, 'mounts'))) ?? []).map((name) => {
    const folder = join(home, 'mounts', name);
    const path = join(folder, NOTE_NAME);
    const note = attempt(() => fromLine<MountNote>(readFileSync(path, 'utf8'), { path, version: VERSION }));
    return { folder, note: typeof note?.path === 'string' && Number.isInteger(note.pid) ? note : undefined };
  });
}

/** A file counts as sent only where rclone's note on it says so. */
function isSent(cache: string, name: string): boolean {
  return /"Dirty":\s*false/.test(attempt(() => readFileSync(join(cache, 'vfsMeta', name), 'utf8')) ?? '');
}

export function unsentFiles(cache: string): string[] {
  return filesIn(join(cache, 'vfs')).flatMap((name) => (isSent(cache, name) ? [] : join(cache, 'vfs', name)));
}

/** `names` is a path on the drive. rclone keeps the drive's files below one folder, which it names itself. */
export function holdsUnsent(cache: string, names: readonly string[]): boolean {
  return (attempt(() => readdirSync(join(cache, 'vfs'))) ?? [])
    .map((top) => join(top, ...names))
    .some((name) => isFile(join(cache, 'vfs', name)) && !isSent(cache, name));
}

interface StrandedFiles {
  /** They were saved to a drive, and never reached the device. */
  unsent: string[];
  /** They were on a device until a replacement was cut short. */
  rescued: string[];
}

export function strandedFiles(home: string): StrandedFiles {
  const ended = mountCaches(home).filter(({ note }) => !note || !isRunning(note.pid));
  const rescue = join(home, 'rescue');
  return {
    unsent: ended.flatMap(({ folder }) => unsentFiles(folder)),
    rescued: filesIn(rescue).flatMap((name) => (name.endsWith('.part') ? [] : join(rescue, name))),
  };
}
