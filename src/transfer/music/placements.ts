// Where each track of the source has ended up on the device.
import type { LocalEntry } from '../../files/local/entries';
import { groupBy } from '../../helpers/group-by';
import { fold } from '../../helpers/text';
import type { ObjectInfo } from '../../operations/objects/description';
import type { Sides } from '../plan/sides';
import type { FolderStep, PlacedFile } from '../plan/steps';

export type Upload = Sides<LocalEntry, ObjectInfo>;
export type Folder = FolderStep<LocalEntry, ObjectInfo>;
export type Placed = PlacedFile<LocalEntry, ObjectInfo>;

export interface Arrival {
  source: LocalEntry;
  folder: Folder;
  /** As the device spells it. */
  name: string;
  /** Undefined in a dry run, for a track that is not there yet. */
  object: ObjectInfo | undefined;
  /** This job has sent it, or would. */
  isNew: boolean;
}

/** A replaced track has a new id, and a failed one may be there or not, so a folder that has changed is listed again. */
async function finderIn({ job, to }: Upload, folder: Folder): Promise<(file: Placed) => ObjectInfo | undefined> {
  if (job.options.dryRun || folder.files.length === 0 || !folder.target) return ({ existing }) => existing;
  const byKey = groupBy(job.accept(await to.list(folder.target)), ({ name }) => fold(name));
  const { ignoresCase } = await to.features.diskOf(folder.path);
  return ({ name }) => {
    const alike = byKey.get(fold(name));
    return alike?.find((object) => object.name === name) ?? (ignoresCase ? alike?.[0] : undefined);
  };
}

/** The tracks that the device has now, by their paths in the source. */
export async function findArrivals(upload: Upload, tracks: Map<Folder, Placed[]>): Promise<Map<string, Arrival>> {
  const sent = new Set(upload.job.summary.copied.map(({ path }) => path));
  const arrivals = new Map<string, Arrival>();
  for (const [folder, files] of tracks) {
    const find = await finderIn(upload, folder);
    for (const file of files) {
      const [{ source }, object] = [file, find(file)];
      const isNew = sent.has(source.path);
      if (object?.kind === 'file' || isNew)
        arrivals.set(source.path, { source, folder, name: object?.name ?? file.name, object, isNew });
    }
  }
  return arrivals;
}

/** Undefined if one of them is not on the device yet. */
export function objectsOf(tracks: readonly Arrival[]): ObjectInfo[] | undefined {
  const objects = tracks.flatMap(({ object }) => object ?? []);
  return objects.length === tracks.length ? objects : undefined;
}
