import { WpdError } from '../../../protocol/errors';
import { asGuid, asString, type Values } from '../../../protocol/values';
import type { MtpDevice } from '../model/device';
import { formatCode } from '../model/formats';
import { Format } from '../wire/codes';
import type { Plan } from './creation';
import { requireUsableName, tryFolder } from './trials';

/** Checks all that can be checked before the device hears of the object. A folder has no size. */
export async function plan(device: MtpDevice, values: Values, size?: number, signal?: AbortSignal): Promise<Plan> {
  const parentId = asString(values.WPD_OBJECT_PARENT_ID);
  const name = asString(values.WPD_OBJECT_ORIGINAL_FILE_NAME) ?? asString(values.WPD_OBJECT_NAME);
  if (parentId === undefined || name === undefined) {
    throw new WpdError('invalid', 'A new object needs WPD_OBJECT_PARENT_ID and WPD_OBJECT_ORIGINAL_FILE_NAME');
  }
  const folder = await device.destination(parentId, signal);
  await requireUsableName(device, { folder, name }, signal);
  await tryFolder(device, folder, signal);
  if (size === undefined) return { folder, name, format: Format.Association, size: 0, values };
  const format = device.usableFormat(formatCode(asGuid(values.WPD_OBJECT_FORMAT) ?? 'WPD_OBJECT_FORMAT_UNSPECIFIED'));
  return { folder, name, format: format === Format.Association ? Format.Undefined : format, size, values };
}
