import { Contexts } from '../../../protocol/contexts';
import { ANY_DEPTH } from '../../../protocol/enums';
import type { MtpDevice } from '../model/device';
import { objectId, targetOf } from '../model/ids';
import { persistentIdOf } from '../model/properties/object-values';
import { valuesOf } from '../model/properties/values';
import { ignoreRefusal } from '../session/faults';
import type { Group } from './group';

async function persistentIdAt(device: MtpDevice, id: string, signal?: AbortSignal): Promise<unknown> {
  const values = await valuesOf(device, id, ['WPD_OBJECT_PERSISTENT_UNIQUE_ID'], signal).catch(ignoreRefusal);
  return values?.WPD_OBJECT_PERSISTENT_UNIQUE_ID;
}

/** MTP cannot look one up, so an id that has not been seen costs a walk of the device. */
async function findPersistentId(device: MtpDevice, given: string, signal?: AbortSignal): Promise<string> {
  const isIt = async (id: string): Promise<boolean> =>
    String(await persistentIdAt(device, id, signal)).toUpperCase() === given.toUpperCase();
  if (targetOf(given)) return (await isIt(given)) ? given : '';
  if (!/^\{[0-9a-f-]{36}\}$/i.test(given)) return '';
  const seen = [...device.catalog.known()].find((object) => persistentIdOf(object) === given.toUpperCase());
  if (seen && (await isIt(objectId(seen.handle)))) return objectId(seen.handle);
  for await (const ids of device.walk('', ANY_DEPTH, signal)) {
    for (const id of ids) if (await isIt(id)) return id;
  }
  return '';
}

export function enumeration(device: MtpDevice): Group {
  const finds = new Contexts<{ ids: string[]; next: number }>('find');
  return {
    handlers: {
      async WPD_COMMAND_OBJECT_ENUMERATION_START_FIND({ parentId }, { signal, nextObjectId }) {
        return { context: finds.add({ ids: await device.children(parentId, signal, nextObjectId), next: 0 }) };
      },
      WPD_COMMAND_OBJECT_ENUMERATION_FIND_NEXT({ context, count }) {
        const find = finds.get(context);
        const objectIds = find.ids.slice(find.next, find.next + Math.max(0, count));
        find.next += objectIds.length;
        return { objectIds };
      },
      WPD_COMMAND_OBJECT_ENUMERATION_END_FIND({ context }) {
        finds.take(context);
        return {};
      },
      async WPD_COMMAND_COMMON_GET_OBJECT_IDS_FROM_PERSISTENT_UNIQUE_IDS({ persistentIds }, { signal }) {
        const objectIds: string[] = [];
        for (const id of persistentIds) objectIds.push(await findPersistentId(device, id, signal));
        return { objectIds };
      },
    },
  };
}
