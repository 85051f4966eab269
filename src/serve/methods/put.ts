import { BytesSource, StreamSource } from '../../files/plain-sources';
import { isContainer } from '../../operations/objects/description';
import { WpdError } from '../../protocol/errors';
import { lookAgain, slotOf, versionOf, type ClientFile, type Context, type Resource } from '../dav/resource';
import { keeperFor } from '../guards/failed-renames';
import { requireReplaceable } from '../guards/require-shown';
import { checkConditions } from '../http/conditions';
import type { Exchange } from '../http/exchange';
import { Refusal } from '../http/refusal';

const LARGEST_CLIENT_FILE: number = 4 << 20;

/** Finder sends chunks, and states their sum in a header of its own. */
function sizeOf(exchange: Exchange): number | undefined {
  const stated = exchange.header('content-length') ?? exchange.header('x-expected-entity-length');
  if (stated !== undefined && /^\d{1,15}$/.test(stated)) return Number(stated);
  return exchange.header('transfer-encoding') ? undefined : 0;
}

/** rclone and the page give the file's own time so. */
function timeOf(exchange: Exchange): Date | undefined {
  const seconds = Number(exchange.header('x-oc-mtime') || NaN);
  return Math.abs(seconds) < 2 ** 37 ? new Date(1000 * seconds) : undefined;
}

/** Stores the request's body, or `given`, in the resource's place. */
export async function store(context: Context, resource: Resource, given?: ClientFile): Promise<Record<string, string>> {
  const { exchange, drive, clientFiles, shown } = context;
  const size = given ? given.data.length : sizeOf(exchange);
  // A large one is something else under such a name, as when rsync sends _DSC0001.NEF as ._DSC0001.NEF.a1B2c3.
  if (resource.isClientFile && (size ?? 0) <= LARGEST_CLIENT_FILE) {
    clientFiles.set(
      resource.names,
      given ?? { data: await exchange.body(LARGEST_CLIENT_FILE), modified: timeOf(exchange) ?? new Date() },
    );
    return {};
  }
  const slot = slotOf(resource);
  if (slot.existing) await requireReplaceable(context, resource.names, slot.existing);
  const [storage] = size ? await drive.storagesOf(slot.folder) : [];
  if ((size ?? 0) > (storage?.free ?? Infinity)) throw new WpdError('full', 'There is not enough free space');
  const stated = timeOf(exchange);
  const stream = new StreamSource(exchange.chunks(), size ?? null, stated ?? new Date());
  const source = given ? new BytesSource(given.data, given.modified) : stream;
  const { entry } = await drive
    .writing(resource.names, slot.existing, () =>
      drive
        .tree(exchange.signal)
        .put(source, slot, { onBytes: exchange.onBytes, keep: keeperFor(context, resource.names) }),
    )
    .finally(() => stream.clear());
  const stored = (await drive.listings.refresh(entry.id)) ?? entry;
  drive.lengths.forget(stored);
  shown.noteOwnChange(exchange.clientId, resource.names, stored);
  if (resource.held) clientFiles.remove(resource.names);
  context.cleanUps.forget(resource.names);
  context.contested.remove(resource.names);
  return { ETag: versionOf(stored).etag, ...(stated && { 'X-OC-Mtime': 'accepted' }) };
}

export async function put(context: Context): Promise<void> {
  const { exchange, resource, locks, tokens } = context;
  const listed = resource.object;
  if (listed && isContainer(listed)) throw new Refusal(405, 'That is a folder.');
  if (exchange.header('content-range')) throw new Refusal(400, 'A device cannot store a part of a file.');
  if (!resource.parent && resource.names.length > 0) throw new Refusal(409, 'The folder for it does not exist.');
  locks.requireTokens(resource.names, tokens, listed ? 'contents' : 'membership');
  await lookAgain(context, resource);
  checkConditions(exchange, resource.object && versionOf(resource.object));
  exchange.send(listed ? 204 : 201, await store(context, resource));
}
