// From a request to its method.
import { hasKind } from '../protocol/errors';
import { routeOf } from './app/routes';
import { isPlaceholderName } from './dav/folder-contents';
import { listHolds, parseIfHeader } from './dav/if-header';
import { findResource, versionOf, type Context, type Resource, type Site } from './dav/resource';
import type { Drive } from './device/drive';
import { noteFailedRename } from './guards/failed-renames';
import { requireListedSpelling, type Use } from './guards/spelling';
import { waitForUnsentTarget } from './guards/unsent-files';
import type { Names } from './http/address';
import type { Exchange } from './http/exchange';
import { Refusal } from './http/refusal';
import { makeCollection, remove } from './methods/change-tree';
import { get } from './methods/get';
import { lock, unlock } from './methods/lock';
import { sendPageInstead } from './methods/page';
import { describeOutside, findProperties, patchProperties } from './methods/properties';
import { put } from './methods/put';
import { destinationOf, relocate } from './methods/relocate';

type Method = [run: (context: Context) => Promise<void> | void, use: Use];

const READING: Record<string, Method> = {
  GET: [get, 'read'],
  HEAD: [get, 'read'],
  PROPFIND: [findProperties, 'describe'],
};
const WRITING: Record<string, Method> = {
  PUT: [put, 'create'],
  DELETE: [remove, 'change'],
  MKCOL: [makeCollection, 'create'],
  COPY: [relocate, 'read'],
  MOVE: [relocate, 'change'],
  PROPPATCH: [patchProperties, 'change'],
  LOCK: [lock, 'create'],
  UNLOCK: [unlock, 'read'],
};
const ATTEMPTS = 3;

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

async function runOnce(site: Site, drive: Drive, exchange: Exchange, names: Names, [run, use]: Method): Promise<void> {
  const resource = await findResource(site, drive, names);
  requireListedSpelling(exchange.client, use, names, resource);
  if (!resource.object && names.some(isPlaceholderName))
    throw new Refusal(403, 'This stands for something that the device cannot describe or read.');
  await run({ ...site, exchange, drive, resource, tokens: await checkIfHeader(site, drive, exchange, resource) });
}

/** Tries again where the device no longer has what a cached listing shows, or the file is just being replaced. */
async function runWithRetries(site: Site, exchange: Exchange, names: Names, method: Method): Promise<void> {
  const drive = await site.attachment.drive();
  // What a page has queued for one device must not reach another that was chosen since.
  if (![null, site.attachment.chooser.current?.key].includes(exchange.query.get('device')))
    throw new Refusal(409, 'Another device has been chosen.');
  const reads = exchange.method in READING;
  try {
    for (let attempt = 1; ; attempt++) {
      const changesBefore = drive.listings.changes;
      try {
        return await runOnce(site, drive, exchange, names, method);
      } catch (error) {
        if (attempt === ATTEMPTS || exchange.hasReadBody || exchange.response.headersSent) throw error;
        const isStale = hasKind(error, 'not-found', 'exists', 'invalid') || (reads && hasKind(error, 'transient'));
        const isMissing = reads && error instanceof Refusal && error.status === 404;
        const waited = reads && (isStale || isMissing) && (await drive.waitForReplacements(names));
        if (isStale) await drive.startOver();
        else if (!isMissing || (!waited && changesBefore === drive.listings.changes)) throw error;
      }
    }
  } catch (error) {
    site.attachment.notice(drive, error);
    throw error;
  }
}

async function write(site: Site, exchange: Exchange, names: Names, method: Method): Promise<void> {
  const { writes, postponed, cleanUps } = site;
  const destination = method[0] === relocate ? destinationOf(exchange, site.address) : undefined;
  const paths = destination ? [names, destination] : [names];
  if (exchange.method === 'MOVE' && destination) {
    postponed.cancel(destination);
    await waitForUnsentTarget(site, exchange, names, destination);
  }
  // Between its DELETE and its MOVE, rclone makes sure of the folder.
  if (exchange.method !== 'MKCOL' || postponed.hides(names)) await postponed.flush(paths);
  const done = writes.run(paths, async () => {
    if (exchange.method === 'DELETE' && !exchange.isConfirmed) cleanUps.refuseIfExpected(names);
    try {
      await runWithRetries(site, exchange, names, method);
      if (destination || exchange.method === 'PUT') postponed.noteWritten(destination ?? names);
    } catch (error) {
      // Only rclone cleans up after an upload that was refused for a lock or a condition.
      const isExpected = error instanceof Refusal && [412, 423].includes(error.status) && exchange.client !== 'rclone';
      if (exchange.method === 'PUT' && !isExpected) cleanUps.expect(names, 'a save to it has just failed');
      throw error;
    }
  });
  await (exchange.method === 'MKCOL' ? postponed.waitDuring(names, done) : done);
}

async function dispatch(site: Site, exchange: Exchange, names: Names | 'outside'): Promise<void> {
  const { readOnly } = site;
  const { method } = exchange;
  const route = routeOf(exchange);
  if (route && names !== 'outside')
    return 'withDevice' in route
      ? runWithRetries(site, exchange, names, [route.withDevice, 'read'])
      : route.withoutDevice(site, exchange);
  const headers = { Allow: ['OPTIONS', ...Object.keys({ ...READING, ...(!readOnly && WRITING) })].join(', ') };
  // Finder mounts a server without class 2 read-only.
  if (method === 'OPTIONS')
    return exchange.send(200, { ...headers, DAV: readOnly ? '1' : '1, 2', 'MS-Author-Via': 'DAV' });
  const [reading, writing] = [READING[method], WRITING[method]];
  if (!reading && !writing) throw new Refusal(405, 'There is no such method.', { headers });
  if (writing && (readOnly || names === 'outside')) throw new Refusal(403, 'This is served read-only.');
  if (names === 'outside') return method === 'PROPFIND' ? describeOutside(exchange) : exchange.send(200);
  if (writing) return write(site, exchange, names, writing);
  return runWithRetries(site, exchange, names, reading as Method).catch((error: unknown) =>
    sendPageInstead(exchange, error),
  );
}

export async function answer(site: Site, exchange: Exchange): Promise<void> {
  const { address, tasks } = site;
  address.requireOwnOrigin(exchange.request);
  const names = address.locate(exchange.request.url ?? '');
  if (names === undefined) throw new Refusal(404, 'There is nothing here.');
  const task = names === 'outside' ? null : exchange.query.get('task');
  if (task !== null) return tasks.run(task, exchange, () => dispatch(site, exchange, names));
  await dispatch(site, exchange, names).catch((error: unknown) => {
    if (names !== 'outside') noteFailedRename(site, exchange, names, error);
    throw error;
  });
}
