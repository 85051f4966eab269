import type { Cancellable } from '../../../protocol/driver';
import { WpdError } from '../../../protocol/errors';
import { HR } from '../../../protocol/hresults';
import type { Key } from '../../../protocol/names';
import { entriesOf, errorOf, errorValue, keysOf, type Values } from '../../../protocol/values';
import { arg, OUT } from '../shim/com-object';
import { settledCode, settledError } from './doubtful-codes';
import type { CommandGroup, Target } from './target';

/** With no keys, gives all that the driver cares to. */
export async function getValues(
  target: Target,
  objectId: string,
  keys: readonly Key[] | undefined,
  options: Cancellable,
): Promise<Values> {
  const properties = await target.properties(options);
  const read = (named?: readonly Key[]): Promise<Values> =>
    properties
      .values('GetValues', [objectId, named ? arg.keys(named) : null], options)
      .catch(async (error: unknown) => {
        throw await settledError(target, error, options);
      });
  if (!keys) return read();
  // A Kindle refuses a list that holds a key which it does not know.
  const values = await read(keys).catch(async (error: unknown) => {
    if (!(error instanceof WpdError && error.code === HR.E_INVALIDARG)) throw error;
    return Object.fromEntries(entriesOf(await read()).filter(([key]) => keys.includes(key))) as Values;
  });
  for (const key of keys) if (!(key in values)) values[key] = errorValue(HR.ERROR_NOT_FOUND);
  return values;
}

async function setValues(target: Target, objectId: string, values: Values, options: Cancellable): Promise<Values> {
  const properties = await target.properties(options);
  const reply = await properties.attempt('SetValues', [objectId, arg.values(values), OUT], options);
  properties.check('SetValues', reply.hresult);
  const results = (reply.values[0] ?? {}) as Values;
  // After S_FALSE, a key with no result cannot be taken as written.
  const unsaid = reply.hresult === HR.S_OK ? HR.S_OK : HR.E_FAIL;
  for (const key of keysOf(values))
    results[key] = errorValue(await settledCode(target, errorOf(results[key]) ?? unsaid, options));
  return results;
}

export function propertyCommands(target: Target): CommandGroup {
  return {
    handlers: {
      WPD_COMMAND_OBJECT_PROPERTIES_GET_SUPPORTED: async ({ objectId }, options) => ({
        keys: await (await target.properties(options)).list('GetSupportedProperties', [objectId], options),
      }),
      WPD_COMMAND_OBJECT_PROPERTIES_GET_ATTRIBUTES: async ({ objectId, key }, options) => ({
        attributes: await (
          await target.properties(options)
        ).values('GetPropertyAttributes', [objectId, arg.key(key)], options),
      }),
      WPD_COMMAND_OBJECT_PROPERTIES_GET: async ({ objectId, keys }, options) => ({
        values: await getValues(target, objectId, keys, options),
      }),
      WPD_COMMAND_OBJECT_PROPERTIES_GET_ALL: async ({ objectId }, options) => ({
        values: await getValues(target, objectId, undefined, options),
      }),
      WPD_COMMAND_OBJECT_PROPERTIES_SET: async ({ objectId, values }, options) => ({
        results: await setValues(target, objectId, values, options),
      }),
      async WPD_COMMAND_OBJECT_PROPERTIES_DELETE({ objectId, keys }, options) {
        const properties = await target.properties(options);
        const { hresult } = await properties.attempt('Delete', [objectId, arg.keys(keys)], options);
        properties.check('Delete', hresult);
        if (hresult === HR.S_OK) return {};
        // S_FALSE does not say which of them stayed.
        const left = await getValues(target, objectId, keys, options);
        const resultOf = (key: Key): number => (errorOf(left[key]) === undefined ? HR.E_ACCESSDENIED : HR.S_OK);
        return { results: Object.fromEntries(keys.map((key) => [key, errorValue(resultOf(key))])) };
      },
    },
  };
}
