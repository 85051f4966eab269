import { DEVICE_ID, STILL_CAPTURE_ID } from '../../../protocol/enums';
import { WpdError } from '../../../protocol/errors';
import { HR } from '../../../protocol/hresults';
import { entriesOf, errorOf, errorValue, keysOf, type Values } from '../../../protocol/values';
import type { MtpDevice } from '../model/device';
import { handleOf, parseId } from '../model/ids';
import { attributesOf } from '../model/properties/conversions';
import { describeDeviceKey, setDeviceValue } from '../model/properties/device-values';
import { describeObjectKey, setObjectValue, valuesOf } from '../model/properties/values';
import { askAheadFor } from '../model/reading/download';
import { hresultOf, type Group } from './group';

/** Gives each key's result. */
export async function setValues(device: MtpDevice, id: string, values: Values, signal?: AbortSignal): Promise<Values> {
  const target = parseId(id);
  if (target.kind === 'object') await device.catalog.get(target.handle, signal);
  const results: Values = {};
  for (const [key, value] of entriesOf(values)) {
    const write = async (): Promise<void> =>
      target.kind === 'device' || target.kind === 'camera'
        ? setDeviceValue(device, target.kind, key, value, signal)
        : setObjectValue(device, await device.changeable(id, signal), [key, value], signal);
    results[key] = errorValue(await hresultOf(write));
  }
  if (Object.values(results).some((result) => errorOf(result) === HR.S_OK)) {
    if (target.kind === 'object') device.events.changed('WPD_EVENT_OBJECT_UPDATED', target.handle);
    else
      device.events.post('WPD_EVENT_OBJECT_UPDATED', {
        WPD_OBJECT_ID: target.kind === 'camera' ? STILL_CAPTURE_ID : DEVICE_ID,
      });
  }
  return results;
}

export function properties(device: MtpDevice): Group {
  return {
    handlers: {
      async WPD_COMMAND_OBJECT_PROPERTIES_GET_SUPPORTED({ objectId }, { signal }) {
        return { keys: keysOf(await valuesOf(device, objectId, undefined, signal)) };
      },
      async WPD_COMMAND_OBJECT_PROPERTIES_GET({ objectId, keys }, { signal, fresh, nextObjectId = '' }) {
        const target = fresh ? parseId(objectId) : undefined;
        if (target?.kind === 'object') device.catalog.expire(target.handle);
        const values = await valuesOf(device, objectId, keys, signal);
        const next = device.catalog.peek(handleOf(nextObjectId) ?? 0);
        if (next) askAheadFor(device, next);
        return { values };
      },
      async WPD_COMMAND_OBJECT_PROPERTIES_GET_ALL({ objectId }, { signal }) {
        return { values: await valuesOf(device, objectId, undefined, signal) };
      },
      async WPD_COMMAND_OBJECT_PROPERTIES_GET_ATTRIBUTES({ objectId, key }, { signal }) {
        const target = parseId(objectId);
        const object = target.kind === 'object' ? await device.catalog.get(target.handle, signal) : undefined;
        const description = object
          ? await describeObjectKey(device, key, object.format, signal)
          : target.kind === 'device' || target.kind === 'camera'
            ? await describeDeviceKey(device, target.kind, key, signal)
            : undefined;
        if (!description && errorOf((await valuesOf(device, objectId, [key], signal))[key]) !== undefined) {
          throw new WpdError('not-found', `The object has no property ${key}`);
        }
        // The battery's range is in the device's own units, and its value in per cent.
        return { attributes: attributesOf(key, key === 'WPD_DEVICE_POWER_LEVEL' ? undefined : description) };
      },
      async WPD_COMMAND_OBJECT_PROPERTIES_SET({ objectId, values }, { signal }) {
        return { results: await setValues(device, objectId, values, signal) };
      },
    },
  };
}
