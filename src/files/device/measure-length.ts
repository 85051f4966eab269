// For a file that is listed with no size, or with one that devices give when they know none.
import { retrying } from '../../helpers/retry';
import { isExactSize } from '../../operations/streams/lengths';
import { provesLength } from '../proof/prove-copy';
import { chunksOf } from '../reading';
import type { Entry, Source } from '../tree';

export interface Length {
  size: number;
  /** The device states it. Otherwise it is only where the data ended. */
  isProven: boolean;
}

export function hasExactSize<E extends Entry>(file: E): file is E & { size: number } {
  return isExactSize(file.size);
}

/** With `isQuick` it reads one chunk at most, and may find no answer. */
export async function measureLength({ name }: Entry, source: Source, isQuick: boolean): Promise<Length | undefined> {
  const lengths = await source.statedLengths();
  const stated = lengths.find(isExactSize);
  if (stated) return { size: stated, isProven: true };
  return retrying(undefined, async () => {
    let size = 0;
    for await (const { length } of chunksOf(source, true)) {
      if (isQuick) return undefined;
      size += length;
    }
    return { size, isProven: provesLength(name, lengths, size) };
  });
}
