// rclone renames by several requests, and the server is never told that they belong together.
import type { Site } from '../dav/resource';
import type { Exchange } from '../http/exchange';
import type { Refusal } from '../http/refusal';

/** The methods of a rename, each with the refusal that is part of one that goes well. */
const STEPS: Map<string, number | undefined> = new Map([
  ['PROPFIND', 404],
  ['DELETE', undefined],
  ['MKCOL', 405],
  ['MOVE', undefined],
  ['PROPPATCH', undefined],
]);

/** Hears of every request that fails. */
export function noteFailedRename({ postponed, mount }: Site, exchange: Exchange, { status }: Refusal): void {
  const { method, client, request } = exchange;
  // A client that can no longer be answered takes no further step either.
  if (client !== 'rclone' || !STEPS.has(method) || (STEPS.get(method) === status && !request.socket.destroyed)) return;
  postponed.noteFailure();
  // The questions come before the file has moved or after it, so their failure leaves no doubt about its name.
  if (!method.startsWith('PROP')) mount?.onFailedRename();
}
