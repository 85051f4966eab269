// The phone and this computer, as the model sees them: by reading the disk, never by asking wpd.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import fc from 'fast-check';
import { scratchFolder } from '../../support/files';
import { Rig } from '../../support/phone';
import { storagesOf, type Profile } from '../../support/phone-profiles';
import { anyName, anySize, FOLDERS, LONG, type ValueOf } from './names';

/** `card` is the second storage of a phone that has two. */
export type Side = 'phone' | 'card' | 'local';

export interface Entry {
  /** `kept` is wpd's data folder, and the folder for backups. */
  side: Side | 'kept';
  /** Below its side. For an old file that stands aside, its real one. */
  path: string;
}

export interface File extends Entry {
  contents: string;
  time: number;
  role: 'final' | 'aside' | 'part';
}

export interface Snapshot {
  files: File[];
  folders: Entry[];
  /** Import's records, which the model does not follow, but which a transfer takes as files like any other. */
  records: Entry[];
}

export const edit = fc.record({
  side: fc.constantFrom<Side>('phone', 'local'),
  folder: fc.constantFrom(...FOLDERS),
  name: fc.oneof(fc.constantFrom('a.jpg', LONG), anyName),
  size: anySize,
  day: fc.integer({ min: 1, max: 3 }),
});

export const contentsOf = (data: Buffer) =>
  `${data.toString('latin1', 0, 12)} ${data.length} ${createHash('md5').update(data).digest('hex').slice(0, 8)}`;

export class World {
  readonly rig = new Rig();
  readonly backups = scratchFolder();
  readonly profile: Profile;
  /** Each side's folder, and for a storage its name on the device. */
  readonly #sides = new Map<Side, { folder: string; name?: string }>();
  #edits = 0;

  constructor(profile: Profile) {
    this.profile = profile;
    storagesOf(profile, this.rig.phone).forEach((storage, index) => this.#sides.set(index ? 'card' : 'phone', storage));
    this.#sides.set('local', { folder: this.rig.local });
    for (const { folder } of this.#sides.values()) mkdirSync(folder, { recursive: true });
  }

  has = (side: Side) => this.#sides.has(side);
  ignoresCase = (side: Entry['side']) => this.profile !== 'plain' && (side === 'phone' || side === 'card');
  onDisk = (side: Side, path = '') => join(this.#sides.get(side).folder, path);
  onDevice = (path = '', side: Side = 'phone') => posix.join('/', this.#sides.get(side).name, path);

  /** No two calls give the same bytes. */
  newData = (size: number) => Buffer.alloc(size, `edit ${++this.#edits};`);

  /** The path with each name as the side spells it: the exact name if that exists, else one in other case. */
  spelling(side: Side, path: string) {
    return path.split('/').reduce((way, name) => {
      const folder = this.onDisk(side, way);
      const names = statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(folder) : [];
      const alike = names.find((each) => each.toLowerCase() === name.toLowerCase());
      return way + (way && '/') + (names.includes(name) ? name : (alike ?? name));
    }, '');
  }

  /** Saves a file as another program would. Gives its contents, unless something else is in the way. */
  write({ side, folder, name, size, day }: ValueOf<typeof edit>) {
    const typed = posix.join(folder, name);
    const names = typed.split('/');
    const way: string[] = [];
    for (const each of names) {
      const next = posix.join(way.at(-1) ?? '', each);
      way.push(this.ignoresCase(side) ? this.spelling(side, next) : next);
      // A move may have given a file the name of a folder, or a folder that of a file.
      const found = statSync(this.onDisk(side, way.at(-1)), { throwIfNoEntry: false });
      if (found && found.isFile() !== (way.length === names.length)) return undefined;
    }
    const [path, data] = [this.onDisk(side, way.at(-1)), this.newData(size)];
    const time = new Date(Date.UTC(2024, 0, day, 12, 0, 10 * this.#edits));
    mkdirSync(dirname(path), { recursive: true });
    // As editors save, and so not through a hard link.
    rmSync(path, { force: true });
    writeFileSync(path, data);
    utimesSync(path, time, time);
    return contentsOf(data);
  }

  snapshot(): Snapshot {
    const snapshot: Snapshot = { files: [], folders: [], records: [] };
    for (const [side, { folder }] of this.#sides) read(folder, side, '', snapshot);
    for (const folder of [join(this.rig.home, 'kept'), this.backups]) read(folder, 'kept', '', snapshot);
    if (existsSync(join(this.rig.home, 'rescue'))) read(this.rig.home, 'kept', 'rescue/', snapshot);
    return snapshot;
  }

  remove() {
    const { phone, local, home } = this.rig;
    for (const folder of [phone, local, home, this.backups]) rmSync(folder, { recursive: true });
  }
}

function read(root: string, side: Entry['side'], prefix: string, into: Snapshot) {
  if (!existsSync(root)) return;
  for (const entry of readdirSync(join(root, prefix), { withFileTypes: true })) {
    const path = join(root, prefix, entry.name);
    if (entry.isDirectory()) {
      into.folders.push({ side, path: prefix + entry.name });
      read(root, side, `${prefix}${entry.name}/`, into);
      continue;
    }
    // The virtual phone clears these when their writer has ended, which a kill that is only played never does.
    if (entry.name.startsWith('.wpd-upload-')) rmSync(path);
    if (entry.name.startsWith('.wpd-import')) into.records.push({ side, path: prefix + entry.name });
    if (/^\.wpd/.test(entry.name) || (side === 'kept' && entry.name.endsWith('.part'))) continue;
    // A temporary name ends as the real one does, which only the longest is too long for.
    const [, role, ending] = /^wpd1-(part|old)-\w{16}-(.*)/.exec(entry.name) ?? [];
    const isCut = ending?.length === 56;
    const name = isCut ? [LONG, LONG.toUpperCase()].find((long) => long.endsWith(ending)) : ending;
    // What is not followed under its own name is not followed under a temporary one.
    if (name?.startsWith('.wpd')) continue;
    into.files.push({
      side,
      path: prefix + (name ?? entry.name),
      contents: contentsOf(readFileSync(path)),
      time: statSync(path).mtimeMs,
      role: role === 'old' ? 'aside' : role === 'part' ? 'part' : 'final',
    });
  }
}

/** The paths that a user or a client can see on the phone. */
export const onPhone = ({ files, folders }: Snapshot) => ({
  file: files.filter(({ side, role }) => side === 'phone' && role === 'final').map(({ path }) => path),
  folder: folders.filter(({ side, path }) => side === 'phone' && !path.includes('wpd1-')).map(({ path }) => path),
});
