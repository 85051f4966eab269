// A stream that ends is no proof that the file has. Only a length from the device is.
import type { Cancellable } from '../../protocol/driver';
import { unlessRefused, WpdError } from '../../protocol/errors';
import { asNumber } from '../../protocol/values';
import type { SharedChannel } from '../connection/shared-channel';
import type { ObjectInfo } from '../objects/description';

/** PTP's largest size, which stands for that much or more. */
export const SIZE_OVERFLOW = 0xffffffff;

/** Some cameras list a large video with 0. */
export function isExactSize(size: number | null | undefined): size is number {
  return typeof size === 'number' && size !== 0 && size !== SIZE_OVERFLOW;
}

/** The length of the object's data resource, which a device may know when its listing does not. */
async function resourceLength(
  channel: SharedChannel,
  { id }: ObjectInfo,
  { signal }: Cancellable,
): Promise<number | undefined> {
  const parameters = { objectId: id, key: 'WPD_RESOURCE_DEFAULT' } as const;
  const answer = await unlessRefused(
    channel.send('WPD_COMMAND_OBJECT_RESOURCES_GET_ATTRIBUTES', parameters, { signal }),
  );
  const length = asNumber(answer?.attributes.WPD_RESOURCE_ATTRIBUTE_TOTAL_SIZE);
  return Number.isSafeInteger(length) ? length : undefined;
}

/** The lengths that the device states for a file. If as much was `received` as is listed, it is asked no further. */
export async function statedLengths(
  channel: SharedChannel,
  object: ObjectInfo,
  received: number | undefined,
  options: Cancellable,
): Promise<number[]> {
  const { size } = object;
  if (isExactSize(size) && size === received) return [size];
  return [size ?? [], (await resourceLength(channel, object, options)) ?? []].flat();
}

/** More than was stated is accepted: Android's media database can lag behind the file. */
export function requireAllData(received: number, stated: number[]): void {
  const least = Math.max(0, ...stated);
  if (received < least) throw new WpdError('transient', `The data ended after ${received} of ${least} bytes`);
}
