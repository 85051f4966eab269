// A file's data into a part file: resumed if it can be, retried, and all of one version of the file.
import type { ObjectInfo } from '../../operations/objects/description';
import { changedMeanwhile, isSameVersion } from '../../operations/objects/look-again';
import { requireAllData, SIZE_OVERFLOW } from '../../operations/streams/lengths';
import { openReader, type Reader } from '../../operations/streams/open-streams';
import { hasKind, isFatal, quietly, WpdError } from '../../protocol/errors';
import { HR } from '../../protocol/hresults';
import { shortHash } from '../../stored/short-hash';
import { verifyCopy } from '../../transfer/job/compare-contents';
import type { Job } from '../../transfer/job/job';
import { retrying } from '../../helpers/retry';
import type { Copied } from '../../transfer/job/summary';
import type { PartFile } from './part-file';

/** This much is read again before resuming, in case the file changed and kept its size and time. */
const OVERLAP_BYTES: number = 64 << 10;

export function fingerprintOf(job: Job, { path, size, modified }: ObjectInfo): string {
  return shortHash(`${job.device.info.serial}\0${path}\0${size}\0${modified?.getTime()}`);
}

/** Without a size and a time, nothing shows that the file is still the same. */
function isRecognizable({ size, modified }: ObjectInfo): boolean {
  return size !== null && modified !== null;
}

/** Leaves the reader where the part ends, or the part empty. */
async function lineUp(reader: Reader, part: PartFile, object: ObjectInfo): Promise<void> {
  const overlap = Buffer.alloc(Math.min(part.size, OVERLAP_BYTES));
  const fits = isRecognizable(object) && part.size <= (object.size === SIZE_OVERFLOW ? Infinity : (object.size ?? 0));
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

/** Gives the number of reads that brought data. */
async function pump(
  job: Job,
  reader: Reader,
  part: PartFile,
  isSmall: boolean,
  onBytes: (done: number) => void,
): Promise<number> {
  let writing: Promise<void> | undefined;
  try {
    for (let turn = 0; ; turn++) {
      const next = isSmall ? undefined : job.buffer(turn + 1, reader.bufferSize);
      const chunk = await reader.read(job.buffer(turn, reader.bufferSize), next);
      if (writing) await writing;
      if (chunk.length === 0) return turn;
      onBytes(part.size + chunk.length);
      if (isSmall) part.append(chunk);
      else void quietly((writing = part.appendInBackground(chunk)));
    }
  } finally {
    if (writing) await quietly(writing);
  }
}

/** Gives the number of bytes that it did not need to fetch. */
async function fetchOnce(
  job: Job,
  object: ObjectInfo,
  part: PartFile,
  onBytes: (done: number) => void,
  nextObjectId: string | undefined,
): Promise<number> {
  const { resource, options } = job;
  const reader = await openReader(job.channel, object.id, { signal: options.signal, resource, nextObjectId });
  let kept: number;
  let reads: number;
  try {
    if (part.size > 0) await lineUp(reader, part, object);
    kept = part.size;
    reads = await pump(job, reader, part, (object.size ?? Infinity) <= reader.bufferSize, onBytes);
  } finally {
    await reader.close();
  }
  if (job.resource) return kept;
  if (reads > 1 || kept > 0 || part.size !== object.size || job.options.move) {
    const now = await job.lookAgain(object);
    if (!isSameVersion(object, now)) {
      // The next try is for the new version.
      Object.assign(object, { size: now.size, modified: now.modified });
      part.clear();
      throw changedMeanwhile();
    }
  }
  await requireAllData(job.channel, object, part.size, job.options);
  return kept;
}

/**
 * `object` takes on the size and time of the version that was fetched. After a failure the part is closed or gone.
 * The device may begin on `next` while the caller names this file.
 */
export async function fetchPart(
  job: Job,
  object: ObjectInfo,
  part: PartFile,
  onBytes: (done: number) => void,
  next?: ObjectInfo,
): Promise<Partial<Copied>> {
  const { signal, verify, move } = job.options;
  const nextId = verify || move ? undefined : next?.id;
  const inherited = part.size;
  let isResumable = inherited > 0;
  try {
    // Asked now: after an unplug it is too late.
    isResumable =
      isRecognizable(object) && (await job.channel.supports('WPD_COMMAND_OBJECT_RESOURCES_SEEK', job.options));
    return await retrying(signal, async () => {
      const resumedFrom = await job.ids.use(object, (fresh) => fetchOnce(job, fresh, part, onBytes, nextId));
      const result: Partial<Copied> = { size: part.size };
      if (resumedFrom > 0 && resumedFrom === inherited) result.resumedFrom = resumedFrom;
      try {
        if (verify || move) result.sha256 = await verifyCopy(job, object, part.path);
      } catch (error) {
        if (hasKind(error, 'transient')) part.clear();
        throw error;
      }
      return result;
    });
  } catch (error) {
    if (isResumable && isFatal(error) && part.size > 0) part.close();
    else part.discard();
    const lacksThumbnail = job.resource && (error as WpdError).code === HR.ERROR_RESOURCE_NOT_AVAILABLE;
    throw lacksThumbnail ? new WpdError('not-found', 'It has no thumbnail') : error;
  }
}
