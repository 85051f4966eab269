import { Contexts } from '../../../protocol/contexts';
import type { Handlers } from '../../../protocol/dispatch';
import { DEVICE_ID } from '../../../protocol/enums';
import { canonicalId, type ObjectTree } from '../tree';

export function enumerationHandlers(tree: ObjectTree): Handlers {
  const finds = new Contexts<{ ids: string[]; next: number }>('find');
  return {
    WPD_COMMAND_OBJECT_ENUMERATION_START_FIND: ({ parentId }) => ({
      context: finds.add({ ids: parentId === '' ? [DEVICE_ID] : tree.children(canonicalId(parentId)), next: 0 }),
    }),
    WPD_COMMAND_OBJECT_ENUMERATION_FIND_NEXT: ({ context, count }) => {
      const find = finds.get(context);
      const objectIds = find.ids.slice(find.next, find.next + count);
      find.next += objectIds.length;
      return { objectIds };
    },
    WPD_COMMAND_OBJECT_ENUMERATION_END_FIND: ({ context }) => {
      finds.take(context);
      return {};
    },
  };
}
