// A playlist as an object that refers to its tracks by their ids.
import type { DeviceTree } from '../../files/device/device-tree';
import { WpdError } from '../../protocol/errors';
import { ABSTRACT_PLAYLIST, splitExtension } from '../../protocol/formats';
import type { Guid } from '../../protocol/names';
import type { Job } from '../job/job';
import { objectsOf, type Arrival, type Folder, type Placed } from './placements';

/** Makes it, or mends its references: a track that has been replaced has a new id. */
export async function writeAbstractPlaylist(
  job: Job,
  { collections, features }: DeviceTree,
  [folder, { source, name, existing, renamed }]: [Folder, Placed],
  format: Guid,
  arrivals: Arrival[],
): Promise<void> {
  const { path } = source;
  const { dryRun } = job.options;
  const tracks = objectsOf(arrivals);
  const isUpToDate = existing && (await collections.isUpToDate(existing, { format, tracks: tracks ?? [] }));
  if (isUpToDate && tracks && !(dryRun && arrivals.some(({ isNew }) => isNew)))
    return void job.summary.skipped.push({ path, reason: 'same' });

  const properties = {
    WPD_OBJECT_CONTENT_TYPE: ABSTRACT_PLAYLIST.contentType,
    WPD_OBJECT_NAME: splitExtension(source.name)[0],
  };
  if (!dryRun && !tracks) throw new WpdError('transient', 'The device does not list all of its tracks');
  const made =
    !dryRun && tracks && folder.target
      ? await collections.put({ folder: folder.target, name, existing }, { format, properties, tracks })
      : undefined;
  const to = existing?.path ?? features.pathIn(folder.path, name);
  const marks = { ...(made && { id: made.id }), ...(existing && { replaced: true }), ...(renamed && { renamed }) };
  job.summary.copied.push({ path, to, size: 0, ...marks });
}
