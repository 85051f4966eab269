import { isContainer, type ObjectInfo } from '../../operations/objects/description';
import type { Context } from '../dav/resource';
import type { Names } from '../http/address';
import { Refusal } from '../http/refusal';
import { isSameFile } from './shown';

/**
 * Before `object` is deleted or replaced: it must be as the client was shown it, and so must all that a folder holds
 * now. Gives these objects, contents before their folder.
 */
export async function requireAsShown(context: Context, names: Names, object: ObjectInfo): Promise<ObjectInfo[]> {
  const { exchange, drive, shown } = context;
  const refuse = (reason: string): Refusal => new Refusal(412, `${object.path} was kept: ${reason}.`, { isNews: true });
  const known = shown.get(exchange.clientId, names);
  if (known === undefined && exchange.isConfirmed) throw refuse('it is not among what was agreed to');
  if (known === null) throw refuse('it is new since its folder was listed');
  if (known && !isSameFile(known, object)) throw refuse('it has changed since it was listed');
  if (!isContainer(object)) return [object];

  drive.listings.forget(object.id);
  const { byName, unfinished, problems } = await drive.contentsOf(object);
  if (problems.length > 0) throw refuse('it holds something that the device cannot describe');
  const objects = [...unfinished.values()];
  for (const [name, inner] of [...byName])
    for (const each of await requireAsShown(context, [...names, name], inner)) objects.push(each);
  return [...objects, object];
}

/**
 * As `requireAsShown`, for an upload. rclone repeats one that failed, and has listed the folder again by then, although
 * its user saved to a name that was free. So that refusal lasts as long as the device's file does.
 */
export async function requireReplaceable(context: Context, names: Names, file: ObjectInfo): Promise<void> {
  const { exchange, shown, contested } = context;
  if (exchange.client === 'rclone') {
    if (shown.get(exchange.clientId, names) === null) contested.set(names, true);
    if (contested.get(names))
      throw new Refusal(412, `${file.path} was kept: the device made it first. Rename your file.`, { isNews: true });
  }
  await requireAsShown(context, names, file);
}
