// Finds out whether a local folder is a device's folder under another path, where no table of mounts can say.
import { mkdirSync, rmdirSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { attempt } from '../../helpers/attempt';
import { fold } from '../../helpers/text';
import { locally } from '../../host/file-errors';
import { childPath } from '../../host/files';
import { mountOf, mountsFor } from '../../host/mounts';
import type { ObjectInfo } from '../../operations/objects/description';
import { Paths } from '../../operations/objects/paths';
import type { DeviceTree } from '../device/device-tree';

/** These show files that lie elsewhere, under inode numbers of their own. */
const FORWARDING_FILE_SYSTEM: RegExp = /^(fuse(\.|$)|nfs|cifs|smb|9p|virtiofs)/;

const answers: WeakMap<DeviceTree, Map<string, boolean>> = new WeakMap();
let probes = 0;

/** It makes a folder, since clients send that at once, while a new file may wait in their cache. */
async function probe(device: DeviceTree, folder: string, original: ObjectInfo): Promise<boolean> {
  const name = `wpd1-probe-${process.pid}-${Date.now()}-${++probes}`;
  locally(`Cannot check that ${folder} is not on the device`, () => mkdirSync(childPath(folder, name)));
  try {
    const parent = await new Paths(device.state.channel, { signal: device.signal }).byId(
      (await device.lookAgain(original)).parentId,
    );
    return (await device.list(parent)).entries.some((entry) => fold(entry.name) === name);
  } finally {
    attempt(() => rmdirSync(childPath(folder, name)));
  }
}

/** A probe costs a listing, so it is made once for a folder, and only where the names allow that the two are one. */
export async function isOriginalByProbe(device: DeviceTree, original: ObjectInfo, copy: string): Promise<boolean> {
  const mount = mountOf(mountsFor(device), copy);
  if ((mount && !FORWARDING_FILE_SYSTEM.test(mount.type)) || fold(basename(copy)) !== fold(original.name)) return false;
  const [folder, onDevice] = [dirname(copy), original.path.slice(0, -original.name.length - 1)];
  const isTopOfDisk = dirname(folder) === folder || statSync(folder).dev !== statSync(dirname(folder)).dev;
  if (!isTopOfDisk && !fold(onDevice).endsWith(`/${fold(basename(folder))}`)) return false;
  const known = answers.get(device) ?? new Map<string, boolean>();
  const key = `${folder}\0${onDevice}`;
  if (!known.has(key)) answers.set(device, known.set(key, await probe(device, folder, original)));
  return known.get(key) === true;
}
