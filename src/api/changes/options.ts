import type { Cancellable } from '../../protocol/driver';
import { WpdError } from '../../protocol/errors';

export interface ChangeOptions extends Cancellable {
  /** Checks and reports as usual, and changes nothing. */
  dryRun?: boolean;
}

/** Asked once, before anything changes, with the paths that would go. Anything but true cancels. */
export type ConfirmDelete = (paths: string[]) => boolean | Promise<boolean>;

export async function confirmDeletion(
  paths: string[],
  { confirmDelete, dryRun }: ChangeOptions & { confirmDelete?: ConfirmDelete },
): Promise<void> {
  if (dryRun || !confirmDelete || paths.length === 0 || (await confirmDelete(paths)) === true) return;
  throw new WpdError('failed', 'The deletion was declined, and nothing was changed');
}
