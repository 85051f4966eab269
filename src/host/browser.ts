import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { win32: 'explorer.exe', darwin: 'open' };
const TIME_TO_OPEN_MS = 60_000;

/** Other users can read a command line, so the browser gets a private file that leads to the URL. */
export function openInBrowser(url: string, onFailure: () => void): void {
  // A browser from Snap has a temporary folder of its own, and may read no hidden folder at the top of the home.
  const parent = process.platform === 'linux' && existsSync('/snap') ? homedir() : tmpdir();
  const folder = mkdtempSync(join(parent, 'wpd-open-'));
  const page = join(folder, 'open.html');
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  writeFileSync(
    page,
    `<!doctype html><meta http-equiv="refresh" content="0;url=${url}"><a href="${url}">Open the device</a>`,
    { mode: 0o600 },
  );
  process.once('exit', remove);
  setTimeout(remove, TIME_TO_OPEN_MS).unref();
  spawn(process.env.BROWSER || (OPENERS[process.platform] ?? 'xdg-open'), [page], { detached: true, stdio: 'ignore' })
    .on('error', onFailure)
    // Explorer exits with 1 after a success.
    .on('exit', (status) => status && process.platform !== 'win32' && onFailure())
    .unref();
}
