import { hasKind, quietly } from '../../../protocol/errors';
import type { MtpDevice } from '../model/device';
import { announce, discard, noteCreated, type Plan } from './creation';
import { blameName, requireKeptName } from './names';

/** Gives its handle. */
export async function makeFolder(device: MtpDevice, plan: Plan, signal?: AbortSignal): Promise<number> {
  const { handle } = await announce(device, plan, signal).catch((error: unknown) => {
    throw blameName(device, plan, error);
  });
  try {
    await requireKeptName(device, handle, plan);
  } catch (error) {
    // Under its changed name it may be a folder that was there already, and a deletion would take all that it holds.
    if (hasKind(error, 'invalid') && !device.catalog.peek(handle)) {
      const children = await device.catalog.handles({ ...plan.folder, handle }).catch(() => undefined);
      if (children?.length === 0) await quietly(discard(device, handle, plan));
    }
    throw error;
  }
  noteCreated(device, handle, plan);
  return handle;
}
