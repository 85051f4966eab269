// A move or a copy as a file system makes it: onto a name that may be taken, and also where the device cannot move.
import { copyPlaced } from '../api/changes/copy';
import { movePlaced } from '../api/changes/move';
import { createFolder } from '../operations/changes';
import type { Device } from '../api/device';
import type { ObjectInfo } from '../operations/objects/description';
import { childIds } from '../operations/objects/listing';
import { Paths } from '../operations/objects/paths';
import { fold } from '../helpers/text';
import { hasKind, quietly, toWpdError, WpdError } from '../protocol/errors';
import { hashOnDevice } from './job/compare-contents';
import { Job } from './job/job';
import { Rescues } from '../files/device/rescues';
import { requireProvenWhole } from './keep/save-from-device';
import { asideName, uploadName } from '../files/names/temporary-names';
import { putBack } from './restore-rescued';
import { clearLeftovers, type Slot } from './store-stream';
import { renameOnDevice } from './up/swap-names';

/** `copy-empty` copies a folder without its contents. */
type Verb = 'move' | 'copy' | 'copy-empty';

/** Deletes these objects in order, but no file that has changed and no folder that still holds anything. */
export async function removeUnchanged(device: Device, objects: ObjectInfo[]): Promise<void> {
  const job = new Job(device, {});
  for (const object of objects) {
    const holdsMore = (folder: ObjectInfo): Promise<boolean> =>
      childIds(job.channel, folder.id, {}).then((ids) => ids.length > 0);
    // Android would delete the contents without being asked to.
    if (object.kind === 'folder' && (await job.ids.use(object, holdsMore)))
      throw new WpdError('not-empty', `${object.path} was kept: something new is in it`);
    await job.deleteUnchanged(object);
  }
}

async function listWhole(job: Job, folder: ObjectInfo): Promise<ObjectInfo[]> {
  const { entries, problems } = await job.list(folder);
  if (problems[0]) throw problems[0].error;
  return entries;
}

async function findIn(job: Job, folder: ObjectInfo, name: string): Promise<ObjectInfo | undefined> {
  return (await job.list(folder)).entries.find((entry) => entry.name === name);
}

/** Compares the contents. Gives the originals, contents before their folder. */
async function proveCopy(job: Job, original: ObjectInfo, copy: ObjectInfo | undefined): Promise<ObjectInfo[]> {
  if (copy?.kind !== original.kind) throw new WpdError('failed', `${original.path} was kept: its copy cannot be found`);
  if (original.kind === 'file') {
    const [first, second] = [await hashOnDevice(job, original), await hashOnDevice(job, copy)];
    // Faulty reads of the two could cancel out, so the original must also read the same twice.
    if (first.sha256 !== second.sha256 || (await hashOnDevice(job, original)).sha256 !== first.sha256)
      throw new WpdError('failed', `${original.path} was kept: its copy differs from it when read back`);
    await requireProvenWhole(job, original, second.size);
    return [original];
  }
  const copies = new Map((await listWhole(job, copy)).map((entry) => [entry.name, entry]));
  const proven: ObjectInfo[] = [];
  for (const inner of await listWhole(job, original)) {
    for (const each of await proveCopy(job, inner, copies.get(inner.name))) proven.push(each);
    // Twins must not both count on one copy.
    copies.delete(inner.name);
  }
  return [...proven, original];
}

async function discardCopy(job: Job, folder: ObjectInfo, name: string): Promise<void> {
  const copy = await findIn(job, folder, name);
  if (copy) await job.device.remove(copy, { recursive: true });
}

/** Gives the originals that a move has yet to delete. A copy that fails, or is not proven, is taken away again. */
async function intoFreeName(job: Job, verb: Verb, source: ObjectInfo, slot: Slot): Promise<ObjectInfo[]> {
  const { channel } = job;
  const { folder, name } = slot;
  const [placement, paths] = [{ source, folder, name }, new Paths(channel, {})];
  if (verb === 'copy-empty') return createFolder(channel, folder, name, {}).then(() => []);
  const canMove =
    source.parentId === folder.id || (await channel.supports('WPD_COMMAND_OBJECT_MANAGEMENT_MOVE_OBJECTS', {}));
  try {
    if (verb === 'move' && canMove) return await movePlaced(channel, paths, placement, {}).then(() => []);
  } catch (error) {
    const onlyRespells = source.parentId === folder.id && fold(source.name) === fold(name);
    if (!hasKind(error, 'unsupported') || onlyRespells) throw error;
  }
  const holder = (await job.list(folder)).entries.find((entry) => entry.name === name);
  if (holder) throw new WpdError('exists', `${holder.path} already exists`);
  try {
    await copyPlaced(channel, paths, placement, {});
    if (verb === 'copy' && !slot.existing) return [];
    const originals = await proveCopy(job, source, await findIn(job, folder, name));
    return verb === 'move' ? originals : [];
  } catch (error) {
    if (!hasKind(error, 'exists')) await quietly(discardCopy(job, folder, name));
    throw error;
  }
}

/** The old object must go first. So a trial copy shows that the new one fits, and the old files wait on this computer. */
async function replaceWithoutRenaming(
  job: Job,
  verb: Verb,
  source: ObjectInfo,
  slot: Slot,
  replaced: ObjectInfo[],
): Promise<ObjectInfo[]> {
  const trial = uploadName(slot.name);
  await intoFreeName(job, verb === 'move' ? 'copy' : verb, source, { ...slot, name: trial });
  await discardCopy(job, slot.folder, trial);
  const rescues = new Rescues(job);
  const files = replaced.filter(({ kind }) => kind === 'file');
  const saved: [ObjectInfo, string][] = [];
  try {
    for (const file of files) saved.push([file, await rescues.save(file)]);
    await removeUnchanged(job.device, replaced);
    const originals = await intoFreeName(job, verb, source, slot);
    for (const { path } of files) rescues.dropAll(path);
    return originals;
  } catch (error) {
    let kept: string | undefined;
    for (const [file, copy] of saved) {
      const outcome = await putBack(job, file.path, copy).catch(() => undefined);
      if (outcome === undefined) kept = copy;
      else rescues.dropLatest(file.path);
    }
    const { kind, message, code } = toWpdError(error);
    throw kept
      ? new WpdError(kind, message, { code, advice: `Old files are kept beside ${kept}.`, cause: error })
      : error;
  }
}

/** `replaced` is what has the name now, contents before their folder. It stands aside until the source has the name. */
export async function relocateOnto(
  device: Device,
  verb: Verb,
  source: ObjectInfo,
  slot: Slot,
  replaced: ObjectInfo[],
): Promise<void> {
  const job = new Job(device, {});
  const { existing, name } = slot;
  if (!existing) return removeUnchanged(device, await intoFreeName(job, verb, source, slot));
  await clearLeftovers(job, slot);
  const aside = await renameOnDevice(job, existing, asideName(name)).catch((error: unknown) => {
    if (!hasKind(error, 'unsupported')) throw error;
  });
  if (!aside) return removeUnchanged(device, await replaceWithoutRenaming(job, verb, source, slot, replaced));
  const originals = await intoFreeName(job, verb, source, slot).catch(async (error: unknown) => {
    await quietly(renameOnDevice(job, aside, existing.name));
    throw error;
  });
  const inner = replaced
    .slice(0, -1)
    .map((each) => ({ ...each, path: aside.path + each.path.slice(existing.path.length) }));
  await removeUnchanged(device, [...inner, aside, ...originals]);
}
