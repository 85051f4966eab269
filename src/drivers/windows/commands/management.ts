import type { Cancellable } from '../../../protocol/driver';
import { kindOfHresult, type ErrorKind } from '../../../protocol/error-kinds';
import { HR, isFailure } from '../../../protocol/hresults';
import { asList, asNumber } from '../../../protocol/values';
import { arg, OUT, type Argument } from '../shim/com-object';
import { settledCode } from './doubtful-codes';
import type { CommandGroup, Target } from './target';

/** When every object fails for one of these reasons, WPD gives it as the call's own result. */
const ABOUT_AN_OBJECT: ErrorKind[] = ['not-found', 'not-empty', 'exists', 'access-denied'];

export function managementCommands(target: Target): CommandGroup {
  async function forEach(
    method: string,
    count: number,
    args: Argument[],
    options: Cancellable,
  ): Promise<{ results: number[] }> {
    if (count === 0) return { results: [] };
    const content = await target.content(options);
    const { values, ...reply } = await content.attempt(method, [...args, OUT], options);
    const hresult = await settledCode(target, reply.hresult, options);
    if (!ABOUT_AN_OBJECT.includes(kindOfHresult(hresult))) content.check(method, hresult);
    const given = asList(values[0]) ?? [];
    const unsaid = hresult === HR.S_FALSE ? HR.E_FAIL : hresult;
    const resultAt = (index: number): number => {
      const result = (asNumber(given[index]) ?? unsaid) >>> 0;
      return isFailure(hresult) && !isFailure(result) ? hresult : result;
    };
    const results: number[] = [];
    for (let index = 0; index < count; index++) results.push(await settledCode(target, resultAt(index), options));
    return { results };
  }

  return {
    handlers: {
      WPD_COMMAND_COMMON_GET_OBJECT_IDS_FROM_PERSISTENT_UNIQUE_IDS: async ({ persistentIds }, options) => ({
        objectIds: await (
          await target.content(options)
        ).list('GetObjectIDsFromPersistentUniqueIDs', [arg.strings(persistentIds)], options),
      }),
      async WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_ONLY({ properties }, options) {
        const content = await target.content(options);
        const [objectId] = await content.call<[string]>(
          'CreateObjectWithPropertiesOnly',
          [arg.values(properties), OUT],
          options,
        );
        return { objectId };
      },
      WPD_COMMAND_OBJECT_MANAGEMENT_DELETE_OBJECTS: ({ objectIds, options: recursion }, options) =>
        forEach('Delete', objectIds.length, [recursion, arg.strings(objectIds)], options),
      WPD_COMMAND_OBJECT_MANAGEMENT_MOVE_OBJECTS: ({ objectIds, folderId }, options) =>
        forEach('Move', objectIds.length, [arg.strings(objectIds), folderId], options),
      WPD_COMMAND_OBJECT_MANAGEMENT_COPY_OBJECTS: ({ objectIds, folderId }, options) =>
        forEach('Copy', objectIds.length, [arg.strings(objectIds), folderId], options),
    },
  };
}
