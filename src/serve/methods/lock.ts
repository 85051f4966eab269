// LOCK and UNLOCK.
import { isContainer } from '../../operations/objects/description';
import { LONGEST_LOCK_SECONDS, type Lock } from '../dav/locks';
import type { Context, Site } from '../dav/resource';
import { davChild, readXml, xmlOf } from '../dav/xml';
import { Refusal } from '../http/refusal';
import { store } from './put';

const LONGEST_OWNER = 2048;

export function activeLocksXml({ address }: Site, locks: Lock[]): string {
  const xmlOfLock = ({ token, names, isFolder, isExclusive, isDeep, owner, expires }: Lock): string =>
    `<D:activelock><D:locktype><D:write/></D:locktype><D:lockscope><D:${isExclusive ? 'exclusive' : 'shared'}/></D:lockscope>` +
    `<D:depth>${isDeep ? 'infinity' : 0}</D:depth>${owner}<D:timeout>Second-${Math.ceil((expires - Date.now()) / 1000)}</D:timeout>` +
    `<D:locktoken><D:href>${token}</D:href></D:locktoken><D:lockroot><D:href>${address.hrefOf(names, isFolder)}</D:href></D:lockroot></D:activelock>`;
  return locks.map(xmlOfLock).join('');
}

export async function lock(context: Context): Promise<void> {
  const { exchange, resource, locks, tokens } = context;
  const { names, object } = resource;
  const info = await readXml(exchange, 'lockinfo');
  const asked = Number(/^\s*Second-(\d+)/i.exec(exchange.header('timeout') ?? '')?.[1]) || Infinity;
  const expires = Date.now() + 1000 * Math.min(asked, LONGEST_LOCK_SECONDS);
  const answer = (status: number, held: Lock, headers?: Record<string, string>): void =>
    exchange.sendXml(
      status,
      `<D:prop xmlns:D="DAV:"><D:lockdiscovery>${activeLocksXml(context, [held])}</D:lockdiscovery></D:prop>`,
      headers,
    );

  if (!info) {
    const held = locks.on(names).find(({ token }) => tokens.includes(token));
    if (!held) throw new Refusal(412, 'There is no such lock to refresh.');
    return answer(200, Object.assign(held, { expires }));
  }
  const ownerElement = davChild(info, 'owner');
  const owner = ownerElement ? xmlOf(ownerElement) : '';
  const depth = exchange.header('depth')?.toLowerCase() ?? 'infinity';
  if (owner.length > LONGEST_OWNER || (depth !== '0' && depth !== 'infinity'))
    throw new Refusal(400, `A lock has a depth of 0 or infinity, and an owner of at most ${LONGEST_OWNER} characters.`);
  if (!object) locks.requireTokens(names.slice(0, -1), tokens, 'contents');
  const isExclusive = !davChild(davChild(info, 'lockscope'), 'shared');
  const held = locks.add({
    names,
    isFolder: object !== undefined && isContainer(object),
    isExclusive,
    isDeep: depth !== '0',
    owner,
    expires,
  });
  try {
    if (!object) await store(context, resource, { data: Buffer.alloc(0), modified: new Date() });
  } catch (error) {
    locks.remove(held);
    throw error;
  }
  answer(object ? 200 : 201, held, { 'Lock-Token': `<${held.token}>` });
}

export function unlock({ exchange, resource, locks }: Context): void {
  const token = exchange.header('lock-token')?.replace(/[<>\s]/g, '');
  if (!token) throw new Refusal(400, 'The Lock-Token header is missing.');
  const held = locks.on(resource.names).find((each) => each.token === token);
  if (!held) throw new Refusal(409, 'It has no such lock.', { condition: 'lock-token-matches-request-uri' });
  locks.remove(held);
  exchange.send(204);
}
