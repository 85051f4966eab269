// COPY and MOVE.
import { copy, move } from '../../files/copy';
import { isContainer } from '../../operations/objects/description';
import {
  existing,
  findResource,
  forgetPath,
  lookAgain,
  slotOf,
  versionOf,
  type Context,
  type Resource,
} from '../dav/resource';
import { requireAsShown } from '../guards/require-shown';
import { requireListedSpelling } from '../guards/spelling';
import { isWithin, keyOf, type Address, type Names } from '../http/address';
import { checkConditions } from '../http/conditions';
import type { Exchange } from '../http/exchange';
import { Refusal } from '../http/refusal';
import { store } from './put';

export function destinationOf(exchange: Exchange, address: Address): Names {
  const url = exchange.header('destination');
  if (url === undefined) throw new Refusal(400, 'The Destination header is missing.');
  const names = address.locate(url);
  if (names === undefined || names === 'outside')
    throw new Refusal(403, 'The destination lies outside what is served.');
  return names;
}

async function findDestination(context: Context, verb: 'move' | 'copy'): Promise<Resource> {
  const { exchange, resource, drive, address } = context;
  const wanted = destinationOf(exchange, address);
  let target = await findResource(context, drive, wanted);
  const onlyRespells = keyOf(target.names) === keyOf(resource.names) && wanted.at(-1) !== resource.names.at(-1);
  if (verb === 'move' && onlyRespells)
    target = { ...target, names: [...target.names.slice(0, -1), ...wanted.slice(-1)], object: undefined };
  requireListedSpelling(exchange.client, 'create', wanted, target);
  return target;
}

async function relocateOnDevice(context: Context, target: Resource, verb: 'move' | 'copy'): Promise<void> {
  const { exchange, drive, resource, shown } = context;
  // A WebDAV client may give up waiting and still count on the result. A page cancels on purpose.
  const tree = drive.tree(exchange.query.has('task') ? exchange.signal : undefined);
  const { onBytes } = exchange;
  const source = { ...existing(resource) };
  const slot = slotOf(target);
  if (slot.existing) slot.contents = (await requireAsShown(context, target.names, slot.existing)).slice(0, -1);
  await drive.writing(target.names, slot.existing, () =>
    verb === 'move'
      ? move(tree, source, tree, slot, { onBytes })
      : copy(tree, source, tree, slot, { onBytes, shallow: exchange.header('depth') === '0' }),
  );
  const isKnown = shown.get(exchange.clientId, target.names) !== undefined;
  const found = isKnown ? await drive.find(target.names).catch(() => undefined) : undefined;
  const arrived = found?.object ?? source;
  if (verb === 'move') shown.noteOwnMove(exchange.clientId, resource.names, target.names, arrived);
  else if (isKnown) shown.noteOwnChange(exchange.clientId, target.names, arrived);
}

export async function relocate(context: Context): Promise<void> {
  const { exchange, resource, locks, tokens, properties, clientFiles } = context;
  const verb = exchange.method === 'MOVE' ? 'move' : 'copy';
  await lookAgain(context, resource);
  const source = existing(resource);
  const target = await findDestination(context, verb);
  if (isWithin(resource.names, target.names) || isWithin(target.names, resource.names))
    throw new Refusal(403, 'One of the two holds the other.');
  if (!resource.held) for (const each of verb === 'move' ? [resource, target] : [target]) slotOf(each);
  if (!resource.held && source.kind !== 'file' && source.kind !== 'folder')
    throw new Refusal(403, 'A whole storage cannot be copied.');
  checkConditions(exchange, versionOf(source));
  if (target.object && exchange.header('overwrite')?.toUpperCase() === 'F')
    throw new Refusal(412, 'The destination exists.');
  for (const { names } of verb === 'move' ? [resource, target] : [target])
    locks.requireTokens(names, tokens, 'membership');

  await lookAgain(context, target);
  if (target.held) clientFiles.remove(target.names);
  if (resource.held && target.object && isContainer(target.object))
    throw new Refusal(409, 'The destination is a folder.');
  if (resource.held) await store(context, target, resource.held);
  else await relocateOnDevice(context, target, verb);
  properties.remove(target.names);
  properties.copy(resource.names, target.names);
  if (verb === 'move') forgetPath(context, resource.names);
  exchange.send(target.object ? 204 : 201);
}
