import { Contexts } from '../../../protocol/contexts';
import type { Cancellable } from '../../../protocol/driver';
import { WpdError } from '../../../protocol/errors';
import { HR } from '../../../protocol/hresults';
import { asString } from '../../../protocol/values';
import type { ComObject } from '../shim/com-object';
import { getValues } from './properties';
import type { CommandGroup, Target } from './target';

/** The shim allocates the array before it knows how much of it the device will fill. */
const MAX_BATCH = 4096;

interface Enumeration {
  /** Gone once the device has said that there is no more. */
  enumerator?: ComObject;
}

function finish(enumeration: Enumeration): void {
  enumeration.enumerator?.release();
  enumeration.enumerator = undefined;
}

async function start(target: Target, parentId: string, options: Cancellable): Promise<Enumeration> {
  const content = await target.content(options);
  try {
    const [enumerator] = await content.make('Enumerator', 'EnumObjects', (made) => [0, parentId, null, made], options);
    return { enumerator };
  } catch (error) {
    // An iPhone answers "not found" for a folder that is merely empty.
    if (!(error instanceof WpdError && error.code === HR.ERROR_NOT_FOUND)) throw error;
    const { WPD_OBJECT_ID: id } = await getValues(target, parentId, ['WPD_OBJECT_ID'], options);
    if (asString(id) === undefined) throw error;
    return {};
  }
}

export function enumerationCommands(target: Target): CommandGroup {
  const open = new Contexts<Enumeration>('find');
  return {
    handlers: {
      WPD_COMMAND_OBJECT_ENUMERATION_START_FIND: async ({ parentId }, options) => ({
        context: open.add(await start(target, parentId, options)),
      }),
      async WPD_COMMAND_OBJECT_ENUMERATION_FIND_NEXT({ context, count }, options) {
        const enumeration = open.get(context);
        const { enumerator } = enumeration;
        if (!enumerator || count === 0) return { objectIds: [] };
        const [objectIds] = await enumerator.call<[string[]]>('Next', [Math.min(count, MAX_BATCH)], options);
        // S_FALSE may only mean a short batch: the documented end is an empty one.
        if (objectIds.length === 0) finish(enumeration);
        return { objectIds };
      },
      WPD_COMMAND_OBJECT_ENUMERATION_END_FIND({ context }) {
        finish(open.take(context));
        return {};
      },
    },
    close: () => open.takeAll().forEach(finish),
  };
}
