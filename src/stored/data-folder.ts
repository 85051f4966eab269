import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

function dataFolder(): string {
  if (process.platform === 'win32') return process.env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support');
  return process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share');
}

/** Where wpd keeps what it stores. */
export function wpdHome(chosen?: string): string {
  return resolve(chosen || process.env.WPD_HOME || join(dataFolder(), 'wpd'));
}
