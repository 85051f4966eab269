// MKCOL, DELETE, COPY and MOVE.
import { isContainer } from '../../api/objects/description';
import { relocateOnto } from '../../transfer/relocate-onto';
import { existing, findResource, lookAgain, slotOf, versionOf, type Context, type Resource } from '../dav/resource';
import { isWithin, keyOf, type Address, type Names } from '../http/address';
import { checkConditions } from '../http/conditions';
import type { Exchange } from '../http/exchange';
import { Refusal } from '../http/refusal';
import { store } from './put';

function forget({ locks, properties, clientFiles }: Context, names: Names): void {
  locks.removeWithin(names);
  properties.remove(names);
  clientFiles.remove(names);
}

export async function makeCollection({ exchange, resource, drive, locks, tokens }: Context): Promise<void> {
  if (Number(exchange.header('content-length')) > 0 || exchange.header('transfer-encoding'))
    throw new Refusal(415, 'MKCOL takes no body.');
  if (resource.object) throw new Refusal(405, 'That name is taken.');
  if (resource.isClientFile) throw new Refusal(403, "A computer's own folders are kept off the device.");
  const { folder, name } = slotOf(resource);
  locks.requireTokens(resource.names, tokens, 'membership');
  drive.listings.note(await drive.device.mkdirIn(folder, name));
  exchange.send(201);
}

export async function remove(context: Context): Promise<void> {
  const { exchange, resource, drive, locks, tokens } = context;
  if (isContainer(existing(resource)) && (exchange.header('depth') ?? 'infinity').toLowerCase() !== 'infinity')
    throw new Refusal(400, 'A folder is deleted with all that it holds, or not at all.');
  if (!resource.held) slotOf(resource);
  locks.requireTokens(resource.names, tokens, 'membership');
  await lookAgain(context, resource);
  const object = existing(resource);
  checkConditions(exchange, versionOf(object));
  try {
    if (!resource.held) await drive.device.remove(object, { recursive: true });
  } catch (error) {
    drive.listings.clear();
    throw error;
  }
  drive.listings.drop(object.id);
  forget(context, resource.names);
  exchange.send(204);
}

export function destinationOf(exchange: Exchange, address: Address): Names {
  const url = exchange.header('destination');
  if (url === undefined) throw new Refusal(400, 'The Destination header is missing.');
  const names = address.locate(url);
  if (names === undefined || names === 'outside')
    throw new Refusal(403, 'The destination lies outside what is served.');
  return names;
}

async function relocateOnDevice(
  { exchange, drive, resource }: Context,
  target: Resource,
  verb: 'move' | 'copy',
): Promise<void> {
  const { device, listings } = drive;
  const source = existing(resource);
  const slot = slotOf(target);
  try {
    if (verb === 'copy' && isContainer(source) && exchange.header('depth') === '0') {
      if (slot.existing) await device.remove(slot.existing, { recursive: true });
      await device.mkdirIn(slot.folder, slot.name);
    } else await relocateOnto(device, verb, source, slot, {});
    if (slot.existing) listings.drop(slot.existing.id);
    // A copy has an id that only a listing tells, and so has a moved object on some devices.
    const moved = verb === 'move' && slot.unfinished.size === 0 ? await listings.refresh(source.id) : undefined;
    if (moved?.name === slot.name) return;
    if (verb === 'move') listings.drop(source.id);
    listings.forget(slot.folder.id);
  } catch (error) {
    listings.clear();
    throw error;
  }
}

/** COPY and MOVE. */
export async function relocate(context: Context): Promise<void> {
  const { exchange, resource, drive, locks, tokens, properties, clientFiles } = context;
  const verb = exchange.method === 'MOVE' ? 'move' : 'copy';
  const wanted = destinationOf(exchange, context.address);
  let target = await findResource(context, drive, wanted);
  await lookAgain(context, resource);
  const source = existing(resource);
  // Only the spelling changes.
  if (verb === 'move' && keyOf(target.names) === keyOf(resource.names) && wanted.at(-1) !== resource.names.at(-1))
    target = { ...target, names: [...target.names.slice(0, -1), ...wanted.slice(-1)], object: undefined };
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
  if (verb === 'move') forget(context, resource.names);
  exchange.send(target.object ? 204 : 201);
}
