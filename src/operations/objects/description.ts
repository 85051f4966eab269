import { DEVICE_ID } from '../../protocol/enums';
import { WpdError } from '../../protocol/errors';
import type { Key } from '../../protocol/names';
import { asDate, asGuid, asNumber, asString, type Values } from '../../protocol/values';

export type ObjectKind = 'device' | 'storage' | 'folder' | 'file' | 'object';

export interface ObjectInfo {
  id: string;
  parentId: string;
  /** Text from the device: it may hold anything, `/` and escape codes included. */
  name: string;
  path: string;
  kind: ObjectKind;
  /** Null for anything but a file, and for a file whose size the device does not give. */
  size: number | null;
  modified: Date | null;
}

/** A path, `id:ID`, or an object from a listing. */
export type Target = string | ObjectInfo;

export const OBJECT_KEYS: Key[] = [
  'WPD_OBJECT_NAME',
  'WPD_OBJECT_ORIGINAL_FILE_NAME',
  'WPD_OBJECT_CONTENT_TYPE',
  'WPD_OBJECT_SIZE',
  'WPD_OBJECT_DATE_MODIFIED',
  'WPD_OBJECT_DATE_CREATED',
];
export const TOP_OBJECT_KEYS: Key[] = [...OBJECT_KEYS, 'WPD_FUNCTIONAL_OBJECT_CATEGORY', 'WPD_STORAGE_DESCRIPTION'];

export const ROOT: Readonly<ObjectInfo> = {
  id: DEVICE_ID,
  parentId: '',
  name: '',
  path: '/',
  kind: 'device',
  size: null,
  modified: null,
};

export function isContainer({ kind }: { kind: string }): boolean {
  return kind === 'folder' || kind === 'storage' || kind === 'device';
}

export function joinPath(folder: string, name: string): string {
  return folder === '/' ? `/${name}` : `${folder}/${name}`;
}

export function nameIsTaken(object: ObjectInfo): WpdError {
  return new WpdError('exists', `${object.path} already exists`, {
    advice: 'Choose another name, or remove it first.',
  });
}

function kindOf(values: Values): ObjectKind {
  if (asGuid(values.WPD_FUNCTIONAL_OBJECT_CATEGORY) === 'WPD_FUNCTIONAL_CATEGORY_STORAGE') return 'storage';
  const type = asGuid(values.WPD_OBJECT_CONTENT_TYPE);
  if (type === 'WPD_CONTENT_TYPE_FOLDER') return 'folder';
  if (type === 'WPD_CONTENT_TYPE_FUNCTIONAL_OBJECT') return 'object';
  return asString(values.WPD_OBJECT_ORIGINAL_FILE_NAME) || asNumber(values.WPD_OBJECT_SIZE) ? 'file' : 'object';
}

export function describeObject(id: string, parent: ObjectInfo, values: Values): ObjectInfo {
  const kind = kindOf(values);
  const fileName = kind === 'storage' ? undefined : asString(values.WPD_OBJECT_ORIGINAL_FILE_NAME);
  const name = fileName || asString(values.WPD_OBJECT_NAME) || asString(values.WPD_STORAGE_DESCRIPTION) || id;
  return {
    id,
    parentId: parent.id,
    name,
    path: joinPath(parent.path, name),
    kind,
    size: kind === 'file' ? (asNumber(values.WPD_OBJECT_SIZE) ?? null) : null,
    // Many cameras give only the time of capture.
    modified: asDate(values.WPD_OBJECT_DATE_MODIFIED) ?? asDate(values.WPD_OBJECT_DATE_CREATED) ?? null,
  };
}
