// One file from the device: into a part file, resumed if it can be, and renamed when whole.
import type { ObjectInfo } from '../../api/objects/description';
import { openReader, type Reader } from '../../api/streams/open-streams';
import { endedEarly } from '../../api/streams/reading';
import { localFileError, locally } from '../../host/file-errors';
import { hasKind, isFatal, quietly, WpdError } from '../../protocol/errors';
import { HR } from '../../protocol/hresults';
import { shortHash } from '../../stored/short-hash';
import { verifyCopy } from '../job/compare-contents';
import type { Job } from '../job/job';
import { retrying } from '../job/retry';
import type { Copied } from '../job/summary';
import type { LocalEntry } from '../local/local-tree';
import type { FileStep } from '../plan/route';
import { matchOf, needsLedger } from '../plan/sameness';
import { PartFile } from './part-file';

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
  const fits = isRecognizable(object) && part.size <= (object.size ?? 0);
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

async function pump(
  job: Job,
  reader: Reader,
  part: PartFile,
  isSmall: boolean,
  onBytes: (done: number) => void,
): Promise<void> {
  let writing: Promise<void> | undefined;
  try {
    for (let turn = 0; ; turn++) {
      const chunk = await reader.read(job.buffer(turn, reader.bufferSize));
      if (writing) await writing;
      if (chunk.length === 0) return;
      onBytes(part.size + chunk.length);
      if (isSmall) part.append(chunk);
      else void quietly((writing = part.appendInBackground(chunk)));
    }
  } finally {
    if (writing) await quietly(writing);
  }
}

/** Gives the number of bytes that it did not need to fetch. */
async function fetch(job: Job, object: ObjectInfo, part: PartFile, onBytes: (done: number) => void): Promise<number> {
  const reader = await openReader(job.channel, object.id, { signal: job.options.signal, resource: job.resource });
  try {
    if (part.size > 0) await lineUp(reader, part, object);
    const kept = part.size;
    await pump(job, reader, part, (object.size ?? Infinity) <= reader.bufferSize, onBytes);
    // More than was listed is accepted: Android's media database can lag behind the file.
    if (part.size < (object.size ?? 0)) throw endedEarly(part.size, object.size ?? 0);
    return kept;
  } finally {
    await reader.close();
  }
}

export async function downloadFile(
  job: Job,
  file: FileStep<ObjectInfo, LocalEntry>,
  folder: string,
  leftover: LocalEntry | undefined,
  onBytes: (done: number) => void,
): Promise<Partial<Copied>> {
  const { source: object, path } = file;
  const { signal, verify, move = false } = job.options;
  // Asked now: after an unplug it is too late.
  const isResumable =
    isRecognizable(object) && (await job.channel.supports('WPD_COMMAND_OBJECT_RESOURCES_SEEK', job.options));
  const part = locally(
    `Cannot write ${path}`,
    () => new PartFile(folder, shortHash(file.name), fingerprintOf(job, object), leftover),
  );
  const inherited = part.size;
  try {
    const copied = await retrying(signal, async () => {
      const resumedFrom = await job.ids.use(object, (fresh) => fetch(job, fresh, part, onBytes));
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
    const modified = part.publish(path, {
      modified: object.modified,
      replace: file.existing !== undefined,
      durable: move,
    });
    const match = matchOf(object, { size: part.size, modified });
    if (needsLedger(object, match)) job.ledger.add(object.path, path, match);
    return copied;
  } catch (error) {
    if (isResumable && isFatal(error) && part.size > 0) part.close();
    else part.discard();
    const lacksThumbnail = job.resource && (error as WpdError).code === HR.ERROR_RESOURCE_NOT_AVAILABLE;
    throw lacksThumbnail
      ? new WpdError('not-found', 'It has no thumbnail')
      : localFileError(error, `Cannot write ${path}`);
  }
}
