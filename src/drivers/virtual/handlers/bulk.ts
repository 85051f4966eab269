import { attempt } from '../../../helpers/attempt';
import { Contexts } from '../../../protocol/contexts';
import type { Handlers } from '../../../protocol/dispatch';
import type { Key } from '../../../protocol/names';
import { asString, entriesOf, errorValue, type Values } from '../../../protocol/values';
import { canonicalId, descendants, type ObjectTree } from '../tree';
import { hresultOf, pick, writeValues } from './properties';

const BATCH_SIZE = 256;

function select(values: Values, keys: readonly Key[] | undefined): Values {
  if (!keys) return values;
  const picked = pick(values, keys);
  picked.WPD_OBJECT_ID = values.WPD_OBJECT_ID;
  return picked;
}

/** An object that cannot be described is left out. */
function* readList(tree: ObjectTree, ids: readonly string[], keys?: readonly Key[]): Generator<Values> {
  for (const id of ids) {
    const values = attempt(() => tree.values(canonicalId(id)));
    if (values) yield select(values, keys);
  }
}

function* readFormat(objects: Iterable<Values>, format: string, keys?: readonly Key[]): Generator<Values> {
  for (const values of objects) {
    if (format === 'WPD_OBJECT_FORMAT_ALL' || values.WPD_OBJECT_FORMAT === format) yield select(values, keys);
  }
}

function* writeList(tree: ObjectTree, list: readonly Values[]): Generator<Values> {
  for (const { WPD_OBJECT_ID, ...changes } of list) {
    const id = asString(WPD_OBJECT_ID) ?? '';
    let results: Values | undefined;
    const hresult = hresultOf(() => (results = writeValues(tree, id, entriesOf(changes))));
    results ??= Object.fromEntries(Object.keys(changes).map((key) => [key, errorValue(hresult)]));
    yield { ...results, WPD_OBJECT_ID: id };
  }
}

export function bulkHandlers(tree: ObjectTree): Handlers {
  const operations = new Contexts<Iterator<Values>>('bulk');
  const nextBatch = (context: string): Values[] => {
    const operation = operations.get(context);
    const batch: Values[] = [];
    while (batch.length < BATCH_SIZE) {
      const step = operation.next();
      if (step.done) break;
      batch.push(step.value);
    }
    return batch;
  };
  const next = ({ context }: { context: string }): { values: Values[] } => ({ values: nextBatch(context) });
  const end = ({ context }: { context: string }): object => {
    operations.take(context);
    return {};
  };
  return {
    WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_LIST_START: ({ objectIds, keys }) => ({
      context: operations.add(readList(tree, objectIds, keys)),
    }),
    WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_LIST_NEXT: next,
    WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_LIST_END: end,
    WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_FORMAT_START: ({ format, parentId, depth, keys }) => {
      const id = canonicalId(parentId);
      const parent = tree.values(id);
      return {
        context: operations.add(readFormat(depth === 0 ? [parent] : descendants(tree, id, depth), format, keys)),
      };
    },
    WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_FORMAT_NEXT: next,
    WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_FORMAT_END: end,
    WPD_COMMAND_OBJECT_PROPERTIES_BULK_SET_VALUES_BY_OBJECT_LIST_START: ({ values }) => ({
      context: operations.add(writeList(tree, values)),
    }),
    WPD_COMMAND_OBJECT_PROPERTIES_BULK_SET_VALUES_BY_OBJECT_LIST_NEXT: ({ context }) => ({
      results: nextBatch(context),
    }),
    WPD_COMMAND_OBJECT_PROPERTIES_BULK_SET_VALUES_BY_OBJECT_LIST_END: end,
  };
}
