// WPD's object ids for MTP's numbers, in the form that Windows gives them: `s10001` and `o2A`.
import { DEVICE_ID } from '../../../protocol/enums';
import { WpdError } from '../../../protocol/errors';
import { ALL_ONES } from '../wire/codes';

type Target = { kind: 'device' } | { kind: 'storage'; storage: number } | { kind: 'object'; handle: number };

/** A place that holds objects. Handle 0 is the root of the storage. */
export interface Folder {
  storage: number;
  handle: number;
}

export const storageId = (storage: number): string => `s${storage.toString(16).toUpperCase()}`;
export const objectId = (handle: number): string => `o${handle.toString(16).toUpperCase()}`;
export const folderId = ({ storage, handle }: Folder): string => (handle ? objectId(handle) : storageId(storage));

export function notFound(id: string): WpdError {
  return new WpdError('not-found', `There is no object with the id "${id}"`);
}

export function targetOf(id: string): Target | undefined {
  if (id.toUpperCase() === DEVICE_ID) return { kind: 'device' };
  const number = /^[os][0-9a-f]{1,8}$/i.test(id) ? parseInt(id.slice(1), 16) : 0;
  // These two numbers mean "every object" to a device, even in DeleteObject.
  if (number === 0 || number === ALL_ONES) return undefined;
  return /^s/i.test(id) ? { kind: 'storage', storage: number } : { kind: 'object', handle: number };
}

export function parseId(id: string): Target {
  const target = targetOf(id);
  if (!target) throw notFound(id);
  return target;
}
