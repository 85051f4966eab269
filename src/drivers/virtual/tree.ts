// What a virtual device is made of. The handlers turn WPD commands into calls on these.
import { attempt } from '../../helpers/attempt';
import { DEVICE_ID, STILL_CAPTURE_ID } from '../../protocol/enums';
import { WpdError } from '../../protocol/errors';
import type { Guid, Key } from '../../protocol/names';
import type { Value, Values } from '../../protocol/values';

/** Ids reach a tree in the spelling of canonicalId. */
export interface ObjectTree {
  children(id: string): string[];
  values(id: string): Values;
  attributes(id: string, key: Key): Values;
  /** Undefined deletes the property. The caller has checked the attributes and the type. */
  write(id: string, key: Key, value: Value | undefined): void;
}

export interface Source {
  readonly size: number;
  read(into: Uint8Array, position: number): number;
  close(): void;
}

/** Data on its way in, which nobody sees before the commit. */
export interface Sink {
  write(data: Uint8Array): void;
  /** Gives the object's id. */
  commit(): string;
  revert(): void;
}

export interface ContentTree extends ObjectTree {
  resources(id: string): Key[];
  openResource(id: string, key: Key): Source;
  writeResource(id: string, key: Key, size?: number): Sink;
  deleteResource(id: string, key: Key): void;
  create(parentId: string, properties: Values): string;
  createWithData(parentId: string, properties: Values): Sink;
  update(id: string, properties: Values): Sink;
  remove(id: string, recursive: boolean): void;
  move(id: string, folderId: string): void;
  copy(id: string, folderId: string): void;
}

/** Ids compare without case. Those that we make are in lower case, but for the few fixed ones. */
export function canonicalId(id: string): string {
  const lower = id.toLowerCase();
  return FIXED_IDS.get(lower) ?? lower;
}

export const STORAGE_ID = 's10001';
export const CONTACTS_ID = 'ContactsService';
export const RENDERING_ID = 'RenderingInformation';
export const SENSOR_ID = 'Sensor';

const FIXED_IDS: Map<string, string> = new Map(
  [DEVICE_ID, CONTACTS_ID, RENDERING_ID, SENSOR_ID, STILL_CAPTURE_ID].map((id) => [id.toLowerCase(), id]),
);

const PERSISTENT_PREFIX = 'uid-';

export function persistentIdOf(id: string): string {
  return PERSISTENT_PREFIX + id;
}

export function idOfPersistentId(persistentId: string): string | undefined {
  const ours = persistentId.toLowerCase().startsWith(PERSISTENT_PREFIX);
  return ours ? canonicalId(persistentId.slice(PERSISTENT_PREFIX.length)) : undefined;
}

export function noSuchObject(id: string): WpdError {
  return new WpdError('not-found', `There is no object with the id "${id}"`);
}

export function refused(message: string): never {
  throw new WpdError('access-denied', message);
}

export function propertyAttributes(canWrite: boolean, canDelete: boolean = false): Values {
  return {
    WPD_PROPERTY_ATTRIBUTE_FORM: 0,
    WPD_PROPERTY_ATTRIBUTE_CAN_READ: true,
    WPD_PROPERTY_ATTRIBUTE_CAN_WRITE: canWrite,
    WPD_PROPERTY_ATTRIBUTE_CAN_DELETE: canDelete,
    WPD_PROPERTY_ATTRIBUTE_FAST_PROPERTY: true,
  };
}

export function functionalObject(id: string, name: string, category: Guid): Values {
  return {
    WPD_OBJECT_ID: id,
    WPD_OBJECT_PARENT_ID: id === DEVICE_ID ? '' : DEVICE_ID,
    WPD_OBJECT_PERSISTENT_UNIQUE_ID: persistentIdOf(id),
    WPD_OBJECT_NAME: name,
    WPD_OBJECT_CONTENT_TYPE: 'WPD_CONTENT_TYPE_FUNCTIONAL_OBJECT',
    WPD_OBJECT_FORMAT: 'WPD_OBJECT_FORMAT_UNSPECIFIED',
    WPD_OBJECT_CAN_DELETE: false,
    WPD_FUNCTIONAL_OBJECT_CATEGORY: category,
  };
}

/** Every object below `id`, depth first. A folder that cannot be read hides only its own contents. */
export function* descendants(
  tree: ObjectTree,
  id: string,
  depth: number = Infinity,
  seen: Set<string> = new Set(),
): Generator<Values> {
  if (depth <= 0) return;
  for (const childId of attempt(() => tree.children(id)) ?? []) {
    const values = seen.has(childId) ? undefined : attempt(() => tree.values(childId));
    if (!values) continue;
    seen.add(childId);
    yield values;
    const type = values.WPD_OBJECT_CONTENT_TYPE;
    if (type === 'WPD_CONTENT_TYPE_FOLDER' || type === 'WPD_CONTENT_TYPE_FUNCTIONAL_OBJECT') {
      yield* descendants(tree, childId, depth - 1, seen);
    }
  }
}
