// Clears up after a `wpd mount` that was killed.
import { rmSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { attempt } from '../helpers/attempt';
import { pause } from '../helpers/timing';
import { errnoOf } from '../host/file-errors';
import { isRunning } from '../host/processes';
import { wpdHome } from '../stored/data-folder';
import { mountCaches, unsentFiles } from '../stored/stranded-files';
import { mountTypeAt, unmount } from './mount-point';

/** The tries, 50 ms apart, that a client gets to end once its drive is gone. */
const TRIES = 40;

/** Detaches the drives that no server answers for, and deletes the caches that hold nothing unsent. */
export async function recoverMounts(wanted: string): Promise<void> {
  const caches = mountCaches(wpdHome());
  const inUse = caches.flatMap(({ note }) => (note && isRunning(note.pid) ? note.path : []));
  for (const { folder, note } of caches) {
    if (!note || isRunning(note.pid)) continue;
    const isOrphan = (): boolean => note.clientPid !== undefined && isRunning(note.clientPid);
    if (!inUse.includes(note.path) && /rclone|fuse/.test((await mountTypeAt(note.path)) ?? '')) {
      if (isOrphan() || (await isDead(note.path))) await unmount(note.path, true);
      for (let tries = 0; tries < TRIES && isOrphan(); tries++) await pause(50);
    }
    if (!isOrphan() && unsentFiles(folder).length === 0) attempt(() => rmSync(folder, { recursive: true }));
  }
  if (await isDead(wanted)) await unmount(wanted, true);
}

/** Whether a drive is attached there whose program has ended. */
function isDead(path: string): Promise<boolean> {
  return stat(path).then(
    () => false,
    (error: unknown) => ['ENOTCONN', 'ENXIO'].includes(errnoOf(error) ?? ''),
  );
}
