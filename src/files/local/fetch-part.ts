// Reads a source into a part file. It resumes where it can, retries, and gets all the data from one version.
import { retrying } from '../../helpers/retry';
import type { BufferRing } from '../../host/file-buffer';
import { requireAllData, SIZE_OVERFLOW } from '../../operations/streams/lengths';
import { hasKind, isFatal, quietly, WpdError } from '../../protocol/errors';
import { verifyCopy } from '../reading';
import type { PutOptions, Reader, Source, Stored } from '../tree';
import { LocalSource } from './local-source';
import type { PartFile } from './part-file';

/** This much is read again before resuming, in case the file changed and kept its size and time. */
const OVERLAP_BYTES: number = 64 << 10;

type Fetched = Pick<Stored<unknown>, 'sha256' | 'resumedFrom'>;

interface FetchOptions extends PutOptions<never> {
  signal: AbortSignal | undefined;
  buffers: BufferRing;
}

/** Without a size and a time, nothing shows that the file is still the same. */
function isRecognizable({ size, modified }: Source): boolean {
  return size !== null && modified !== null;
}

/** Leaves the reader where the part ends, or the part empty. */
async function resume(reader: Reader, part: PartFile, source: Source): Promise<void> {
  const overlap = Buffer.alloc(Math.min(part.size, OVERLAP_BYTES));
  const fits = isRecognizable(source) && part.size <= (source.size === SIZE_OVERFLOW ? Infinity : (source.size ?? 0));
  if (!fits || !(await reader.seek(part.size - overlap.length))) return part.clear();
  for (let filled = 0, length = 1; filled < overlap.length && length > 0; filled += length) {
    const chunk = await reader.read(overlap.subarray(filled));
    overlap.set(chunk, filled);
    length = chunk.length;
  }
  if (part.endsWith(overlap)) return;
  part.clear();
  throw new WpdError('transient', 'The file has changed since its download began');
}

interface Pumped {
  /** Of those that brought data. */
  reads: number;
  size: number;
  /** The last chunk may still be on its way to the disk. */
  writing: Promise<void> | undefined;
}

async function pump(reader: Reader, part: PartFile, isSmall: boolean, options: FetchOptions): Promise<Pumped> {
  const { buffers, onBytes } = options;
  let writing: Promise<void> | undefined;
  try {
    for (let reads = 0, size = part.size; ; reads++) {
      const next = isSmall ? undefined : buffers.get(reads + 1, reader.bufferSize);
      const chunk = await reader.read(buffers.get(reads, reader.bufferSize), next);
      if (chunk.length === 0) return { reads, size, writing };
      if (writing) await writing;
      size += chunk.length;
      onBytes?.(size);
      if (isSmall) part.append(chunk);
      else void quietly((writing = part.appendInBackground(chunk)));
    }
  } catch (error) {
    if (writing) await quietly(writing);
    throw error;
  }
}

/** Gives the number of bytes that it did not need to fetch. */
async function fetchOnce(source: Source, part: PartFile, options: FetchOptions): Promise<number> {
  const reader = await source.open();
  let kept: number;
  let pumped: Pumped;
  try {
    if (part.size > 0) await resume(reader, part, source);
    kept = part.size;
    pumped = await pump(reader, part, (source.size ?? Infinity) <= reader.bufferSize, options);
  } finally {
    await reader.close();
  }
  const { reads, size, writing } = pumped;
  try {
    if (reads > 1 || kept > 0 || size !== source.size || options.verify) await source.requireSameVersion();
  } catch (error) {
    if (writing) await quietly(writing);
    if (hasKind(error, 'transient')) part.clear();
    throw error;
  }
  if (writing) await writing;
  requireAllData(part.size, await source.statedLengths(part.size));
  return kept;
}

/** After a failure the part is closed, if a later run can resume it, or else gone. */
export async function fetchPart(source: Source, part: PartFile, options: FetchOptions): Promise<Fetched> {
  const inherited = part.size;
  let isResumable = inherited > 0;
  try {
    // After an unplug it would be too late to ask.
    isResumable = isRecognizable(source) && (await source.canSeek());
    return await retrying(options.signal, async () => {
      const resumedFrom = await fetchOnce(source, part, options);
      const fetched: Fetched = resumedFrom > 0 && resumedFrom === inherited ? { resumedFrom } : {};
      if (!options.verify) return fetched;
      options.onVerify?.();
      try {
        return { ...fetched, sha256: await verifyCopy(source, new LocalSource(part.path), options.signal) };
      } catch (error) {
        if (hasKind(error, 'transient')) part.clear();
        throw error;
      }
    });
  } catch (error) {
    if (isResumable && isFatal(error) && part.size > 0) part.close();
    else part.discard();
    throw error;
  }
}
