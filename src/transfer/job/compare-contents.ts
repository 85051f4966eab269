import { createReadStream } from 'node:fs';
import type { ObjectInfo } from '../../operations/objects/description';
import { readChunks } from '../../operations/streams/reading';
import { localFileError } from '../../host/file-errors';
import { throwIfAborted, WpdError } from '../../protocol/errors';
import type { Job } from './job';
import { retrying } from '../../helpers/retry';

interface Hashed {
  sha256: string;
  size: number;
}

async function sha256(chunks: AsyncIterable<Uint8Array>): Promise<Hashed> {
  const hash = (await import('node:crypto')).createHash('sha256');
  let size = 0;
  for await (const chunk of chunks) {
    hash.update(chunk);
    size += chunk.length;
  }
  return { sha256: hash.digest('hex'), size };
}

export function hashOnDevice(job: Job, object: ObjectInfo): Promise<Hashed> {
  const { signal } = job.options;
  const read = (fresh: ObjectInfo): Promise<Hashed> =>
    sha256(readChunks(job.channel, fresh, { signal, resource: job.resource }, { reuses: true }));
  return retrying(signal, () => job.ids.use(object, read));
}

/** Reads both, and gives their SHA-256 if they have the same. */
export async function commonHash(job: Job, object: ObjectInfo, localPath: string): Promise<string | undefined> {
  const { signal } = job.options;
  const onDevice = await hashOnDevice(job, object);
  const local = await sha256(createReadStream(localPath, { signal, highWaterMark: 1 << 20 })).catch(
    (error: unknown) => {
      throwIfAborted(signal);
      throw localFileError(error, `Cannot read ${localPath}`);
    },
  );
  return local.sha256 === onDevice.sha256 ? local.sha256 : undefined;
}

export async function verifyCopy(job: Job, object: ObjectInfo, localPath: string): Promise<string> {
  job.report('verifying', job.progress.path);
  const hash = await commonHash(job, object, localPath);
  if (hash) return hash;
  throw new WpdError('transient', 'The copy differs from the original when read back');
}
