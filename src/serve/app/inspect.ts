// What the page asks before it deletes or replaces. Its user then agrees to exactly that.
import { randomUUID } from 'node:crypto';
import { isContainer } from '../../operations/objects/description';
import type { Context } from '../dav/resource';
import type { Names } from '../http/address';
import { clientIdOf } from '../http/exchange';
import { entryViewsOf, walkFolders } from './folders';
import type { Inspection } from './messages';

/** With `isDeep` it counts all that a folder holds. Without, the token does not allow deleting any of that. */
export async function inspect(
  { drive, shown, exchange }: Context,
  paths: Names[],
  isDeep: boolean,
): Promise<Inspection> {
  const inspection: Inspection = { token: randomUUID(), found: [] };
  const client = clientIdOf(inspection.token);
  for (const path of paths) {
    const { names, object } = await drive.find(path);
    const [entry = null] = object ? await entryViewsOf(drive, [[names.at(-1) ?? '', object]]) : [];
    const isFolder = object !== undefined && isContainer(object);
    const totals = { files: Number(entry !== null && !isFolder), folders: Number(isFolder), bytes: entry?.size ?? 0 };
    if (object) shown.noteEntry(client, names, object);
    for await (const visited of isFolder && isDeep ? walkFolders(drive, names, object, exchange.signal) : []) {
      const entries = visited.contents?.byName ?? [];
      shown.noteListing(client, visited.names, entries);
      for (const { type, size } of await entryViewsOf(drive, entries)) {
        totals[type === 'folder' ? 'folders' : 'files']++;
        totals.bytes += size ?? 0;
      }
    }
    inspection.found.push({ names: [...names], entry, ...totals });
  }
  return inspection;
}
