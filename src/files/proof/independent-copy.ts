// A file always equals itself, so a comparison proves something only of a copy that is a file of its own.
import { lstatSync, realpathSync, statSync, type BigIntStats } from 'node:fs';
import { basename, join } from 'node:path';
import { attempt } from '../../helpers/attempt';
import { locally } from '../../host/file-errors';
import { isWithin } from '../../host/files';
import { isWithinByAnyMount, mountOf, mountsFor } from '../../host/mounts';
import type { ObjectInfo } from '../../operations/objects/description';
import { WpdError } from '../../protocol/errors';
import { DeviceTree } from '../device/device-tree';
import { unfinishedFor } from '../names/temporary-names';
import type { Entry, FileTree } from '../tree';
import { isOriginalByProbe } from './folder-probe';

/** The type or source of a FUSE mount of a phone or camera, such as jmtpfs, or of `wpd mount` through rclone. */
const DEVICE_MOUNT: RegExp = /^(fuse\.)?([\w-]*mtp[\w-]*|gphotofs|ifuse|adbfs)$|^:webdav[:{]/i;
/** GNOME and KDE keep all their mounts under one, and Windows gives a WebDAV drive a network path. */
const DEVICE_PATH: RegExp =
  /\/\.?gvfs\/((mtp|gphoto2|afc):|dav:host=127\.0\.0\.1,)|\/kio-fuse-\w+\/(mtp|camera|afc)(\/|$)|^\\\\127\.0\.0\.1@\d+\\/;

export interface LocalCopy {
  path: string;
  /** The real path of the destination, library or backup that must hold it. */
  root?: string;
  /** The copies in other destinations, from which it must be independent too. */
  others?: string[];
  /** This run has written it where no file was, so it cannot be the original. */
  isNew?: boolean;
}

/** Only a virtual device says where its files lie. */
export function isInDeviceFolder(device: DeviceTree, path: string): boolean {
  const { hostFolder } = device.state;
  return hostFolder !== undefined && isWithinByAnyMount(mountsFor(device), hostFolder, path);
}

/** A mount does not say which device it shows, and a copy on it cannot be flushed. So the drive of any device counts. */
function objectionToPath(device: DeviceTree, path: string): string | undefined {
  if (isInDeviceFolder(device, path)) return "lies in the device's own folder";
  const { type = '', source = '' } = mountOf(mountsFor(device), path) ?? {};
  const isDeviceMount = type.startsWith('fuse') && [type, source].some((name) => DEVICE_MOUNT.test(name));
  return isDeviceMount || DEVICE_PATH.test(path) ? 'lies on the drive of a phone or camera' : undefined;
}

/** Refuses, before any work, a folder in which no copy could count. */
export function requireOffDevice(device: DeviceTree, folder: string): void {
  const objection = objectionToPath(device, folder);
  if (objection)
    throw new WpdError('usage', `${folder} ${objection}`, { advice: 'Choose a folder apart from it, on a disk.' });
}

/** A virtual device's storage is its folder, or a subfolder of that. */
function localPathsOf(device: DeviceTree, { path }: Entry): string[] {
  const { hostFolder } = device.state;
  return hostFolder ? [join(hostFolder, path), join(hostFolder, ...path.split('/').slice(2))] : [];
}

/** Windows names the storage of a card reader or a stick by its drive letter. */
function isOnOwnDriveLetter({ path }: Entry, copy: string): boolean {
  const letter = /^\/([a-z]:)\\?\//i.exec(path)?.[1];
  return letter !== undefined && copy.toUpperCase().startsWith(`${letter.toUpperCase()}\\`);
}

/** Some network disks give every file the inode number 0. */
function isSameFile(stats: BigIntStats, path: string): boolean {
  const other = attempt(() => statSync(path, { bigint: true }));
  return stats.ino !== 0n && other?.dev === stats.dev && other.ino === stats.ino;
}

async function objectionTo(from: FileTree, original: Entry, copy: LocalCopy): Promise<string | undefined> {
  const { path, root, others = [] } = copy;
  const stats = locally(`Cannot read ${path}`, () => lstatSync(path, { bigint: true }));
  if (!stats.isFile()) return stats.isSymbolicLink() ? 'is a symbolic link' : 'is not a file';
  const real = locally(`Cannot read ${path}`, () => realpathSync.native(path));
  if (unfinishedFor(basename(real))) return 'has the name of an unfinished file';
  if (root && !isWithin(root, real)) return `lies outside ${root}`;
  const device = from instanceof DeviceTree ? from : undefined;
  const objection = device && objectionToPath(device, real);
  if (objection) return objection;
  if (device && isOnOwnDriveLetter(original, real)) return "lies on the device's own drive";
  const twin = [...(device ? localPathsOf(device, original) : [original.path]), ...others].find((other) =>
    isSameFile(stats, other),
  );
  if (twin) return `is the same file as ${twin}`;
  const isItself = device && !copy.isNew && (await isOriginalByProbe(device, original as ObjectInfo, real));
  return isItself ? 'is the original itself' : undefined;
}

/** Asked of every copy on whose word an original is deleted or replaced. */
export async function requireIndependentCopy(from: FileTree, original: Entry, copy: LocalCopy): Promise<void> {
  const objection = await objectionTo(from, original, copy);
  if (objection)
    throw new WpdError(
      'invalid',
      `It was kept on the device: ${copy.path} ${objection}, so it is no independent copy`,
      {
        advice: 'Choose a destination apart from the device, or put a real copy in that place.',
      },
    );
}
