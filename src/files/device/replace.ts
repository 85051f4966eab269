// Gives a name that is taken to a new file or folder, so that a whole copy of one of the two exists at every moment.
import type { ObjectInfo } from '../../operations/objects/description';
import { isFatal, quietly, withAdvice } from '../../protocol/errors';
import { asideName, uploadName } from '../names/temporary-names';
import type { Slot } from '../tree';
import { DeviceSource } from './device-source';
import { DeviceSteps } from './device-steps';
import { putBack } from './recovery/put-back';

interface Replacement extends Slot<ObjectInfo> {
  existing: ObjectInfo;
  /** Makes the new object under this name, whole. A failure leaves nothing behind. */
  create(name: string): Promise<ObjectInfo>;
  /** The new object appears at once or not at all, so it needs no temporary name. */
  isAtomic: boolean;
  /** For a new object that may fail to arrive. It runs before the old one goes, where the device cannot rename. */
  rehearse?(): Promise<void>;
}

/** The old files wait on this computer until the new object is whole. */
async function replaceWithoutRenaming(steps: DeviceSteps, replacement: Replacement): Promise<ObjectInfo> {
  const { rescues, options } = steps;
  const old = [...(replacement.contents ?? []), replacement.existing];
  await replacement.rehearse?.();
  const saved = new Map<ObjectInfo, string>();
  const deleted = new Set<ObjectInfo>();
  try {
    for (const file of old.filter(({ kind }) => kind === 'file'))
      saved.set(file, await rescues.save(file, new DeviceSource(steps, file), options.signal));
    for (const object of old) {
      // After an unplug, nobody knows whether it was deleted.
      deleted.add(object);
      await steps.remove(object).catch((error: unknown) => {
        if (!isFatal(error)) deleted.delete(object);
        throw error;
      });
    }
    return await replacement.create(replacement.name);
  } catch (error) {
    // Ctrl-C has stopped the new file, and must not stop this.
    const unstoppable = new DeviceSteps(steps.state, {});
    let advice: string | undefined;
    for (const [file, copy] of saved) {
      if (deleted.has(file) && !(await putBack(unstoppable, file.path, copy).catch(() => false)))
        advice = `The old ${file.path} is kept as ${copy}.`;
      else rescues.dropLatest(file.path);
    }
    throw advice ? withAdvice(error, advice) : error;
  }
}

/** The old object steps aside, the new one takes its name, and only then does the old one go. */
export async function replace(steps: DeviceSteps, replacement: Replacement): Promise<ObjectInfo> {
  const { existing, name, contents = [] } = replacement;
  if (!(await steps.canRename(existing))) return replaceWithoutRenaming(steps, replacement);
  const waiting = replacement.isAtomic ? undefined : await replacement.create(uploadName(name));
  let aside: ObjectInfo;
  let isUnchanged = false;
  try {
    await steps.requireUnchanged(existing, steps.options);
    isUnchanged = true;
    aside = await steps.rename(existing, asideName(name));
  } catch (error) {
    if (waiting) await quietly(steps.discard(waiting));
    if (!isUnchanged || isFatal(error)) throw error;
    return replaceWithoutRenaming(steps, replacement);
  }

  let made: ObjectInfo;
  try {
    made = waiting ? await steps.rename(waiting, name) : await replacement.create(name);
  } catch (error) {
    const isBack = await steps.rename(aside, existing.name).catch(() => undefined);
    if (isBack && waiting) await quietly(steps.discard(waiting));
    if (isBack) throw error;
    const newOne = waiting ? `, and the new one as ${waiting.path}` : '';
    throw withAdvice(error, `The old file is whole as ${aside.path}${newOne}. Repeat the command to finish.`);
  }
  // What cannot be deleted now stays under its temporary name.
  for (const inner of contents)
    await quietly(steps.remove({ ...inner, path: aside.path + inner.path.slice(existing.path.length) }));
  await quietly(aside.kind === 'file' ? steps.discard(aside) : steps.remove(aside));
  return made;
}
