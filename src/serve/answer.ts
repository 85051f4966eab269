// From a request to its method.
import { hasKind } from '../protocol/errors';
import { listHolds, parseIfHeader } from './dav/if-header';
import { findResource, versionOf, type Context, type Resource, type Site } from './dav/resource';
import type { Attachment } from './device/attachment';
import type { Drive } from './device/drive';
import type { Names } from './http/address';
import type { Exchange } from './http/exchange';
import { Refusal } from './http/refusal';
import { destinationOf, makeCollection, relocate, remove } from './methods/change-tree';
import { get } from './methods/get';
import { lock, unlock } from './methods/lock';
import { describeOutside, findProperties, patchProperties } from './methods/properties';
import { put } from './methods/put';
import type { WriteOrder } from './write-order';

type Method = (context: Context) => Promise<void> | void;

const READING: Record<string, Method> = { GET: get, HEAD: get, PROPFIND: findProperties };
const WRITING: Record<string, Method> = {
  PUT: put,
  DELETE: remove,
  MKCOL: makeCollection,
  COPY: relocate,
  MOVE: relocate,
  PROPPATCH: patchProperties,
  LOCK: lock,
  UNLOCK: unlock,
};

/** Gives the lock tokens that the request brings. */
async function checkIfHeader(site: Site, drive: Drive, exchange: Exchange, own: Resource): Promise<string[]> {
  const header = exchange.header('if');
  if (header === undefined) return [];
  const lists = parseIfHeader(header);
  for (const list of lists) {
    const names = list.url === undefined ? own.names : site.address.locate(list.url);
    const resource = typeof names === 'object' ? await findResource(site, drive, names) : undefined;
    const held = resource ? site.locks.on(resource.names).map(({ token }) => token) : [];
    if (listHolds(list, held, resource?.object && versionOf(resource.object).etag))
      return lists.flatMap(({ conditions }) =>
        conditions.flatMap(({ token, isNegated }) => (token && !isNegated ? token : [])),
      );
  }
  throw new Refusal(412, 'No list of the If header holds.');
}

async function run(
  site: Site,
  attachment: Attachment,
  exchange: Exchange,
  names: Names,
  method: Method,
): Promise<void> {
  const drive = await attachment.drive();
  const once = async (): Promise<void> => {
    const resource = await findResource(site, drive, names, exchange.method in READING);
    await method({ ...site, exchange, drive, resource, tokens: await checkIfHeader(site, drive, exchange, resource) });
  };
  try {
    await once().catch((error: unknown) => {
      // The device belies a listing, so it has changed without a word, or has given everything new ids.
      if (!hasKind(error, 'not-found', 'exists', 'invalid') || exchange.hasReadBody || exchange.response.headersSent)
        throw error;
      drive.listings.clear();
      return once();
    });
  } catch (error) {
    attachment.notice(drive, error);
    throw error;
  }
}

export async function answer(
  site: Site,
  attachment: Attachment,
  writes: WriteOrder,
  exchange: Exchange,
): Promise<void> {
  const { address, readOnly } = site;
  const { method } = exchange;
  address.requireOwnOrigin(exchange.request);
  const names = address.locate(exchange.request.url ?? '');
  const headers = { Allow: ['OPTIONS', ...Object.keys({ ...READING, ...(!readOnly && WRITING) })].join(', ') };
  if (names === undefined) throw new Refusal(404, 'There is nothing here.');
  // Finder mounts a server without class 2 read-only.
  if (method === 'OPTIONS')
    return exchange.send(200, { ...headers, DAV: readOnly ? '1' : '1, 2', 'MS-Author-Via': 'DAV' });
  const [reading, writing] = [READING[method], WRITING[method]];
  if (!reading && !writing) throw new Refusal(405, 'There is no such method.', { headers });
  if (writing && (readOnly || names === 'outside')) throw new Refusal(403, 'This is served read-only.');
  if (names === 'outside') return method === 'PROPFIND' ? describeOutside(exchange) : exchange.send(200);
  if (!writing) return run(site, attachment, exchange, names, reading as Method);
  const paths = writing === relocate ? [names, destinationOf(exchange, address)] : [names];
  await writes.run(paths, () => run(site, attachment, exchange, names, writing));
}
