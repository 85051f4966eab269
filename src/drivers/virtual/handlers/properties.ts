import { deviceFileError } from '../../../host/file-errors';
import type { Handlers } from '../../../protocol/dispatch';
import { WpdError } from '../../../protocol/errors';
import { HR } from '../../../protocol/hresults';
import { declaredType, type Key } from '../../../protocol/names';
import { entriesOf, errorValue, fitsType, keysOf, plain, type Value, type Values } from '../../../protocol/values';
import { canonicalId, refused, type ObjectTree } from '../tree';

const MISSING: Value = errorValue(HR.ERROR_NOT_FOUND);

export function pick(values: Values, keys: readonly Key[]): Values {
  const picked: Values = {};
  for (const key of keys) picked[key] = values[key] ?? MISSING;
  return picked;
}

/** For commands that report on each of several items. */
export function hresultOf(work: () => void): number {
  try {
    work();
    return HR.S_OK;
  } catch (error) {
    return deviceFileError(error).code;
  }
}

function writeValue(tree: ObjectTree, id: string, key: Key, value: Value | undefined): void {
  const attributes = tree.attributes(id, key);
  const permission = value === undefined ? 'WPD_PROPERTY_ATTRIBUTE_CAN_DELETE' : 'WPD_PROPERTY_ATTRIBUTE_CAN_WRITE';
  if (attributes[permission] !== true) refused(`${key} is read-only`);
  const type = declaredType(key);
  const inner = plain(value);
  if (value !== undefined && (inner === undefined || (type && !fitsType(type, inner)))) {
    throw new WpdError('invalid', `${key} is of type ${type}`);
  }
  tree.write(id, key, inner);
}

export function writeValues(tree: ObjectTree, objectId: string, changes: [Key, Value | undefined][]): Values {
  const id = canonicalId(objectId);
  tree.values(id);
  return Object.fromEntries(
    changes.map(([key, value]) => [key, errorValue(hresultOf(() => writeValue(tree, id, key, value)))]),
  );
}

export function propertyHandlers(tree: ObjectTree): Handlers {
  const valuesOf = (objectId: string): Values => tree.values(canonicalId(objectId));
  return {
    WPD_COMMAND_OBJECT_PROPERTIES_GET_SUPPORTED: ({ objectId }) => ({ keys: keysOf(valuesOf(objectId)) }),
    WPD_COMMAND_OBJECT_PROPERTIES_GET: ({ objectId, keys }) => ({ values: pick(valuesOf(objectId), keys) }),
    WPD_COMMAND_OBJECT_PROPERTIES_GET_ALL: ({ objectId }) => ({ values: valuesOf(objectId) }),
    WPD_COMMAND_OBJECT_PROPERTIES_SET: ({ objectId, values }) => ({
      results: writeValues(tree, objectId, entriesOf(values)),
    }),
    WPD_COMMAND_OBJECT_PROPERTIES_GET_ATTRIBUTES: ({ objectId, key }) => {
      valuesOf(objectId);
      return { attributes: tree.attributes(canonicalId(objectId), key) };
    },
    WPD_COMMAND_OBJECT_PROPERTIES_DELETE: ({ objectId, keys }) => ({
      results: writeValues(
        tree,
        objectId,
        keys.map((key) => [key, undefined]),
      ),
    }),
  };
}
