// Tells a backup of a whole device, whose top folders stand for storages, from a folder of ordinary files.
import { listLocal, type LocalEntry } from '../files/local/entries';
import { isSystemLitter } from '../files/local/folder-guard';
import { attempt } from '../helpers/attempt';
import type { Sources } from './plan/sources-and-destination';

/** Nobody calls a folder of their own so. `Phone` and `Card` are storages too, but prove nothing. */
const STORAGE_NAME: RegExp = /^(internal (shared )?storage|interner (gemeinsamer )?speicher)$/i;
const ONLY_AT_TOP: RegExp = /^DCIM$/i;
const USUAL_AT_TOP: RegExp = /^(DCIM|Android|Documents|Download|MISC|Movies|Music|Pictures|Podcasts|PRIVATE)$/i;

function holds({ path }: LocalEntry, names: RegExp): boolean {
  return attempt(() => listLocal(path))?.some(({ kind, name }) => kind === 'folder' && names.test(name)) === true;
}

/** A backup has no marker, so its names and shape decide. With --delete, a wrong "no" empties the device, so weaker signs count. */
export function isWholeBackup(
  { entries, areContents }: Sources<LocalEntry>,
  fitsStorage: (folder: LocalEntry) => boolean,
  deletes: boolean,
): boolean {
  const visible = entries.filter(({ name }) => !isSystemLitter(name));
  const folders = visible.filter(({ kind }) => kind === 'folder');
  if (!areContents) return folders.some((folder) => fitsStorage(folder) && holds(folder, USUAL_AT_TOP));
  if (folders.some((folder) => fitsStorage(folder) || STORAGE_NAME.test(folder.name))) return true;
  if (folders.some(({ name }) => USUAL_AT_TOP.test(name))) return false;
  if (deletes) return folders.some((folder) => holds(folder, USUAL_AT_TOP));
  return folders.length === visible.length && folders.some((folder) => holds(folder, ONLY_AT_TOP));
}
