// Whole local files, copied and compared without blocking.
import { statSync, utimesSync } from 'node:fs';
import { copyFile, open, type FileHandle } from 'node:fs/promises';
import { throwIfAborted } from '../protocol/errors';
import { flushToDisk, modifiedTime, toFileTime } from './files';

const CHUNK_BYTES: number = 1 << 20;

/** With its time, and flushed. */
export async function copyDurably(from: string, to: string): Promise<void> {
  const stats = statSync(from);
  await copyFile(from, to);
  utimesSync(to, stats.atime, toFileTime(modifiedTime(stats)));
  flushToDisk(to, 'file');
}

export async function haveSameBytes(one: string, other: string, signal?: AbortSignal): Promise<boolean> {
  const files: FileHandle[] = [];
  try {
    for (const path of [one, other]) files.push(await open(path));
    const buffers = files.map(() => Buffer.allocUnsafe(CHUNK_BYTES));
    for (;;) {
      throwIfAborted(signal);
      const reads = await Promise.all(files.map((file, index) => file.read(buffers[index] as Buffer, 0, CHUNK_BYTES)));
      const [first, second] = reads.map(({ buffer, bytesRead }) => buffer.subarray(0, bytesRead)) as [Buffer, Buffer];
      if (!first.equals(second)) return false;
      if (first.length === 0) return true;
    }
  } finally {
    for (const file of files) await file.close();
  }
}
