// Which disk a local path lies on. All paths here are real and absolute.
import { readFileSync, statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { attempt } from '../helpers/attempt';
import { isWithin } from './files';

interface Mount {
  /** The file system's number, as `8:1`. */
  disk: string;
  /** The folder of that file system which is shown: `/`, unless this is a bind mount. */
  root: string;
  point: string;
  type: string;
  source: string;
}

/** Only Linux has this table; elsewhere it is empty. See proc_pid_mountinfo(5). */
export function readMounts(): Mount[] {
  const table = process.platform === 'linux' ? attempt(() => readFileSync('/proc/self/mountinfo', 'utf8')) : undefined;
  const unescape = (field: string): string =>
    field.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));
  return (table?.split('\n') ?? []).filter(Boolean).map((line) => {
    const fields = line.split(' ').map(unescape);
    const [, , disk = '', root = '', point = ''] = fields;
    const [type = '', source = ''] = fields.slice(fields.indexOf('-') + 1);
    return { disk, root, point, type, source };
  });
}

const tables: WeakMap<object, Mount[]> = new WeakMap();

/** The table as it was when this operation first asked for it. */
export function mountsFor(operation: object): Mount[] {
  const mounts = tables.get(operation) ?? readMounts();
  tables.set(operation, mounts);
  return mounts;
}

/** A later mount hides an earlier one at the same place, or below it. */
export function mountOf(mounts: Mount[], path: string): Mount | undefined {
  const above = mounts.filter(({ point }) => isWithin(point, path));
  return above.findLast(({ point }) => point !== '/') ?? above.at(-1);
}

/** As `isWithin`, but also where a bind mount or a second mount shows the same files under another path. */
export function isWithinByAnyMount(mounts: Mount[], folder: string, path: string): boolean {
  const placeOnDisk = (at: string): string => {
    const mount = mountOf(mounts, at);
    return mount ? join(mount.disk, mount.root, relative(mount.point, at)) : at;
  };
  const tops = [folder, ...mounts.map(({ point }) => point).filter((point) => isWithin(folder, point))];
  return isWithin(folder, path) || tops.some((top) => isWithin(placeOnDisk(top), placeOnDisk(path)));
}

/** Where the disk that holds `folder` is mounted. The folder must exist. */
export function mountPointOf(folder: string): string {
  const listed = mountOf(readMounts(), folder);
  if (listed) return listed.point;
  const { dev } = statSync(folder);
  let top = folder;
  while (dirname(top) !== top && attempt(() => statSync(dirname(top)).dev) === dev) top = dirname(top);
  return top;
}
