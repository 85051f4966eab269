// A listing grows old: a phone saves files while we work.
import type { Cancellable, SendOptions } from '../../protocol/driver';
import { explain, WpdError } from '../../protocol/errors';
import type { SharedChannel } from '../connection/shared-channel';
import { describeObject, OBJECT_KEYS, ROOT, type ObjectInfo } from './description';

/** The object with the name, size and time that it has now. */
export async function lookAgain(
  channel: SharedChannel,
  object: ObjectInfo,
  { signal, nextObjectId }: SendOptions,
): Promise<ObjectInfo> {
  const parameters = { objectId: object.id, keys: OBJECT_KEYS };
  const { values } = await channel.send('WPD_COMMAND_OBJECT_PROPERTIES_GET', parameters, {
    signal,
    fresh: true,
    nextObjectId,
  });
  const { name, size, modified } = describeObject(object.id, ROOT, values);
  return { ...object, name, size, modified };
}

export function isSameVersion(before: ObjectInfo, now: ObjectInfo): boolean {
  return before.size === now.size && before.modified?.getTime() === now.modified?.getTime();
}

export function changedMeanwhile(): WpdError {
  return new WpdError('transient', 'It changed on the device while it was being read', {
    advice: 'Repeat the command when nothing writes to it.',
  });
}

/** Asked just before a file is deleted. */
export async function requireUnchanged(
  channel: SharedChannel,
  object: ObjectInfo,
  options: Cancellable,
): Promise<void> {
  if (object.kind !== 'file') return;
  const now = await lookAgain(channel, object, options).catch((error: unknown) => {
    throw explain(error, `Cannot delete ${object.path}`);
  });
  if (now.name === object.name && isSameVersion(object, now)) return;
  throw new WpdError('failed', `${object.path} has changed on the device since it was listed, so it was kept`, {
    advice: 'Repeat the command.',
  });
}
