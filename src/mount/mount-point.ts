import { existsSync, readdirSync, realpathSync, rmdirSync, statSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { attempt } from '../helpers/attempt';
import { locally } from '../host/file-errors';
import { isWithin, makeFolders } from '../host/files';
import { readMounts } from '../host/mounts';
import { findProgram, runProgram } from '../host/programs';
import { WpdError } from '../protocol/errors';
import type { Wish } from './client';

interface MountPoint {
  path: string;
  /** Takes away a folder that was made for it. */
  remove(): void;
}

export function wantedFolder({ where, label }: Wish): string {
  return where ?? join(homedir(), label);
}

/** The device would list its own drive, and wait for itself for ever. */
function requireOutside(deviceFolder: string | undefined, wanted: string): void {
  let nearest = resolve(wanted);
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  if (deviceFolder && isWithin(deviceFolder, realpathSync.native(nearest)))
    throw new WpdError('usage', `${wanted} lies in the device's own folder`, {
      advice: 'Name a folder apart from it.',
    });
}

/** An empty folder, by default one with the device's name in the home folder. On Windows, a free drive letter. */
export function mountPointFor(wish: Wish): MountPoint {
  if (process.platform === 'win32') {
    const path =
      wish.where?.replace(/^([a-z]):?[/\\]?$/i, '$1:') ??
      [...'ZYXWVUTSRQPONM'].map((letter) => `${letter}:`).find((drive) => !existsSync(`${drive}\\`));
    if (path && !existsSync(`${path}\\`)) return { path, remove: () => undefined };
    throw new WpdError('usage', path ? `${path} is in use` : 'No drive letter is free', {
      advice: 'Name a free drive letter.',
    });
  }
  const wanted = wantedFolder(wish);
  return locally(`Cannot use ${wanted}`, () => {
    requireOutside(wish.deviceFolder, wanted);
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

/** From the system's table, which unlike the drive itself also answers while the device is away. */
export async function mountTypeAt(path: string): Promise<string | undefined> {
  if (process.platform !== 'darwin') return readMounts().findLast(({ point }) => point === path)?.type;
  const start = ` on ${path} (`;
  const line = (await runProgram('/sbin/mount', [])).output.split('\n').findLast((each) => each.includes(start));
  return line?.slice(line.indexOf(start) + start.length).split(/[,)]/)[0];
}

/** With `force`, also while programs use the drive. */
export async function unmount(path: string, force: boolean = false): Promise<boolean> {
  const fuse = findProgram('fusermount3') ?? findProgram('fusermount');
  const flags = fuse ? [force ? '-uz' : '-u'] : force ? [process.platform === 'linux' ? '-l' : '-f'] : [];
  return (await runProgram(fuse ?? 'umount', [...flags, resolve(path)])).ok;
}
