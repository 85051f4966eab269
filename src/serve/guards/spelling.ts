// Most storages ignore letter case, and most clients do not. A client that finds a file under a second spelling takes
// it for a second file, and may delete it to make room for the first.
import { isContainer } from '../../operations/objects/description';
import type { Resolved } from '../device/drive';
import type { Names } from '../http/address';
import type { ClientKind } from '../http/client-kind';
import { Refusal } from '../http/refusal';

/** What a request does with a path. To `change` it needs something there, and to `create` it may replace something. */
export type Use = 'read' | 'describe' | 'change' | 'create';

function isAccepted(client: ClientKind, use: Use, differsInCase: boolean, part: 'above' | 'folder' | 'file'): boolean {
  if (client === 'rclone') return false;
  if (use === 'read') return true;
  if (use === 'describe') return !differsInCase || part !== 'file' || client === 'windows';
  // macOS decomposes the accents of every name that it was shown.
  return !differsInCase && (part === 'above' || client === 'apple');
}

/** Refuses a path that leads somewhere only under a spelling which no listing shows. */
export function requireListedSpelling(client: ClientKind, use: Use, wanted: Names, { names, object }: Resolved): void {
  for (const [index, listed] of names.entries()) {
    const given = wanted[index] ?? listed;
    if (given === listed) continue;
    const part = index < names.length - 1 ? 'above' : object && isContainer(object) ? 'folder' : 'file';
    if (isAccepted(client, use, given.normalize() !== listed.normalize(), part)) continue;
    if (use !== 'create') throw new Refusal(404, `There is no "${given}". The device has "${listed}".`);
    throw new Refusal(409, `The device has "${listed}", and cannot tell "${given}" from it.`, { isNews: true });
  }
}
