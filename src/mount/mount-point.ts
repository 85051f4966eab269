import { existsSync, readdirSync, realpathSync, rmdirSync, statSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { attempt } from '../helpers/attempt';
import { locally } from '../host/file-errors';
import { makeFolders } from '../host/files';
import { WpdError } from '../protocol/errors';
import type { Wish } from './client';

interface MountPoint {
  path: string;
  /** Takes away a folder that was made for it. */
  remove(): void;
}

/** An empty folder, by default one with the device's name in the home folder. On Windows, a free drive letter. */
export function mountPointFor({ where, label }: Wish): MountPoint {
  if (process.platform === 'win32') {
    const path =
      where?.replace(/^([a-z]):?[/\\]?$/i, '$1:') ??
      [...'ZYXWVUTSRQPONM'].map((letter) => `${letter}:`).find((drive) => !existsSync(`${drive}\\`));
    if (path && !existsSync(`${path}\\`)) return { path, remove: () => undefined };
    throw new WpdError('usage', path ? `${path} is in use` : 'No drive letter is free', {
      advice: 'Name a free drive letter.',
    });
  }
  const wanted = where ?? join(homedir(), label);
  return locally(`Cannot use ${wanted}`, () => {
    const isNew = !existsSync(wanted);
    makeFolders(wanted);
    const path = realpathSync.native(wanted);
    if (readdirSync(path).length > 0)
      throw new WpdError('usage', `${path} is not empty`, { advice: 'Name an empty or a new folder.' });
    return { path, remove: () => void (isNew && attempt(() => rmdirSync(path))) };
  });
}

/** It asks the drive, which asks our own server, so it must not block. */
export async function isMounted(path: string): Promise<boolean> {
  const own = await stat(process.platform === 'win32' ? `${path}\\` : path).catch(() => undefined);
  return own !== undefined && (process.platform === 'win32' || own.dev !== statSync(dirname(path)).dev);
}
