// A playlist as an M3U file, with relative paths to the names that its tracks have on the device.
import { LocalEntry } from '../../files/local/entries';
import { BytesSource } from '../../files/plain-sources';
import { commonHash } from '../../files/reading';
import type { ObjectInfo } from '../../operations/objects/description';
import { isExactSize } from '../../operations/streams/lengths';
import type { FileStep } from '../plan/steps';
import type { Arrival, Folder, Placed, Upload } from './placements';

/** A file that exists only in memory. Its path is that of the playlist which it is made from. */
export class MadeEntry extends LocalEntry {
  readonly data: BytesSource;

  constructor({ name, path, modified }: LocalEntry, bytes: Buffer) {
    super(name, path, 'file', { size: bytes.length, modified });
    this.data = new BytesSource(bytes, modified);
  }
}

function pathFrom(top: Folder, { folder, name }: Arrival): string {
  const names = [name];
  for (let at: Folder | undefined = folder; at && at !== top; at = at.parent) names.unshift(at.target?.name ?? at.name);
  // A player would take the line for a comment, or drop its first blank.
  return names.join('/').replace(/^[#\s]/, './$&');
}

/** In UTF-8 with no byte-order mark, which Android would take for part of an entry. */
export function m3uOf(top: Folder, items: { arrival: Arrival; info: string | undefined }[]): Buffer {
  const lines = items.flatMap(({ arrival, info }) => [...(info ? [`#EXTINF:${info}`] : []), pathFrom(top, arrival)]);
  return Buffer.from(['#EXTM3U', ...lines, ''].join('\r\n'));
}

/** The step that copies it, unless the device's is the same or must be left alone. Its time says nothing of its paths. */
export async function stepFor(
  { job, to, backups }: Upload,
  folder: Folder,
  placed: Placed,
  bytes: Buffer,
): Promise<FileStep<LocalEntry, ObjectInfo> | undefined> {
  const { existing, name, leftovers } = placed;
  const { signal, dryRun, update } = job.options;
  const source = new MadeEntry(placed.source, bytes);
  const step = { ...placed, source, same: false, path: existing?.path ?? to.features.pathIn(folder.path, name) };
  if (!existing) return step;
  const mayBeSame = !isExactSize(existing.size) || existing.size === bytes.length;
  const isSame = mayBeSame && (await commonHash(source.data, to.read(existing), signal)) !== undefined;
  const isNewer = update && !(existing.modified && source.modified >= existing.modified);
  if (!isSame && !isNewer) return step;
  job.summary.skipped.push({ path: source.path, reason: isSame ? 'same' : 'newer' });
  if (isSame && !dryRun) await to.features.clearLeftovers(leftovers, (old) => backups.keep(to, old, 'replaced'));
  return undefined;
}
