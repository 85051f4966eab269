// PROPFIND and PROPPATCH.
import { isContainer, type ObjectInfo } from '../../operations/objects/description';
import type { StorageInfo } from '../../operations/objects/storages';
import { unlessRefused } from '../../protocol/errors';
import { showContents } from '../dav/folder-contents';
import { existing, mediaTypeOf, versionOf, type Context, type Site } from '../dav/resource';
import {
  childrenOf,
  DAV,
  davChild,
  emptyXmlOf,
  escapeXml,
  isDav,
  multistatus,
  propstat,
  readXml,
  response,
  xmlOf,
  type Element,
} from '../dav/xml';
import { isUnseenProbe } from '../guards/unsent-files';
import { encodeName, type Names } from '../http/address';
import type { Exchange } from '../http/exchange';
import { Refusal } from '../http/refusal';
import { activeLocksXml } from './lock';

const MOST_PROPERTIES = 100;
const MOST_STORED_CHARACTERS: number = 64 << 10;
const SUPPORTED_LOCKS: string = ['exclusive', 'shared']
  .map(
    (scope) => `<D:lockentry><D:lockscope><D:${scope}/></D:lockscope><D:locktype><D:write/></D:locktype></D:lockentry>`,
  )
  .join('');

interface Subject {
  site: Site;
  names: Names;
  /** With its true length. */
  object: ObjectInfo;
  listed: ObjectInfo;
  /** Only for a folder, and only if they are asked for. */
  storages?: StorageInfo[];
}

function bytesIn(
  storages: StorageInfo[] | undefined,
  count: (capacity: number, free: number) => number,
): string | undefined {
  const known = storages?.filter(({ capacity, free }) => capacity !== null && free !== null) ?? [];
  return known.length > 0
    ? String(known.reduce((sum, { capacity, free }) => sum + count(capacity ?? 0, free ?? 0), 0))
    : undefined;
}

/** The contents of each of WebDAV's own properties, where the object has it. */
const LIVE: Map<string, (subject: Subject) => string | undefined> = new Map(
  Object.entries({
    resourcetype: ({ object }) => (isContainer(object) ? '<D:collection/>' : ''),
    displayname: ({ names, object }) => escapeXml(names.at(-1) ?? object.name),
    getcontentlength: ({ object }) => object.size?.toString(),
    getcontenttype: ({ object }) => (isContainer(object) ? undefined : mediaTypeOf(object)),
    // Windows and Finder stumble over a folder with no time.
    getlastmodified: ({ object }) => (object.modified ?? new Date(0)).toUTCString(),
    creationdate: ({ object }) => object.modified?.toISOString().replace(/\.\d+/, ''),
    getetag: ({ listed }) => (isContainer(listed) ? undefined : versionOf(listed).etag),
    supportedlock: ({ site }) => (site.readOnly ? '' : SUPPORTED_LOCKS),
    lockdiscovery: ({ site, names }) => activeLocksXml(site, site.locks.on(names)),
    'quota-available-bytes': ({ storages }) => bytesIn(storages, (_, free) => free),
    'quota-used-bytes': ({ storages }) => bytesIn(storages, (capacity, free) => Math.max(0, capacity - free)),
  } satisfies Record<string, (subject: Subject) => string | undefined>),
);

function liveXml(name: string, subject: Subject): string | undefined {
  const value = LIVE.get(name)?.(subject);
  return value === undefined ? undefined : `<D:${name}>${value}</D:${name}>`;
}

/** Gives what writes one object's `propstat` elements. Stored properties go by their empty element. */
function describer(body: Element | undefined): (subject: Subject) => string {
  const asked = davChild(body, 'prop');
  if (!asked) {
    const onlyNames = davChild(body, 'propname') !== undefined;
    return (subject) => {
      let xml = '';
      for (const name of LIVE.keys()) {
        const live = liveXml(name, subject) ?? '';
        xml += live && onlyNames ? `<D:${name}/>` : live;
      }
      for (const [empty, whole] of subject.site.properties.get(subject.names) ?? []) xml += onlyNames ? empty : whole;
      return propstat(xml, '200 OK');
    };
  }
  const wanted = childrenOf(asked).map((element) => ({
    live: element.namespaceURI === DAV ? (element.localName ?? '') : '',
    empty: emptyXmlOf(element),
  }));
  if (wanted.length > MOST_PROPERTIES)
    throw new Refusal(413, `At most ${MOST_PROPERTIES} properties can be asked for at once.`);
  return (subject) => {
    const stored = subject.site.properties.get(subject.names);
    let [found, missing] = ['', ''];
    for (const { live, empty } of wanted) {
      const xml = liveXml(live, subject) ?? stored?.get(empty);
      if (xml === undefined) missing += empty;
      else found += xml;
    }
    return propstat(found, '200 OK') + propstat(missing, '404 Not Found');
  };
}

/** Windows asks about each folder on the way to a URL, so the server's own `/` is one, with nothing in it. */
export function describeOutside(exchange: Exchange): Promise<void> {
  const properties = `<D:resourcetype><D:collection/></D:resourcetype><D:getlastmodified>${new Date(0).toUTCString()}</D:getlastmodified>`;
  return exchange.streamXml(207, multistatus([response('/', propstat(properties, '200 OK'))]));
}

