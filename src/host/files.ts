// File operations that Node lacks, or gets subtly wrong for our purpose.
import {
  closeSync,
  existsSync,
  fsyncSync,
  linkSync,
  lstatSync,
  mkdirSync,
  openSync,
  renameSync,
  unlinkSync,
  writeSync,
  type Stats,
} from 'node:fs';
import { dirname, sep } from 'node:path';
import { attempt } from '../helpers/attempt';
import { errnoOf } from './file-errors';
import { retryWhileLocked } from './held-files';

/** Joins without normalizing, which `join` spends much time on. `name` must be one plain name. */
export function childPath(folder: string, name: string): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}

/** Both must be real, absolute paths. A folder is within itself. */
export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(childPath(folder, ''));
}

/** `stats.mtime` rounds to the nearest millisecond, which can move a time into the next second. */
export function modifiedTime(stats: Stats): Date {
  return new Date(Math.floor(stats.mtimeMs));
}

/** For `utimes`, which truncates a float: without the half microsecond, .123 s would be stored as .122999. */
export function toFileTime(date: Date): number | Date {
  return date.getTime() < 0 ? date : date.getTime() / 1000 + 5e-7;
}

/** Renames a file, failing with EEXIST where `rename` would replace another. */
export function renameFileWithoutReplacing(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch (error) {
    if (errnoOf(error) === 'EEXIST') throw error;
    // FAT and many network drives have no hard links.
    return renameIfFree(from, to);
  }
  // The file has its name. If the other must stay for now, that is no failure.
  attempt(() => retryWhileLocked(() => unlinkSync(from)));
}

export function renameIfFree(from: string, to: string): void {
  if (lstatSync(to, { throwIfNoEntry: false })) throw Object.assign(new Error(`${to} exists`), { code: 'EEXIST' });
  retryWhileLocked(() => renameSync(from, to));
}

export function writeFully(file: number, data: Uint8Array, position: number): void {
  for (let done = 0; done < data.length;) done += writeSync(file, data, done, data.length - done, position + done);
}

/** Makes a file's data, or a folder's names, survive a power cut. */
export function flushToDisk(path: string, kind: 'file' | 'folder'): void {
  // Windows cannot open a folder, and flushes only a file that is open for writing.
  const windows = process.platform === 'win32';
  if (windows && kind === 'folder') return;
  const file = openSync(path, windows ? 'r+' : 'r');
  try {
    fsyncSync(file);
  } catch (error) {
    // Some network file systems cannot flush a folder.
    if (kind === 'file' || !['EINVAL', 'ENOTSUP'].includes(errnoOf(error) ?? '')) throw error;
  } finally {
    closeSync(file);
  }
}

/** As `mkdir -p`. Node's own recursive mkdir never returns where a disk answers ENOENT, as /proc does. */
export function makeFolders(path: string): void {
  if (existsSync(path)) return;
  if (dirname(path) !== path) makeFolders(dirname(path));
  try {
    mkdirSync(path);
  } catch (error) {
    if (errnoOf(error) !== 'EEXIST') throw error;
  }
}

/** As `makeFolders`, for a file that must be found after a power cut. */
export function makeDurableFolders(path: string): void {
  if (existsSync(path)) return;
  if (dirname(path) !== path) makeDurableFolders(dirname(path));
  makeFolders(path);
  flushToDisk(dirname(path), 'folder');
}

/** Tries `nameFor(1)`, `nameFor(2)` and so on, and gives the name that was free. */
export function renameUnderFreeName(from: string, folder: string, nameFor: (number: number) => string): string {
  for (let number = 1; ; number++) {
    try {
      renameFileWithoutReplacing(from, childPath(folder, nameFor(number)));
      return nameFor(number);
    } catch (error) {
      if (errnoOf(error) !== 'EEXIST') throw error;
    }
  }
}
