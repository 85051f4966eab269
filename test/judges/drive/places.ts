// Where contents can be, as seen by reading the disk. Looking through the drive would refresh its caches.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { Sandbox } from '../../support/cli';
import { storagesOf, type Profile } from '../../support/phone-profiles';

export interface File {
  /** An `unsent` file waits in rclone's cache. A `kept` one is any other in wpd's data folder. */
  place: 'phone' | 'unsent' | 'local' | 'kept';
  /** As a program would name it, such as `drive/D/a.jpg` or `local/a.jpg`. A kept file has only its `diskPath`. */
  path: string;
  diskPath: string;
  contents: string;
}

export interface Snapshot {
  files: File[];
  folders: string[];
}

/** What `wpd mount` shows: all storages, the first one, or a folder in that. */
export type Scope = 'device' | 'storage' | 'folder';

const RCLONE_CACHE = /^(mounts\/[^/]+)\/(vfs|vfsMeta)\/([^/]+)\/(.*)/;

/** Files come and go while a folder is read. */
function unlessGone<Result>(read: () => Result) {
  try {
    return read();
  } catch (error) {
    if (!['ENOENT', 'ENOTDIR', 'EISDIR'].includes(error.code)) throw error;
  }
}

function walk(root: string, prefix = ''): { path: string; isFolder: boolean }[] {
  return (unlessGone(() => readdirSync(join(root, prefix), { withFileTypes: true })) ?? []).flatMap((entry) => {
    const path = posix.join(prefix, entry.name);
    return [{ path, isFolder: entry.isDirectory() }, ...(entry.isDirectory() ? walk(root, path) : [])];
  });
}

export class Places {
  readonly box = new Sandbox({});
  /** The value of `--from`. */
  readonly from: string;
  /** The folders on the drive that take files, each with its folder on disk. */
  readonly tops: Map<string, string>;
  /** The bytes of all contents that were made on purpose. */
  readonly made = new Map<string, Buffer>();

  constructor(profile: Profile, scope: Scope) {
    const storages = storagesOf(profile, this.box.phone);
    const [first] = storages;
    const inner = scope === 'folder' ? 'DCIM' : '';
    this.from = scope === 'device' ? '/' : posix.join('/', first.name, inner);
    this.tops = new Map(
      scope === 'device'
        ? storages.map(({ name, folder }) => [`drive/${name}`, folder])
        : [['drive', join(first.folder, inner)]],
    );
    for (const folder of [...this.tops.values(), this.box.local('local')]) mkdirSync(folder, { recursive: true });
  }

  /** Gives the name by which snapshots know these bytes. */
  register(data: Buffer) {
    const contents = nameOf(data);
    this.made.set(contents, data);
    return contents;
  }

  /** For a path on the drive, that in the phone's own folder. */
  diskPathOf(path: string) {
    const top = [...this.tops.keys()].find((each) => `${path}/`.startsWith(`${each}/`));
    return top ? join(this.tops.get(top), path.slice(top.length)) : this.box.local(path);
  }

  /** Writes past the drive. Every file gets contents and a time of its own. */
  write(path: string, size: number) {
    const data = Buffer.alloc(size, `file ${this.made.size}\n`);
    const [diskPath, time] = [this.diskPathOf(path), new Date(Date.UTC(2024, 0, 1, 12, this.made.size))];
    mkdirSync(dirname(diskPath), { recursive: true });
    writeFileSync(diskPath, data);
    utimesSync(diskPath, time, time);
    return this.register(data);
  }

  /** A `folder:` phone whose folder is missing counts as unplugged. Gives what plugs it in again. */
  unplug() {
    const { phone } = this.box;
    renameSync(phone, `${phone}-away`);
    return () => renameSync(`${phone}-away`, phone);
  }

  /** Reads until two readings agree, since a file on its way can escape one. */
  snapshot(): Snapshot {
    for (let last = this.#read(); ;) {
      const next = this.#read();
      if (JSON.stringify(next) === JSON.stringify(last)) return next;
      last = next;
    }
  }

  /** Files that were written to the drive and have not reached the phone. */
  unsent = () => this.#inDataFolder().filter(({ place }) => place === 'unsent');

  #read(): Snapshot {
    const found: Omit<File, 'contents'>[] = this.#inDataFolder();
    const folders: string[] = [];
    for (const [top, root] of [...this.tops, ['local', this.box.local('local')]]) {
      for (const { path, isFolder } of walk(root)) {
        const place = top === 'local' ? 'local' : 'phone';
        // The drive shows a file that stands aside under its real name.
        const shown = `${top}/${path.replace(/wpd1-old-\w{16}-/g, '')}`;
        if (isFolder) folders.push(shown);
        else if (!/(^|\/)(\.wpd-upload-|wpd1-part-)/.test(path))
          found.push({ place, path: shown, diskPath: join(root, path) });
      }
    }
    const files = found.flatMap(
      (file) => unlessGone(() => ({ ...file, contents: nameOf(readFileSync(file.diskPath)) })) ?? [],
    );
    return { files, folders };
  }

  #inDataFolder() {
    const { home } = this.box;
    return walk(home).flatMap(({ path, isFolder }): Omit<File, 'contents'>[] => {
      const diskPath = join(home, path);
      const [, cache, part, remote, inner] = RCLONE_CACHE.exec(path) ?? [];
      if (isFolder || part === 'vfsMeta' || /^(folders|times)\//.test(path)) return [];
      if (!cache) return [{ place: 'kept', path: '', diskPath }];
      // rclone soon drops a file of its cache that it has not marked as unsent.
      const note = unlessGone(() => readFileSync(join(home, cache, 'vfsMeta', remote, inner), 'utf8'));
      return note === '' || /"Dirty":\s*true/.test(note) ? [{ place: 'unsent', path: `drive/${inner}`, diskPath }] : [];
    });
  }
}

function nameOf(data: Buffer) {
  const [firstLine] = data.toString('latin1', 0, 40).split('\n');
  return `"${firstLine}" (${data.length} bytes, ${createHash('md5').update(data).digest('hex').slice(0, 8)})`;
}
