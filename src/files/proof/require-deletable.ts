import type { ObjectInfo } from '../../operations/objects/description';
import { requireUnchanged } from '../../operations/objects/look-again';
import { getProperties } from '../../operations/objects/properties';
import { unlessRefused, WpdError } from '../../protocol/errors';
import { asBoolean } from '../../protocol/values';
import type { DeviceTree } from '../device/device-tree';

/** A shot goes whole or not at all, so a file that the device would keep must show before the first one has gone. */
export async function requireDeletable(tree: DeviceTree, listed: ObjectInfo): Promise<void> {
  const { channel } = tree.state;
  const options = { signal: tree.signal };
  const object = { ...listed, id: (await tree.lookAgain(listed)).id };
  await requireUnchanged(channel, object, options);
  const values = await unlessRefused(getProperties(channel, object, ['WPD_OBJECT_CAN_DELETE'], options));
  if (asBoolean(values?.WPD_OBJECT_CAN_DELETE) === false)
    throw new WpdError('access-denied', 'It is protected on the device', { advice: 'Lift the protection there.' });
}
