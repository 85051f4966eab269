import { Contexts } from '../../../protocol/contexts';
import type { SendOptions } from '../../../protocol/driver';
import { HR } from '../../../protocol/hresults';
import type { Key } from '../../../protocol/names';
import { asString, errorValue, keysOf, type Values } from '../../../protocol/values';
import type { MtpDevice } from '../model/device';
import { objectId, targetOf } from '../model/ids';
import { valuesOf, valuesOfObject } from '../model/values';
import { unlessRefused } from '../session/faults';
import { hresultOf, type Group } from './group';
import { setValues } from './properties';

/** Works out one entry of the results. */
type Step = (signal: AbortSignal | undefined) => Promise<Values>;

const BATCH: number = 250;

/** An object that cannot be read or written gets the error under each key, and the rest go on. */
async function entryFor(id: string, keys: readonly Key[], work: () => Promise<Values>): Promise<Values> {
  let entry: Values = {};
  const hresult = await hresultOf(async () => (entry = await work()));
  if (hresult !== HR.S_OK) for (const key of keys) entry[key] = errorValue(hresult);
  entry.WPD_OBJECT_ID = id;
  return entry;
}

async function readSteps(
  device: MtpDevice,
  ids: readonly string[],
  keys: readonly Key[] | undefined,
  signal: AbortSignal | undefined,
): Promise<Step[]> {
  const handles = ids.map(targetOf).flatMap((target) => (target?.kind === 'object' ? target.handle : []));
  const fresh = new Map((await device.catalog.refresh(handles, signal)).map((it) => [objectId(it.handle), it]));
  return ids.map((id) => (later) => {
    const object = fresh.get(id);
    return entryFor(id, keys ?? ['WPD_OBJECT_NAME'], () =>
      object ? valuesOfObject(device, object, keys, later) : valuesOf(device, id, keys, later),
    );
  });
}

export function bulk(device: MtpDevice): Group {
  const jobs = new Contexts<{ steps: Step[]; next: number }>('bulk');
  const start = (steps: Step[]): { context: string } => ({ context: jobs.add({ steps, next: 0 }) });
  const next = async ({ context }: { context: string }, { signal }: SendOptions): Promise<{ values: Values[] }> => {
    const job = jobs.get(context);
    const values: Values[] = [];
    for (const step of job.steps.slice(job.next, job.next + BATCH)) values.push(await step(signal));
    job.next += values.length;
    return { values };
  };
  const end = ({ context }: { context: string }): object => jobs.take(context) && {};

  return {
    handlers: {
      async WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_LIST_START({ objectIds, keys }, { signal }) {
        return start(await readSteps(device, objectIds, keys, signal));
      },
      WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_LIST_NEXT: next,
      WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_LIST_END: end,

      async WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_FORMAT_START(parameters, { signal }) {
        const { format, parentId, depth, keys } = parameters;
        const matching: string[] = [];
        const consider = async (id: string): Promise<void> => {
          const values = await valuesOf(device, id, ['WPD_OBJECT_FORMAT'], signal).catch(unlessRefused);
          if (values && (format === 'WPD_OBJECT_FORMAT_ALL' || values.WPD_OBJECT_FORMAT === format)) matching.push(id);
        };
        await consider(parentId);
        for await (const ids of device.walk(parentId, depth, signal)) for (const id of ids) await consider(id);
        return start(await readSteps(device, matching, keys, signal));
      },
      WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_FORMAT_NEXT: next,
      WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_FORMAT_END: end,

      WPD_COMMAND_OBJECT_PROPERTIES_BULK_SET_VALUES_BY_OBJECT_LIST_START({ values }) {
        return start(
          values.map(({ WPD_OBJECT_ID, ...changes }) => (signal) => {
            const id = asString(WPD_OBJECT_ID) ?? '';
            return entryFor(id, keysOf(changes), () => setValues(device, id, changes, signal));
          }),
        );
      },
      async WPD_COMMAND_OBJECT_PROPERTIES_BULK_SET_VALUES_BY_OBJECT_LIST_NEXT(parameters, options) {
        return { results: (await next(parameters, options)).values };
      },
      WPD_COMMAND_OBJECT_PROPERTIES_BULK_SET_VALUES_BY_OBJECT_LIST_END: end,
    },
  };
}
