// What must hold after every step.
import { caseTwins } from '../../support/phone-profiles';
import type { Step } from './steps/step';
import type { File, Snapshot, World } from './world';

/** The files whose contents are not where the step's meaning requires them to be. */
export function lostFiles(step: Step, before: File[], after: File[]) {
  return before.filter((file) => {
    const copies = after.filter(
      ({ contents, role }) => contents === file.contents && (role !== 'part' || file.role === 'part'),
    );
    // A rescue, which is named by a hash, goes when the replacement that it guards is through.
    if (file.side === 'kept') return copies.length === 0 && !/^rescue\/[\da-f]{16}-/.test(file.path);
    const isInPlace = copies.some(({ side, path }) => side === file.side && path === file.path);
    const holds = {
      stays: isInPlace,
      'stays or is kept': isInPlace || copies.some(({ side }) => side === 'kept'),
      travels: copies.length > 0,
      goes: true,
    };
    return !holds[step.fateOf?.(file, after) ?? 'stays'];
  });
}

/** A `like=` storage says that it ignores case, but its folder does not. A real one would have lost one of the twins. */
export function twinsIn(world: World, { files, folders }: Snapshot) {
  const entries = [...files.filter(({ role }) => role === 'final'), ...folders];
  return caseTwins(entries.filter(({ side }) => world.ignoresCase(side)).map(({ side, path }) => `${side}/${path}`));
}
