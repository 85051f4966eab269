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
export async function resourceLength(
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

/** More than was listed is accepted: Android's media database can lag behind the file. */
export async function requireAllData(
  channel: SharedChannel,
  object: ObjectInfo,
  received: number,
  options: Cancellable,
): Promise<void> {
  const isAsListed = isExactSize(object.size) && received === object.size;
  const least = Math.max(object.size ?? 0, (isAsListed ? 0 : await resourceLength(channel, object, options)) ?? 0);
  if (received < least) throw new WpdError('transient', `The data ended after ${received} of ${least} bytes`);
}
