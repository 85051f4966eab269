// WPD's object ids for MTP's numbers, in the form that Windows gives them: `s10001` and `o2A`.
import { DEVICE_ID, STILL_CAPTURE_ID } from '../../../protocol/enums';
import { WpdError } from '../../../protocol/errors';
import { objectId } from '../../../ptp/object-ids';
import { ALL_ONES } from '../wire/codes';

type Target =
  { kind: 'device' } | { kind: 'camera' } | { kind: 'storage'; storage: number } | { kind: 'object'; handle: number };

/** A place that holds objects. Handle 0 is the root of the storage. */
export interface Folder {
  storage: number;
  handle: number;
}

const OBJECT_ID: RegExp = /^o[0-9a-f]{1,8}$/i;
const STORAGE_ID: RegExp = /^s[0-9a-f]{1,8}$/i;

export const storageId = (storage: number): string => `s${storage.toString(16).toUpperCase()}`;
export { objectId };
export const folderId = ({ storage, handle }: Folder): string => (handle ? objectId(handle) : storageId(storage));

export function notFound(id: string): WpdError {
  return new WpdError('not-found', `There is no object with the id "${id}"`);
}

function numberIn(id: string, pattern: RegExp): number | undefined {
  const number = pattern.test(id) ? parseInt(id.slice(1), 16) : 0;
  // These two numbers mean "every object" to a device, even in DeleteObject.
  return number === 0 || number === ALL_ONES ? undefined : number;
}

/** Undefined for any id but a file's or a folder's. */
export const handleOf = (id: string): number | undefined => numberIn(id, OBJECT_ID);

export function targetOf(id: string): Target | undefined {
  const handle = handleOf(id);
  if (handle) return { kind: 'object', handle };
  const storage = numberIn(id, STORAGE_ID);
  if (storage) return { kind: 'storage', storage };
  if (id.toUpperCase() === STILL_CAPTURE_ID.toUpperCase()) return { kind: 'camera' };
  return id.toUpperCase() === DEVICE_ID ? { kind: 'device' } : undefined;
}

export function parseId(id: string): Target {
  const target = targetOf(id);
  if (!target) throw notFound(id);
  return target;
}
