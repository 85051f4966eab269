import type { Cancellable } from '../../protocol/driver';
import { CASE_SENSITIVE_MARK, StorageAccess, StorageType } from '../../protocol/enums';
import type { Key } from '../../protocol/names';
import { asNumber, asString } from '../../protocol/values';
import type { SharedChannel } from '../connection/shared-channel';
import { ROOT, type ObjectInfo } from './description';
import type { Paths } from './paths';
import { getProperties } from './properties';

export interface StorageInfo {
  id: string;
  name: string;
  path: string;
  /** In bytes; null where the device does not say. */
  capacity: number | null;
  free: number | null;
  readOnly: boolean;
  removable: boolean;
  /** Whether it says that it keeps `a.jpg` and `A.jpg` apart. Most do not. */
  caseSensitive: boolean;
}

const KEYS: Key[] = [
  'WPD_STORAGE_CAPACITY',
  'WPD_STORAGE_FREE_SPACE_IN_BYTES',
  'WPD_STORAGE_ACCESS_CAPABILITY',
  'WPD_STORAGE_TYPE',
  'WPD_STORAGE_FILE_SYSTEM_TYPE',
];

export async function describeStorage(
  channel: SharedChannel,
  storage: ObjectInfo,
  options: Cancellable,
): Promise<StorageInfo> {
  const values = await getProperties(channel, storage, KEYS, options);
  // Zero and all ones are how devices say "unknown".
  const known = (bytes: number | undefined): number | null => (Number.isSafeInteger(bytes) ? (bytes as number) : null);
  const capacity = known(asNumber(values.WPD_STORAGE_CAPACITY)) || null;
  const type = asNumber(values.WPD_STORAGE_TYPE);
  return {
    id: storage.id,
    name: storage.name,
    path: storage.path,
    capacity,
    free: capacity && known(asNumber(values.WPD_STORAGE_FREE_SPACE_IN_BYTES)),
    readOnly: (asNumber(values.WPD_STORAGE_ACCESS_CAPABILITY) ?? StorageAccess.readWrite) !== StorageAccess.readWrite,
    removable: type === StorageType.removableRam || type === StorageType.removableRom,
    caseSensitive: asString(values.WPD_STORAGE_FILE_SYSTEM_TYPE)?.includes(CASE_SENSITIVE_MARK) === true,
  };
}

/** The storage that holds an object, if one does. */
export async function storageOf(
  channel: SharedChannel,
  paths: Paths,
  object: ObjectInfo,
  options: Cancellable,
): Promise<StorageInfo | undefined> {
  const storage = (await paths.listAll(ROOT)).entries.find(
    ({ kind, path }) => kind === 'storage' && `${object.path}/`.startsWith(`${path}/`),
  );
  return storage && describeStorage(channel, storage, options);
}
