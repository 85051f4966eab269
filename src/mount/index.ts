// Attaches a server of ours as a drive, through whichever client this computer has.
import { phrase } from '../helpers/phrases';
import { pause } from '../helpers/timing';
import { findProgram } from '../host/programs';
import { hasKind, toWpdError, WpdError } from '../protocol/errors';
import type { Server } from '../serve';
import type { Attached, Client, Wish } from './client';
import { wantedFolder } from './mount-point';
import { rclone } from './rclone';
import { recoverMounts } from './recover';
import { gio, mountWebdav, netUse } from './system-clients';

const CLIENTS: Client[] = [rclone, mountWebdav, netUse, gio];
const CURES: Partial<Record<NodeJS.Platform, string>> = {
  linux: 'Install rclone and fuse3, or on a GNOME desktop gvfs-backends and gvfs-fuse.',
  darwin: "Install macFUSE, and rclone from rclone.org: Homebrew's build cannot mount.",
  win32: 'Start the WebClient service, or install rclone and WinFsp.',
};
const POLL_MS = 250;

/** `onFailure` hears of each client that fails while another is left to try. */
export async function attach(wish: Wish, onFailure: (error: WpdError) => void): Promise<Attached & { client: string }> {
  await recoverMounts(wantedFolder(wish));
  let failure: WpdError | undefined;
  for (const client of CLIENTS.filter(({ platforms }) => platforms.includes(process.platform))) {
    const program = findProgram(client.program);
    if (!program) continue;
    if (failure) onFailure(failure);
    try {
      return { ...(await client.attach(program, wish)), client: client.program };
    } catch (error) {
      if (!hasKind(error, 'local')) throw error;
      failure = toWpdError(error);
    }
  }
  const advice = `${CURES[process.platform] ?? 'Install rclone.'} ${phrase('serveInstead')}`;
  throw new WpdError('local', failure?.message ?? 'No program that attaches a drive is installed', { advice });
}

/** Waits until no write is under way and no program uses the drive. `onWaiting` is called once, if that takes time. */
export async function detach(drive: Attached, server: Server, onWaiting: () => void): Promise<void> {
  // Windows detaches rclone's drive even while a program reads from it.
  const isInUse = (): boolean => server.isWriting || (process.platform === 'win32' && server.isBusy);
  for (let tries = 0; isInUse() || !(await drive.detach()); await pause(POLL_MS)) if (++tries === 8) onWaiting();
  while (server.isWriting) await pause(POLL_MS);
}
