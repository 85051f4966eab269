import {
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  futimesSync,
  lstatSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  write,
} from 'node:fs';
import { promisify } from 'node:util';
import { attempt } from '../../helpers/attempt';
import { childPath, modifiedTime, renameFileWithoutReplacing, toFileTime, writeFully } from '../../host/files';
import { retryWhileLocked } from '../../host/held-files';
import { isRunning } from '../../host/processes';
import { downloadName, parseDownloadName } from '../names/temporary-names';
import type { LocalEntry } from './entries';

const writeInBackground = promisify(write);
const inUseHere: Set<string> = new Set();

/** Whether its writer has ended. */
export function isAbandoned({ name, path }: LocalEntry): boolean {
  const writer = parseDownloadName(name)?.pid;
  return writer !== undefined && (writer === process.pid ? !inUseHere.has(path) : !isRunning(writer));
}

/** A kill while a part is published can leave it as a second name of the user's file, which must not be written to. */
export function canResume(leftover: LocalEntry, fingerprint: string): boolean {
  const isSameVersion = parseDownloadName(leftover.name)?.fingerprint === fingerprint;
  return isSameVersion && isAbandoned(leftover) && attempt(() => lstatSync(leftover.path).nlink) === 1;
}

/** A download on its way, under a hidden name beside its final one. */
export class PartFile {
  readonly path: string;
  /** The bytes that are in the file. */
  size = 0;
  /** Sees each piece as it is written. */
  onData: ((data: Uint8Array, position: number) => void) | undefined;
  #file: number | undefined;
  #mode: number | undefined;

  /** It takes over `leftover`, by a rename that only one process can win. */
  constructor(folder: string, nameHash: string, fingerprint: string, leftover: LocalEntry | undefined) {
    this.path = childPath(folder, downloadName({ nameHash, fingerprint, pid: process.pid }));
    if (leftover) retryWhileLocked(() => renameSync(leftover.path, this.path));
    this.#file = openSync(this.path, leftover ? constants.O_RDWR | constants.O_NOFOLLOW : 'wx+');
    if (leftover) this.size = fstatSync(this.#file).size;
    inUseHere.add(this.path);
  }

  get #open(): number {
    return this.#file ?? -1;
  }

  /** Takes the mode and owner of the file that it will replace. Many disks keep neither. */
  inherit(oldPath: string): void {
    attempt(() => {
      const { mode, uid, gid } = lstatSync(oldPath);
      this.#mode = mode & 0o777;
      fchmodSync(this.#open, this.#mode | 0o600);
      fchownSync(this.#open, uid, gid);
    });
  }

  append(data: Uint8Array): void {
    this.onData?.(data, this.size);
    writeFully(this.#open, data, this.size);
    this.size += data.length;
  }

  /** Leaves the main thread free to read the next chunk. One at a time. */
  async appendInBackground(data: Uint8Array): Promise<void> {
    const writing = writeInBackground(this.#open, data, 0, data.length, this.size);
    this.onData?.(data, this.size);
    const { bytesWritten } = await writing;
    writeFully(this.#open, data.subarray(bytesWritten), this.size + bytesWritten);
    this.size += data.length;
  }

  endsWith(data: Uint8Array): boolean {
    const tail = Buffer.alloc(data.length);
    readSync(this.#open, tail, 0, tail.length, this.size - tail.length);
    return tail.equals(data);
  }

  clear(): void {
    if (this.size > 0) ftruncateSync(this.#open, 0);
    this.size = 0;
  }

  /** Gives the time that the disk kept, which may be rounded. */
  finish(modified: Date | null, flush: boolean): Date {
    const mode = this.#mode;
    if (mode !== undefined) attempt(() => fchmodSync(this.#open, mode));
    if (modified) futimesSync(this.#open, Date.now() / 1000, toFileTime(modified));
    const kept = modifiedTime(fstatSync(this.#open));
    if (flush) fsyncSync(this.#open);
    this.#closeFile();
    return kept;
  }

  publish(finalPath: string, replace: boolean): void {
    if (replace) retryWhileLocked(() => renameSync(this.path, finalPath));
    else renameFileWithoutReplacing(this.path, finalPath);
    this.close();
  }

  /** Leaves it for a later run. */
  close(): void {
    inUseHere.delete(this.path);
    this.#closeFile();
  }

  #closeFile(): void {
    const file = this.#file;
    this.#file = undefined;
    if (file !== undefined) closeSync(file);
  }

  discard(): void {
    this.close();
    attempt(() => retryWhileLocked(() => rmSync(this.path, { force: true })));
  }
}
