import type { Cancellable } from '../../protocol/driver';

export interface ChangeOptions extends Cancellable {
  /** Checks and reports as usual, and changes nothing. */
  dryRun?: boolean;
}

/** Asked once, before anything changes, with the paths that would go. Anything but true cancels. */
export type ConfirmDelete = (paths: string[]) => boolean | Promise<boolean>;
