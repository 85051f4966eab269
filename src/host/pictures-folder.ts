import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { attempt } from '../helpers/attempt';

/** Linux desktops name it in the user's language, and list it in user-dirs.dirs. */
function listedFolder(home: string): string | undefined {
  const list = join(process.env.XDG_CONFIG_HOME || join(home, '.config'), 'user-dirs.dirs');
  const listed = /^\s*XDG_PICTURES_DIR="(.+)"/m.exec(attempt(() => readFileSync(list, 'utf8')) ?? '')?.[1];
  const path = listed?.replace(/\\(.)/g, '$1').replace(/^\$HOME/, () => home);
  // The home folder itself stands for "none".
  return path && isAbsolute(path) && join(path, '.', '/') !== join(home, '/') ? path : undefined;
}

/** The user's own folder for pictures, which need not exist yet. */
export function picturesFolder(): string {
  const home = homedir();
  const inOneDrive = process.platform === 'win32' && process.env.OneDrive && join(process.env.OneDrive, 'Pictures');
  if (inOneDrive && existsSync(inOneDrive)) return inOneDrive;
  return (process.platform === 'linux' ? listedFolder(home) : undefined) ?? join(home, 'Pictures');
}
