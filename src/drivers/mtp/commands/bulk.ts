import { Contexts } from '../../../protocol/contexts';
import type { SendOptions } from '../../../protocol/driver';
import { HR } from '../../../protocol/hresults';
import type { Key } from '../../../protocol/names';
import { asString, errorValue, keysOf, type Values } from '../../../protocol/values';
import type { MtpDevice } from '../model/device';
import { handleOf } from '../model/ids';
import type { MtpObject } from '../model/mtp-object';
import { knownValues, valuesOf, valuesOfObject, wantsMedia } from '../model/properties/values';
import { ignoreRefusal } from '../session/faults';
import { hresultOf, type Group } from './group';
import { setValues } from './properties';

/** Works out the next batch of results, which is empty at the end. */
type Job = (signal: AbortSignal | undefined) => Promise<Values[]>;

const BATCH = 250;

/** An object that cannot be read or written gets the error under each key, and the rest go on. */
async function entryFor(keys: readonly Key[], work: () => Promise<Values>): Promise<Values> {
  let entry: Values = {};
  const hresult = await hresultOf(async () => (entry = await work()));
  if (hresult !== HR.S_OK) for (const key of keys) entry[key] = errorValue(hresult);
  return entry;
}

/** After an abort, the same batch is worked out again. */
function inBatches<Item>(
  items: readonly Item[],
  work: (batch: Item[], signal?: AbortSignal) => Promise<Values[]>,
): Job {
  let done = 0;
  return async (signal) => {
    const results = await work(items.slice(done, done + BATCH), signal);
    done += results.length;
    return results;
  };
}

async function readJob(
  device: MtpDevice,
  ids: readonly string[],
  keys: readonly Key[] | undefined,
  signal: AbortSignal | undefined,
): Promise<Job> {
  const wanted = ids.map((id) => ({ id, handle: handleOf(id) ?? 0 }));
  const described = new Map<number, MtpObject>();
  const remember = (object: MtpObject): unknown => described.set(object.handle, object);
  const lacking = (items: typeof wanted): number[] =>
    items.map(({ handle }) => handle).filter((handle) => handle !== 0 && !described.has(handle));
  const needsDetail = wantsMedia(keys);
  (await device.catalog.refresh(lacking(wanted), signal)).forEach(remember);

  return inBatches(wanted, async (batch, later) => {
    (await device.catalog.readEach(lacking(batch), later)).forEach(remember);
    const entries: Values[] = [];
    for (const { id, handle } of batch) {
      const object = described.get(handle);
      const read = (): Promise<Values> =>
        object ? valuesOfObject(device, object, keys, later) : valuesOf(device, id, keys, later);
      const entry =
        object && !needsDetail ? knownValues(object, keys) : await entryFor(keys ?? ['WPD_OBJECT_NAME'], read);
      entry.WPD_OBJECT_ID = id;
      entries.push(entry);
    }
    return entries;
  });
}

function writeJob(device: MtpDevice, objects: readonly Values[]): Job {
  return inBatches(objects, async (batch, signal) => {
    const entries: Values[] = [];
    for (const { WPD_OBJECT_ID, ...changes } of batch) {
      const id = asString(WPD_OBJECT_ID) ?? '';
      const entry = await entryFor(keysOf(changes), () => setValues(device, id, changes, signal));
      entries.push({ ...entry, WPD_OBJECT_ID: id });
    }
    return entries;
  });
}

export function bulk(device: MtpDevice): Group {
  const jobs = new Contexts<Job>('bulk');
  const start = (job: Job): { context: string } => ({ context: jobs.add(job) });
  const next = async ({ context }: { context: string }, { signal }: SendOptions): Promise<{ values: Values[] }> => ({
    values: await jobs.get(context)(signal),
  });
  const end = ({ context }: { context: string }): object => {
    jobs.take(context);
    return {};
  };

  return {
    handlers: {
      async WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_LIST_START({ objectIds, keys }, { signal }) {
        return start(await readJob(device, objectIds, keys, signal));
      },
      WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_LIST_NEXT: next,
      WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_LIST_END: end,

      async WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_FORMAT_START(parameters, { signal }) {
        const { format, parentId, depth, keys } = parameters;
        const matching: string[] = [];
        const consider = async (id: string): Promise<void> => {
          const values = await valuesOf(device, id, ['WPD_OBJECT_FORMAT'], signal).catch(ignoreRefusal);
          if (values && (format === 'WPD_OBJECT_FORMAT_ALL' || values.WPD_OBJECT_FORMAT === format)) matching.push(id);
        };
        await consider(parentId);
        for await (const ids of device.walk(parentId, depth, signal)) for (const id of ids) await consider(id);
        return start(await readJob(device, matching, keys, signal));
      },
      WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_FORMAT_NEXT: next,
      WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_FORMAT_END: end,

      WPD_COMMAND_OBJECT_PROPERTIES_BULK_SET_VALUES_BY_OBJECT_LIST_START({ values }) {
        return start(writeJob(device, values));
      },
      async WPD_COMMAND_OBJECT_PROPERTIES_BULK_SET_VALUES_BY_OBJECT_LIST_NEXT(parameters, options) {
        return { results: (await next(parameters, options)).values };
      },
      WPD_COMMAND_OBJECT_PROPERTIES_BULK_SET_VALUES_BY_OBJECT_LIST_END: end,
    },
  };
}
