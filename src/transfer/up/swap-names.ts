// The renames by which a file on the device is replaced, and the repair of a swap that was cut short.
import { renameObject } from '../../operations/changes';
import type { ObjectInfo } from '../../operations/objects/description';
import type { Listing } from '../../operations/objects/listing';
import { explain, isFatal } from '../../protocol/errors';
import { shortHash } from '../../stored/short-hash';
import type { Job } from '../job/job';
import { isAsideName, realNameIn, unfinishedFor } from '../../files/names/temporary-names';

function underName(object: ObjectInfo, name: string): ObjectInfo {
  return { ...object, name, path: object.path.slice(0, -object.name.length) + name };
}

/** It takes no signal: a swap is finished or undone after Ctrl-C too. */
export async function renameOnDevice(job: Job, object: ObjectInfo, name: string): Promise<ObjectInfo> {
  await job.ids.use(object, (fresh) => renameObject(job.channel, fresh, name, {}));
  return underName(object, name);
}

/** Puts back each old file that stands aside while nothing has its name. `wanted` helps with names that were cut. */
export async function undoCutSwaps(
  job: Job,
  listing: Listing,
  wanted: readonly string[],
  keyOf: (name: string) => string,
): Promise<Listing> {
  const entries: ObjectInfo[] = [];
  const problems = [...listing.problems];
  for (const entry of listing.entries) {
    const isAside = entry.kind === 'file' && isAsideName(entry.name);
    const name =
      isAside && (realNameIn(entry.name) ?? wanted.find((each) => shortHash(each) === unfinishedFor(entry.name)));
    try {
      if (!name || listing.entries.some((other) => keyOf(other.name) === keyOf(name))) entries.push(entry);
      // Android would rename it onto a file that could not be described.
      else if (listing.problems.length === 0)
        entries.push(job.options.dryRun ? underName(entry, name) : await renameOnDevice(job, entry, name));
    } catch (error) {
      if (isFatal(error)) throw error;
      problems.push({ path: entry.path, error: explain(error, `Cannot put ${entry.path} back as ${name}`) });
    }
  }
  return { entries, problems };
}
