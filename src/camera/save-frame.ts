import { basename, dirname } from 'node:path';
import { localTrail, namedLocal, type LocalEntry } from '../files/local/entries';
import { LocalTree } from '../files/local/local-tree';
import { BytesSource } from '../files/plain-sources';
import type { Slot } from '../files/tree';
import { attempt } from '../helpers/attempt';
import { phrase } from '../helpers/phrases';
import { WpdError } from '../protocol/errors';

/** Checks the path first, so that a camera's mirror does not go up for nothing. */
export function frameSlot(path: string, overwrite: boolean): Slot<LocalEntry> {
  const { found, missing } = localTrail(path);
  const [name] = missing;
  if (name === undefined)
    throw new WpdError('local', `${path} is a folder`, { advice: 'Name a file, such as frame.jpg.' });
  if (missing.length > 1 || /[/\\]$/.test(path))
    throw new WpdError('local', `There is no folder ${missing.length > 1 ? dirname(path) : path}`, {
      advice: 'Check the path.',
    });
  const existing = attempt(() => namedLocal(path));
  if (existing && !overwrite) throw new WpdError('exists', `${path} already exists`, { advice: phrase('overwrite') });
  return { folder: found, name: existing ? basename(existing.path) : name, existing };
}

/** Gives the file's path. */
export async function saveFrame(frame: Buffer, slot: Slot<LocalEntry>): Promise<string> {
  return (await new LocalTree(slot.folder.path, {}).put(new BytesSource(frame, null), slot)).entry.path;
}
