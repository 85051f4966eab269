// A mounted rclone sends a file some time after a program has saved it. Much can happen to the file's name in between.
import { pause } from '../../helpers/timing';
import type { Context, Site } from '../dav/resource';
import { keyOf, type Names } from '../http/address';
import type { Exchange } from '../http/exchange';
import { Refusal } from '../http/refusal';

/** rclone sends a file a second after it is closed. It has given up for now if it sends nothing for this long. */
const MOST_IDLE_MS = 4000;
const POLL_MS = 50;

/**
 * Whether the device has taken this name since a program found it free and saved to it. Such a file is left out of
 * listings: rclone would take it for an older version of the unsent one, and replace it.
 */
export function isBehindUnsentFile({ mount, shown, exchange }: Context, names: Names): boolean {
  return mount !== undefined && shown.get(exchange.clientId, names) === null && mount.isUnsent(names);
}

/** rclone shows its user only listings. It asks about a single file for its own ends, as before a rename. */
export function isUnseenProbe({ mount, shown, exchange }: Context, names: Names): boolean {
  return mount !== undefined && shown.get(exchange.clientId, names) !== undefined;
}

/** rclone still sends a file that another has been renamed onto, and that would replace the newer one. So it goes first. */
export async function waitForUnsentTarget(
  { mount, writes }: Site,
  { signal }: Exchange,
  from: Names,
  to: Names,
): Promise<void> {
  // An unsent source takes the target's place in rclone's cache.
  if (!mount || mount.isUnsent(from)) return;
  for (let idleMs = 0; mount.isUnsent(to); await pause(POLL_MS, signal)) {
    idleMs = writes.isIdle ? idleMs + POLL_MS : 0;
    if (idleMs > MOST_IDLE_MS)
      throw new Refusal(409, `Nothing can take the name ${keyOf(to)} while a file saved under it is unsent.`, {
        isNews: true,
      });
  }
}
