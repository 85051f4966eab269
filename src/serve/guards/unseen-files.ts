// rclone sends a file some time after a program has saved it, and asks about files that its user never sees. So a file that
// the device makes under a name which a program has found free must not count as shown.
import type { Context } from '../dav/resource';
import type { Names } from '../http/address';

/** Such a file is left out of listings: rclone would take it for an older version of the unsent one, and replace it. */
export function isBehindUnsentFile({ mount, shown, exchange }: Context, names: Names): boolean {
  return mount !== undefined && shown.get(exchange.clientId, names) === null && mount.isUnsent(names);
}

/** A mounted rclone shows its user only listings. It asks about a single file for its own ends, as before a rename. */
export function isUnseenProbe({ mount, shown, exchange }: Context, names: Names): boolean {
  return mount !== undefined && exchange.client === 'rclone' && shown.get(exchange.clientId, names) !== undefined;
}
