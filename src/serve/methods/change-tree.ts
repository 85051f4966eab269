// MKCOL and DELETE.
import { isContainer, type ObjectInfo } from '../../operations/objects/description';
import { throwIfAborted, toWpdError } from '../../protocol/errors';
import { existing, forgetPath, lookAgain, slotOf, versionOf, type Context } from '../dav/resource';
import { keepIfMistaken } from '../guards/failed-renames';
import { requireAsShown } from '../guards/require-shown';
import { checkConditions } from '../http/conditions';
import { Refusal } from '../http/refusal';

export async function makeCollection({ exchange, resource, drive, locks, tokens, shown }: Context): Promise<void> {
  if (Number(exchange.header('content-length')) > 0 || exchange.header('transfer-encoding'))
    throw new Refusal(415, 'MKCOL takes no body.');
  if (resource.object) throw new Refusal(405, 'That name is taken.');
  if (resource.isClientFile) throw new Refusal(403, "A computer's own folders are kept off the device.");
  const { folder, name } = slotOf(resource);
  locks.requireTokens(resource.names, tokens, 'membership');
  const made = await drive.device.mkdirIn(folder, name);
  shown.noteOwnChange(exchange.clientId, resource.names, made);
  exchange.send(201);
}

async function removeFromDevice({ drive, exchange, resource, shown }: Context, objects: ObjectInfo[]): Promise<void> {
  const tree = drive.tree();
  let freed = 0;
  for (const object of objects) {
    if (exchange.query.has('task')) throwIfAborted(exchange.signal);
    await tree.remove(object);
    exchange.onBytes?.((freed += object.size ?? 0));
  }
  shown.noteOwnChange(exchange.clientId, resource.names, null);
}

async function removeOrPostpone(context: Context, object: ObjectInfo): Promise<void> {
  const { exchange, resource, postponed, writes, warn } = context;
  const { names } = resource;
  const objects = await requireAsShown(context, names, object);
  await keepIfMistaken(context, names, object);
  if (exchange.client === 'rclone' && object.kind === 'file' && postponed.isProbed(names)) {
    postponed.add({
      names,
      askedAt: exchange.startedAt,
      carryOut: () =>
        writes
          .run([names], () => removeFromDevice(context, objects))
          .catch((error: unknown) => warn(`DELETE failed: ${toWpdError(error).message}`)),
      keep: () => warn(`${object.path} was not deleted, since a rename that was to replace it may have failed`),
    });
  } else await removeFromDevice(context, objects);
}

export async function remove(context: Context): Promise<void> {
  const { exchange, resource, locks, tokens } = context;
  const { names, held } = resource;
  if (isContainer(existing(resource)) && (exchange.header('depth') ?? 'infinity').toLowerCase() !== 'infinity')
    throw new Refusal(400, 'A folder is deleted with all that it holds, or not at all.');
  if (!held) slotOf(resource);
  locks.requireTokens(names, tokens, 'membership');
  await lookAgain(context, resource);
  const object = existing(resource);
  checkConditions(exchange, versionOf(object));
  if (!held) await removeOrPostpone(context, object);
  forgetPath(context, names);
  exchange.send(204);
}
