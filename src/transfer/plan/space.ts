// Whether a plan fits into the destination.
import type { Entry, Features } from '../../files/tree';
import { addToGroup } from '../../helpers/group-by';
import { formatSize } from '../../helpers/text';
import { WpdError } from '../../protocol/errors';
import type { FolderStep, Plan } from './steps';

/** At its peak: an old file goes only when the new one is whole. */
function spaceNeeded(folders: FolderStep<Entry, Entry>[]): number {
  let used = 0;
  let peak = 0;
  for (const folder of folders) {
    for (const leftover of folder.leftovers) used -= leftover.size ?? 0;
    for (const { source, existing, leftovers } of folder.files.filter(({ same }) => !same)) {
      for (const leftover of leftovers) used -= leftover.size ?? 0;
      peak = Math.max(peak, (used += source.size ?? 0));
      used -= existing?.size ?? 0;
    }
  }
  return peak;
}

/** `free` is null where it is unknown. */
export function requireSpace(needed: number, free: number | null, remarks: string[] = []): void {
  if (free === null || needed <= 0 || needed <= free) return;
  const figures = `${formatSize(needed)} is needed, and ${formatSize(free)} is free`;
  throw new WpdError('full', `There is not enough free space: ${figures}, so ${formatSize(needed - free)} is missing`, {
    advice: [...remarks, 'Free some space and repeat the command.'].join(' '),
  });
}

export async function requireSpaceFor(plan: Plan, features: Pick<Features<Entry>, 'diskOf'>): Promise<void> {
  const byDisk = new Map<unknown, FolderStep<Entry, Entry>[]>();
  for (const folder of plan.folders) addToGroup(byDisk, (await features.diskOf(folder.path)).id, folder);
  const toDelete = plan.extras.reduce((sum, { kind, size }) => sum + (kind === 'file' ? (size ?? 0) : 0), 0);
  for (const folders of byDisk.values()) {
    const converts = folders.some(({ files }) => files.some(({ source }) => source.conversion));
    requireSpace(spaceNeeded(folders), (await features.diskOf(folders[0]?.path ?? '')).free, [
      ...(converts ? ['The sizes of converted files are estimates.'] : []),
      ...(toDelete > 0
        ? [`Deletions come last, so the ${formatSize(toDelete)} that they would free does not count.`]
        : []),
    ]);
  }
}
