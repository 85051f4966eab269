// What a WebDAV client is told that a folder holds.
import { hasExactSize } from '../../files/device/measure-length';
import type { ObjectInfo } from '../../operations/objects/description';
import { explain, hasKind, isFatal, type WpdError } from '../../protocol/errors';
import { shortHash } from '../../stored/short-hash';
import { isBehindUnsentFile } from '../guards/unsent-files';
import { keyOf } from '../http/address';
import { heldObject, type Context } from './resource';

/** The third is the object as the device lists it, where that size was doubtful. */
type Entry = [name: string, object: ObjectInfo, listed?: ObjectInfo];

const PLACEHOLDER: RegExp = /^wpd-unreadable-[\da-f]{8}$/;

export function isPlaceholderName(name: string): boolean {
  return PLACEHOLDER.test(name);
}

/** WebDAV cannot list an error. A folder that refuses to open stands in, so that a copy of the whole ends in one. */
function placeholderFor({ warn }: Context, folder: ObjectInfo, path: string, error: WpdError): Entry {
  const name = `wpd-unreadable-${shortHash(path).slice(0, 8)}`;
  warn(`${error.message}. It is shown as ${name}, a folder that cannot be opened`);
  return [name, { ...folder, id: '', name, kind: 'folder' }];
}

/** Every file has its true length. The client is taken to know these entries from now on. */
export async function showContents(context: Context, folder: ObjectInfo): Promise<Entry[]> {
  const { drive, resource, exchange, clientFiles, postponed, shown } = context;
  const { byName, problems } = await drive.contentsOf(folder);
  const listed = new Map(byName);
  for (const { names, old } of drive.replacements) {
    const name = names.at(-1) ?? '';
    if (keyOf(names.slice(0, -1)) === keyOf(resource.names) && !listed.has(name)) listed.set(name, old);
  }

  const entries: Entry[] = problems.map(({ path, error }) => placeholderFor(context, folder, path, error));
  for (const [name, object] of listed) {
    if (postponed.hides([...resource.names, name])) continue;
    try {
      const isDoubtful = object.kind === 'file' && !hasExactSize(object);
      entries.push(
        isDoubtful ? [name, { ...object, size: (await drive.lengths.of(object)).size }, object] : [name, object],
      );
    } catch (error) {
      if (isFatal(error) || hasKind(error, 'not-found')) throw error;
      listed.delete(name);
      entries.push(placeholderFor(context, folder, object.path, explain(error, `Cannot read ${object.path}`)));
    }
  }
  const unseen = new Set([...listed.keys()].filter((name) => isBehindUnsentFile(context, [...resource.names, name])));
  for (const name of unseen) listed.delete(name);
  shown.noteListing(exchange.clientId, resource.names, listed);
  for (const [name, file] of clientFiles.inside(resource.names))
    if (!byName.has(name)) entries.push([name, heldObject(name, file)]);
  return entries.filter(([name]) => !unseen.has(name));
}
