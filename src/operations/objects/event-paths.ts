// A device's events name an object by its id alone.
import type { Cancellable, DeviceEvent } from '../../protocol/driver';
import { asString } from '../../protocol/values';
import type { SharedChannel } from '../connection/shared-channel';
import { joinPath } from './description';
import { Paths } from './paths';

const MOST_REMEMBERED = 10_000;

/** Gives each event on an object its path, where that can still be found out. */
export async function* withPaths(
  channel: SharedChannel,
  events: AsyncIterable<DeviceEvent>,
  { signal }: Cancellable,
): AsyncGenerator<DeviceEvent, void> {
  const known = new Map<string, string>();
  // An unplug shows in the next event, so here it only means that there is no path.
  const ask = async (id: string | undefined): Promise<string | undefined> =>
    id ? (await new Paths(channel, { signal }).byId(id).catch(() => undefined))?.path : undefined;
  const askParent = async ({ parameters }: DeviceEvent): Promise<string | undefined> => {
    const name = asString(parameters.WPD_OBJECT_ORIGINAL_FILE_NAME);
    const folder = name && (await ask(asString(parameters.WPD_OBJECT_PARENT_ID)));
    return name && folder && joinPath(folder, name);
  };

  for await (const event of events) {
    const id = event.event.startsWith('WPD_EVENT_OBJECT_') ? asString(event.parameters.WPD_OBJECT_ID) : undefined;
    const isGone = event.event === 'WPD_EVENT_OBJECT_REMOVED';
    const path = id && ((isGone ? undefined : await ask(id)) ?? (await askParent(event)) ?? known.get(id));
    if (known.size >= MOST_REMEMBERED) known.clear();
    if (id && path) known.set(id, path);
    yield path ? { ...event, path } : event;
  }
}
