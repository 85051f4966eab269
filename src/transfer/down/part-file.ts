import {
  closeSync,
  constants,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  futimesSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  write,
} from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import {
  childPath,
  flushToDisk,
  modifiedTime,
  renameFileWithoutReplacing,
  toFileTime,
  writeFully,
} from '../../host/files';
import { isRunning } from '../../host/processes';
import type { LocalEntry } from '../local/local-tree';
import { downloadName, parseDownloadName } from '../local/temporary-names';

const writeInBackground = promisify(write);
const inUseHere: Set<string> = new Set();

/** Whether its writer has ended. */
export function isAbandoned({ name, path }: LocalEntry): boolean {
  const writer = parseDownloadName(name)?.pid;
  return writer !== undefined && (writer === process.pid ? !inUseHere.has(path) : !isRunning(writer));
}

/** A download on its way, under a hidden name beside its final one. */
export class PartFile {
  readonly path: string;
  /** The bytes that are in the file. */
  size: number = 0;
  #file: number | undefined;

  /** It takes over `leftover`, by a rename that only one process can win. */
  constructor(folder: string, nameHash: string, fingerprint: string, leftover: LocalEntry | undefined) {
    this.path = childPath(folder, downloadName({ nameHash, fingerprint, pid: process.pid }));
    if (leftover) renameSync(leftover.path, this.path);
    this.#file = openSync(this.path, leftover ? constants.O_RDWR | constants.O_NOFOLLOW : 'wx+');
    if (leftover) this.size = fstatSync(this.#file).size;
    inUseHere.add(this.path);
  }

  get #open(): number {
    return this.#file ?? -1;
  }

  append(data: Uint8Array): void {
    writeFully(this.#open, data, this.size);
    this.size += data.length;
  }

  /** Leaves the main thread free to read the next chunk. One at a time. */
  async appendInBackground(data: Uint8Array): Promise<void> {
    const { bytesWritten } = await writeInBackground(this.#open, data, 0, data.length, this.size);
    this.size += bytesWritten;
    this.append(data.subarray(bytesWritten));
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
  publish(
    finalPath: string,
    { modified, replace, durable }: { modified: Date | null; replace: boolean; durable: boolean },
  ): Date {
    if (modified) futimesSync(this.#open, Date.now() / 1000, toFileTime(modified));
    const kept = modifiedTime(fstatSync(this.#open));
    // Without this, a power cut could leave neither the old file nor the new.
    if (replace || durable) fsyncSync(this.#open);
    this.close();
    if (replace) renameSync(this.path, finalPath);
    else renameFileWithoutReplacing(this.path, finalPath);
    if (durable) flushToDisk(dirname(finalPath), 'folder');
    return kept;
  }

  close(): void {
    const file = this.#file;
    this.#file = undefined;
    inUseHere.delete(this.path);
    if (file !== undefined) closeSync(file);
  }

  discard(): void {
    this.close();
    rmSync(this.path, { force: true });
  }
}