export async function findProperties(site: Context): Promise<void> {
  const { exchange, resource, drive, address } = site;
  const body = await readXml(exchange, 'propfind');
  const { names } = resource;
  const isHidden = site.postponed.hides(names);
  if (names.length > 0 && resource.parent && !resource.isClientFile && !isHidden && !isUnseenProbe(site, names))
    site.shown.noteEntry(exchange.clientId, names, resource.object ?? null);
  const object = existing(resource);
  if (exchange.client === 'rclone' && object.kind === 'file') site.postponed.noteProbed(names);
  const depth =
    exchange
      .header('depth')
      ?.toLowerCase()
      .replace(/,noroot$/, '') ?? '1';
  if (!/^(0|1|infinity)$/.test(depth)) throw new Refusal(400, 'The depth is 0 or 1.');
  if (depth === 'infinity' && isContainer(object))
    throw new Refusal(403, 'The depth is 0 or 1.', { condition: 'propfind-finite-depth' });

  const describe = describer(body);
  const wantsSpace = childrenOf(davChild(body, 'prop')).some(({ localName }) => localName?.startsWith('quota-'));
  const href = address.hrefOf(names, isContainer(object));
  const isOnDevice = object.kind === 'file' && !resource.held;
  const own = isOnDevice ? { ...object, size: (await drive.lengths.of(object)).size } : object;
  const contents = depth === '1' && isContainer(object) ? await showContents(site, object) : [];
  const storages = wantsSpace ? await drive.storagesOf(object) : undefined;
  const storagesOf = (each: ObjectInfo): StorageInfo[] | undefined =>
    isContainer(each) ? storages?.filter(({ id }) => each.kind !== 'storage' || id === each.id) : undefined;
  function* responses(): Generator<string> {
    yield response(href, describe({ site, names, object: own, listed: object, storages: storagesOf(object) }));
    for (const [name, inner, listed = inner] of contents) {
      const subject = { site, names: [...names, name], object: inner, listed, storages: storagesOf(inner) };
      yield response(href + encodeName(name) + (isContainer(inner) ? '/' : ''), describe(subject));
    }
  }
  await exchange.streamXml(207, multistatus(responses()));
}

/** Windows, and ownCloud's clients such as rclone, set a file's time so. */
function timeIn(element: Element): Date | undefined {
  const text = element.textContent?.trim() ?? '';
  const time =
    element.localName === 'Win32LastModifiedTime'
      ? Date.parse(text)
      : isDav(element, 'lastmodified')
        ? 1000 * Number(text)
        : NaN;
  return Math.abs(time) < 2 ** 47 ? new Date(time) : undefined;
}

export async function patchProperties({
  exchange,
  resource,
  drive,
  address,
  locks,
  tokens,
  properties,
  shown,
}: Context): Promise<void> {
  const body = await readXml(exchange, 'propertyupdate');
  const [object, { names }] = [existing(resource), resource];
  if (!body) throw new Refusal(400, 'PROPPATCH needs a body.');
  locks.requireTokens(names, tokens, 'contents');
  const changes = childrenOf(body).flatMap((step) =>
    childrenOf(davChild(step, 'prop')).map((element) => ({ element, sets: isDav(step, 'set') })),
  );
  const isLive = ({ element }: (typeof changes)[number]): boolean =>
    element.namespaceURI === DAV && LIVE.has(element.localName ?? '');
  const namesOf = (some: typeof changes): string =>
    [...new Set(some.map(({ element }) => emptyXmlOf(element)))].join('');
  const answer = (propstats: string): Promise<void> =>
    exchange.streamXml(207, multistatus([response(address.hrefOf(names, isContainer(object)), propstats)]));
  if (changes.some(isLive))
    return answer(
      propstat(namesOf(changes.filter(isLive)), '403 Forbidden') +
        propstat(namesOf(changes.filter((change) => !isLive(change))), '424 Failed Dependency'),
    );

  const stored = new Map(properties.get(names));
  for (const { element, sets } of changes) {
    if (sets) stored.set(emptyXmlOf(element), xmlOf(element));
    else stored.delete(emptyXmlOf(element));
  }
  if ([...stored.values()].join('').length > MOST_STORED_CHARACTERS)
    return answer(propstat(namesOf(changes), '507 Insufficient Storage'));
  properties.set(names, stored);
  const time = changes.map(({ element, sets }) => (sets ? timeIn(element) : undefined)).findLast(Boolean);
  // Most phones keep their own time, which is no reason for a copy to fail.
  if (time && !resource.held) {
    await unlessRefused(drive.device.setProperties(object, { WPD_OBJECT_DATE_MODIFIED: time }));
    const now = await drive.listings.refresh(object.id);
    const known = shown.get(exchange.clientId, names);
    if (now && known?.size === now.size) shown.noteEntry(exchange.clientId, names, now);
  }
  await answer(propstat(namesOf(changes), '200 OK'));
}
