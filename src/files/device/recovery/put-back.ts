// Repairs what an interrupted replacement has left: on the device under a temporary name, or on this computer.
import { fold } from '../../../helpers/text';
import type { ObjectInfo } from '../../../operations/objects/description';
import type { Listing } from '../../../operations/objects/listing';
import { Paths } from '../../../operations/objects/paths';
import { explain, isFatal, unlessRefused } from '../../../protocol/errors';
import { shortHash } from '../../../stored/short-hash';
import { LocalSource } from '../../local/local-source';
import { isAsideName, realNameIn, unfinishedFor } from '../../names/temporary-names';
import { underName, type DeviceSteps } from '../device-steps';
import { sendNewFile } from '../new-file';

/** Sends a rescued file back, and makes the folders on the way. False if another file has its name. */
export async function putBack(steps: DeviceSteps, devicePath: string, copy: string): Promise<boolean> {
  const { found, missing } = await new Paths(steps.channel, {}).destination(devicePath);
  const name = missing.pop();
  if (name === undefined) return false;
  let folder = found;
  for (const each of missing) folder = await steps.makeFolder(folder, each);
  await sendNewFile(steps, { source: new LocalSource(copy), folder }, name);
  steps.state.listings.clear();
  return true;
}

/** Gives a sentence on each. Where another file has the name, the copy stays: that file may be a broken upload. */
export async function putBackRescued(steps: DeviceSteps): Promise<string[]> {
  const news: string[] = [];
  for (const [devicePath, copy] of steps.rescues.abandoned()) {
    const isBack = await unlessRefused(putBack(steps, devicePath, copy));
    if (isBack) steps.rescues.dropOldest(devicePath);
    news.push(
      `A save to ${devicePath} was cut short, and the old file ${isBack ? 'was put back' : `is kept as ${copy}`}`,
    );
  }
  return news;
}

interface Repair {
  /** The names that the caller has for this folder. A temporary name may hold only the end of one. */
  wanted: readonly string[];
  ignoresCase: boolean;
  dryRun: boolean | undefined;
}

/** Gives each old file that stands aside its name again, if nothing else has that name. */
export async function undoCutSwaps(steps: DeviceSteps, listing: Listing, repair: Repair): Promise<Listing> {
  const keyOf = repair.ignoresCase ? fold : String;
  const entries: ObjectInfo[] = [];
  const problems = [...listing.problems];
  for (const entry of listing.entries) {
    const isAside = entry.kind === 'file' && isAsideName(entry.name);
    const name =
      isAside &&
      (realNameIn(entry.name) ?? repair.wanted.find((each) => shortHash(each) === unfinishedFor(entry.name)));
    try {
      if (!name || listing.entries.some((other) => keyOf(other.name) === keyOf(name))) entries.push(entry);
      // Android would rename it onto a file that could not be described.
      else if (listing.problems.length === 0)
        entries.push(repair.dryRun ? underName(entry, name) : await steps.rename(entry, name));
    } catch (error) {
      if (isFatal(error)) throw error;
      problems.push({ path: entry.path, error: explain(error, `Cannot put ${entry.path} back as ${name}`) });
    }
  }
  return { entries, problems };
}
