import type { Device } from '../api/device';
import type { ObjectInfo } from '../operations/objects/description';
import { isExactSize, resourceLength } from '../operations/streams/lengths';
import { unlessRefused } from '../protocol/errors';
import { retrying } from '../helpers/retry';
import { mediaKindOf } from '../files/names/media-kinds';

export interface Length {
  size: number;
  /** The device states it. Otherwise it is only where the data ended. */
  isProven: boolean;
}

export function hasExactSize(file: ObjectInfo): file is ObjectInfo & { size: number } {
  return isExactSize(file.size);
}

/** As `measureLength`, for a view that must not wait: it reads one byte at most, and may find no answer. */
export async function statedLength(device: Device, file: ObjectInfo): Promise<number | undefined> {
  const stated = await resourceLength(device.channel, file, {});
  if (isExactSize(stated)) return stated;
  return (await unlessRefused(device.readFile(file, { end: 0 })))?.length === 0 ? 0 : undefined;
}

/** For a file that is listed with no size, or with one that devices give when they know none. */
export async function measureLength(device: Device, file: ObjectInfo): Promise<Length> {
  const stated = await resourceLength(device.channel, file, {});
  if (isExactSize(stated)) return { size: stated, isProven: true };
  const size = await retrying(undefined, async () => {
    let read = 0;
    for await (const chunk of device.createReadStream(file)) read += (chunk as Buffer).length;
    return read;
  });
  return { size, isProven: size === 0 && [file.size, stated].includes(0) && mediaKindOf(file.name) !== 'video' };
}
