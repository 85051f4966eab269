// rclone renames by several requests. When one fails, it stops the renames beside it, and mixes up the two names.
import type { Keep } from '../../files/tree';
import type { ObjectInfo } from '../../operations/objects/description';
import { keepInDataFolder } from '../../transfer/keep-file';
import type { Context, Site } from '../dav/resource';
import type { Names } from '../http/address';
import type { Exchange } from '../http/exchange';
import { refusalFor } from '../http/refusal';
import { CleanUpRefusal } from './clean-ups';

/** The methods of a rename, each with the refusal that is part of one that goes well. */
const STEPS: Map<string, number | undefined> = new Map([
  ['PROPFIND', 404],
  ['DELETE', undefined],
  ['MKCOL', 405],
  ['MOVE', undefined],
  ['PROPPATCH', undefined],
]);

/** Hears of every request that fails. */
export function noteFailedRename({ postponed, mount }: Site, exchange: Exchange, names: Names, error: unknown): void {
  const { method, client, request } = exchange;
  // A client that can no longer be answered takes no further step either.
  const isOrdinary = STEPS.get(method) === refusalFor(error).status && !request.socket.destroyed;
  if (client !== 'rclone' || !STEPS.has(method) || isOrdinary) return;
  postponed.noteFailure();
  // Only the MOVE names the source. A plain `rm` does not probe, and a MKCOL is more often an upload's.
  const isForRename = method === 'DELETE' && postponed.isProbed(names) && !(error instanceof CleanUpRefusal);
  if (!method.startsWith('PROP')) mount?.onFailedRename(method === 'MOVE' ? names : isForRename ? [] : undefined);
}

async function keepMistaken({ drive, warn, keptCopies }: Context, file: ObjectInfo): Promise<string | undefined> {
  // rclone repeats a failing upload for as long as it runs.
  const kept = await keepInDataFolder(drive.tree(), file, keptCopies.get(file.path));
  keptCopies.set(file.path, kept);
  warn(`Since a rename failed, the drive may take ${file.path} for another file. What it held is kept as ${kept}`);
  return kept;
}

/** rclone may send to the old name what was saved or read under the new. Then the old file is kept. */
export function keeperFor(context: Context, names: Names): Keep<ObjectInfo> | undefined {
  const { mount } = context;
  const isDoubtful = mount?.isMeantForAnother(names) || mount?.mayBeMistaken(names);
  return isDoubtful ? (old) => keepMistaken(context, old) : undefined;
}

/** rclone may delete the old name when a program deletes the new. */
export async function keepIfMistaken(context: Context, names: Names, object: ObjectInfo): Promise<void> {
  if (object.kind === 'file' && context.mount?.mayBeMistaken(names)) await keepMistaken(context, object);
}
