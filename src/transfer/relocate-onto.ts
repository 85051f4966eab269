// A move or a copy as a file system makes it: onto a name that may be taken, and also where the device cannot move.
import { copyPlaced } from '../api/changes/copy';
import { movePlaced } from '../api/changes/move';
import type { Device } from '../api/device';
import type { ObjectInfo } from '../api/objects/description';
import { Paths } from '../api/objects/paths';
import type { Cancellable } from '../protocol/driver';
import { hasKind, quietly, WpdError } from '../protocol/errors';
import { Job } from './job/job';
import { requireProvenWhole } from './keep/save-from-device';
import { asideName } from './local/temporary-names';
import { clearLeftovers, storeStream, type Slot } from './store-stream';
import { renameOnDevice } from './up/swap-names';

/** Deletes each file whose copy has its proven length, and each folder that this empties. */
async function removeCopied(job: Job, original: ObjectInfo, copy: ObjectInfo | undefined): Promise<void> {
  if (copy?.kind !== original.kind) throw new WpdError('failed', `${original.path} was kept: its copy cannot be found`);
  if (original.kind === 'file') await requireProvenWhole(job, original, copy.size ?? -1);
  else {
    const copies = new Map((await job.list(copy)).entries.map((entry) => [entry.name, entry]));
    for (const inner of (await job.list(original)).entries) {
      await removeCopied(job, inner, copies.get(inner.name));
      // Twins must not both count on one copy.
      copies.delete(inner.name);
    }
  }
  await job.deleteUnchanged(original);
}

/** Gives whether it had to make a copy. */
async function intoFreeName(
  job: Job,
  verb: 'move' | 'copy',
  source: ObjectInfo,
  { folder, name }: Slot,
): Promise<boolean> {
  const { channel, options } = job;
  const [placement, paths] = [{ source, folder, name }, new Paths(channel, options)];
  const canMove =
    source.parentId === folder.id || (await channel.supports('WPD_COMMAND_OBJECT_MANAGEMENT_MOVE_OBJECTS', options));
  try {
    if (verb === 'move' && canMove) return await movePlaced(channel, paths, placement, options).then(() => false);
  } catch (error) {
    if (!hasKind(error, 'unsupported')) throw error;
  }
  await copyPlaced(channel, paths, placement, options);
  return true;
}

/** What had the name stands aside until the source has it. Only where the device cannot rename does a folder go first. */
export async function relocateOnto(
  device: Device,
  verb: 'move' | 'copy',
  source: ObjectInfo,
  slot: Slot,
  options: Cancellable,
): Promise<void> {
  const job = new Job(device, options);
  const { existing, folder, name } = slot;
  const { signal } = options;
  const removeOriginal = async (): Promise<void> =>
    verb === 'move'
      ? removeCopied(
          job,
          source,
          (await job.list(folder)).entries.find((entry) => entry.name === name),
        )
      : undefined;

  if (existing) await clearLeftovers(job, slot);
  const aside =
    existing &&
    (await renameOnDevice(job, existing, asideName(name)).catch((error: unknown) => {
      if (!hasKind(error, 'unsupported')) throw error;
    }));
  if (existing && !aside && existing.kind === 'file' && source.kind === 'file') {
    const data = {
      chunks: device.createReadStream(source, { signal }),
      size: undefined,
      modified: source.modified ?? new Date(),
    };
    await storeStream(device, slot, data, options);
    return removeOriginal();
  }
  if (existing && !aside) await device.remove(existing, { recursive: true, signal });

  const isCopy = await intoFreeName(job, verb, source, slot).catch(async (error: unknown) => {
    if (existing && aside) await quietly(renameOnDevice(job, aside, existing.name));
    throw error;
  });
  if (isCopy) await removeOriginal();
  if (aside) await device.remove(aside, { recursive: true });
}
