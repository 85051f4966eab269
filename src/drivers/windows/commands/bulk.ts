import { Contexts } from '../../../protocol/contexts';
import type { Cancellable } from '../../../protocol/driver';
import { throwIfAborted, unlessRefused, WpdError } from '../../../protocol/errors';
import { HR } from '../../../protocol/hresults';
import type { Key } from '../../../protocol/names';
import { asString, Variant, type Values } from '../../../protocol/values';
import { arg, type Argument } from '../shim/com-object';
import { BulkOperation } from './bulk-operation';
import { getValues } from './properties';
import type { CommandGroup, Target } from './target';

// Some devices never end a bulk operation. Silence is suspect much sooner once every object has been reported.
const PATIENCE_MILLISECONDS = 60_000;
const PATIENCE_WHEN_ALL_SEEN = 2000;
const SINGLE_READS_IN_BATCH = 64;

interface Batches {
  next(options: Cancellable): Promise<Values[]>;
  end?(): Promise<void>;
}

async function start(target: Target, method: string, args: Argument[], options: Cancellable): Promise<BulkOperation> {
  const bulk = await target.bulk(options);
  if (!bulk) throw new WpdError('unsupported', 'Bulk operations are not supported by this device');
  return BulkOperation.start(bulk, method, args, options);
}

/** `args` are those before the keys. Where named keys are refused, as on a Kindle, it asks for all. */
async function startReading(
  target: Target,
  method: string,
  args: Argument[],
  keys: readonly Key[] | undefined,
  options: Cancellable,
): Promise<BulkOperation> {
  try {
    if (keys) return await start(target, method, [...args, arg.keys(keys)], options);
  } catch (error) {
    if (!(error instanceof WpdError && error.code === HR.E_INVALIDARG)) throw error;
  }
  return start(target, method, [...args, null], options);
}

function failingOnSilence(operation: BulkOperation): Batches {
  return {
    async next(options) {
      const batch = await operation.next(PATIENCE_MILLISECONDS, options);
      if (!batch) throw new WpdError('not-responding', 'The device did not finish a bulk operation');
      return batch;
    },
    end: () => operation.end(),
  };
}

/** Leaves out an object that cannot be read, as a bulk read does. */
function oneByOne(target: Target, objectIds: readonly string[], keys: readonly Key[] | undefined): Batches {
  let done = 0;
  return {
    async next(options) {
      const batch: Values[] = [];
      while (done < objectIds.length && batch.length < SINGLE_READS_IN_BATCH) {
        const objectId = objectIds[done++] as string;
        const values = await unlessRefused(getValues(target, objectId, keys, options));
        if (values) batch.push({ ...values, WPD_OBJECT_ID: objectId });
      }
      return batch;
    },
  };
}

export function bulkCommands(target: Target): CommandGroup {
  const open = new Contexts<Batches>('bulk');
  let wentSilent = false;

  async function readList(
    objectIds: readonly string[],
    keys: readonly Key[] | undefined,
    options: Cancellable,
  ): Promise<Batches> {
    const singly = oneByOne(target, objectIds, keys);
    if (wentSilent || objectIds.length === 0) return singly;
    const operation = await startReading(target, 'QueueGetValuesByObjectList', [arg.strings(objectIds)], keys, options);
    const unseen = new Set<string | undefined>(objectIds);
    let abandoned = false;
    return {
      async next(options) {
        if (abandoned) return singly.next(options);
        try {
          const batch = await operation.next(unseen.size > 0 ? PATIENCE_MILLISECONDS : PATIENCE_WHEN_ALL_SEEN, options);
          for (const values of batch ?? []) unseen.delete(asString(values.WPD_OBJECT_ID));
          if (batch) return batch;
          wentSilent = true;
        } catch {
          // If the fault is not just the bulk read's, a single read meets it too.
          throwIfAborted(options.signal);
        }
        // Any object may have been reported only in part, so all are read again.
        abandoned = true;
        await operation.end();
        return singly.next(options);
      },
      end: () => operation.end(),
    };
  }

  const next = (context: string, options: Cancellable): Promise<Values[]> => open.get(context).next(options);
  const nextValues = async ({ context }: { context: string }, options: Cancellable): Promise<{ values: Values[] }> => ({
    values: await next(context, options),
  });
  async function end({ context }: { context: string }): Promise<object> {
    await open.take(context).end?.();
    return {};
  }

  return {
    handlers: {
      WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_LIST_START: async ({ objectIds, keys }, options) => ({
        context: open.add(await readList(objectIds, withObjectId(keys), options)),
      }),
      WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_LIST_NEXT: nextValues,
      WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_LIST_END: end,

      async WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_FORMAT_START(query, options) {
        const args = [arg.guid(query.format), query.parentId, query.depth];
        const keys = withObjectId(query.keys);
        return {
          context: open.add(
            failingOnSilence(await startReading(target, 'QueueGetValuesByObjectFormat', args, keys, options)),
          ),
        };
      },
      WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_FORMAT_NEXT: nextValues,
      WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_FORMAT_END: end,

      async WPD_COMMAND_OBJECT_PROPERTIES_BULK_SET_VALUES_BY_OBJECT_LIST_START({ values }, options) {
        const args = [new Variant('values[]', values)];
        return {
          context: open.add(failingOnSilence(await start(target, 'QueueSetValuesByObjectList', args, options))),
        };
      },
      WPD_COMMAND_OBJECT_PROPERTIES_BULK_SET_VALUES_BY_OBJECT_LIST_NEXT: async ({ context }, options) => ({
        results: await next(context, options),
      }),
      WPD_COMMAND_OBJECT_PROPERTIES_BULK_SET_VALUES_BY_OBJECT_LIST_END: end,
    },
    close: () => Promise.all(open.takeAll().map(async (batches) => batches.end?.())),
  };
}

/** Entries are merged by id, so it is asked for even though drivers should add it themselves. */
function withObjectId(keys: readonly Key[] | undefined): readonly Key[] | undefined {
  return !keys || keys.includes('WPD_OBJECT_ID') ? keys : ['WPD_OBJECT_ID', ...keys];
}
