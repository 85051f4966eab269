// What can be done with any source.
import { createWriteStream, rmSync, statSync, utimesSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { attempt } from '../helpers/attempt';
import { retrying } from '../helpers/retry';
import { fileBuffer } from '../host/file-buffer';
import { flushToDisk, toFileTime } from '../host/files';
import { requireAllData } from '../operations/streams/lengths';
import { throwIfAborted, WpdError } from '../protocol/errors';
import type { Entry, FileTree, Source } from './tree';

/** Gives `work` a file's data, converted if the file is to be. */
export function withData<E extends Entry, Result>(
  tree: FileTree<E>,
  [file, next]: [file: E, next?: E],
  work: (data: Source) => Promise<Result>,
): Promise<Result> {
  return file.conversion && tree.convert ? tree.convert(file, work) : work(tree.read(file, next));
}

/** With `reuses`, the caller is done with one chunk before it asks for the next. */
export async function* chunksOf(source: Source, reuses: boolean): AsyncGenerator<Uint8Array, void> {
  const reader = await source.open();
  let received = 0;
  try {
    for (let buffer = fileBuffer(reader.bufferSize); ; buffer = reuses ? buffer : fileBuffer(reader.bufferSize)) {
      const chunk = await reader.read(buffer);
      if (chunk.length === 0) break;
      received += chunk.length;
      yield chunk;
    }
  } finally {
    await reader.close();
  }
  requireAllData(received, await source.statedLengths(received));
}

async function sha256Of(source: Source, signal: AbortSignal | undefined): Promise<string> {
  const hash = (await import('node:crypto')).createHash('sha256');
  for await (const chunk of chunksOf(source, true)) {
    throwIfAborted(signal);
    hash.update(chunk);
  }
  return hash.digest('hex');
}

/** Reads both, and gives their SHA-256 if they have the same. */
export async function commonHash(one: Source, other: Source, signal?: AbortSignal): Promise<string | undefined> {
  const first = await retrying(signal, () => sha256Of(one, signal));
  return first === (await retrying(signal, () => sha256Of(other, signal))) ? first : undefined;
}

export async function verifyCopy(original: Source, copy: Source, signal: AbortSignal | undefined): Promise<string> {
  const hash = await commonHash(original, copy, signal);
  if (hash) return hash;
  throw new WpdError('transient', 'The copy differs from the original when read back');
}

/** Writes a new local file with the source's time, and flushes it. Gives its size. */
export async function saveToFile(source: Source, path: string, signal: AbortSignal | undefined): Promise<number> {
  try {
    await retrying(signal, () => pipeline(chunksOf(source, false), createWriteStream(path)));
    if (source.modified) utimesSync(path, new Date(), toFileTime(source.modified));
    flushToDisk(path, 'file');
    return statSync(path).size;
  } catch (error) {
    attempt(() => rmSync(path));
    throw error;
  }
}
