// The size and checksums of a file, on this computer or on a device. A checksum is computed when it is first asked for.
import { chunksOf } from '../../files/reading';
import type { Source } from '../../files/tree';
import { retrying } from '../../helpers/retry';
import { isExactSize } from '../../operations/streams/lengths';
import { Digest, digestOfFile } from './digest';

/** This much of a picture holds its Exif data, which nearly always tells it from others of its size. */
const HEAD_BYTES: number = 16 << 10;

export type Extent = 'head' | 'whole';

export interface Contents {
  size: number;
  checksum(extent: Extent): Promise<string>;
}

/** `digest` is the checksum of the whole file, if the caller has it. */
export function contentsOfFile(path: string, size: number, signal: AbortSignal | undefined, digest?: string): Contents {
  return {
    size,
    checksum: async (extent) =>
      extent === 'head'
        ? digestOfFile(path, { signal, limit: HEAD_BYTES })
        : (digest ?? digestOfFile(path, { signal })),
  };
}

async function readOnce(source: Source): Promise<Record<Extent, string> & { size: number }> {
  const [head, whole] = [new Digest(), new Digest()];
  let size = 0;
  for await (const chunk of chunksOf(source, true)) {
    if (size < HEAD_BYTES) head.add(chunk.subarray(0, HEAD_BYTES - size), size);
    whole.add(chunk, size);
    size += chunk.length;
  }
  return { size, head: head.finish(), whole: whole.finish() };
}

/** The device is read once at most, and at once only if it lists no true size. */
export async function contentsOnDevice(source: Source, signal: AbortSignal | undefined): Promise<Contents> {
  let reading: ReturnType<typeof readOnce> | undefined;
  const read = (): ReturnType<typeof readOnce> => (reading ??= retrying(signal, () => readOnce(source)));
  const size = isExactSize(source.size) ? source.size : (await read()).size;
  return { size, checksum: async (extent) => (await read())[extent] };
}
