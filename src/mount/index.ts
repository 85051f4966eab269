// Attaches a server of ours as a drive, through whichever client this computer has.
import { pause } from '../helpers/timing';
import { findProgram } from '../host/programs';
import { hasKind, toWpdError, WpdError } from '../protocol/errors';
import type { Server } from '../serve';
import type { Attached, Client, Wish } from './client';
import { rclone } from './rclone';
import { gio, mountWebdav, netUse } from './system-clients';

const CLIENTS: Client[] = [rclone, mountWebdav, netUse, gio];
const CURES: Partial<Record<NodeJS.Platform, string>> = {
  linux: 'Install rclone and fuse3, or on a GNOME desktop gvfs-backends and gvfs-fuse.',
  darwin: 'Install rclone and macFUSE.',
  win32: 'Start the WebClient service, or install rclone and WinFsp.',
};
const POLL_MS: number = 250;

/** `onFailure` hears of each client that fails while another is left to try. */
export async function attach(wish: Wish, onFailure: (error: WpdError) => void): Promise<Attached & { client: string }> {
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
  const advice = `${CURES[process.platform] ?? 'Install rclone.'} Or run "wpd serve", and give its URL to your file manager.`;
  throw new WpdError('local', failure?.message ?? 'No program that attaches a drive is installed', { advice });
}

/** Waits until no write is under way and no program uses the drive. `onWaiting` is called once, if that takes time. */
export async function detach(drive: Attached, server: Server, onWaiting: () => void): Promise<void> {
  for (let tries = 0; server.isWriting || !(await drive.detach()); await pause(POLL_MS)) if (++tries === 8) onWaiting();
  while (server.isWriting) await pause(POLL_MS);
}
