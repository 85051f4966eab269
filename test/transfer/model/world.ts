// The two sides, as the model sees them: by reading the disk, never by asking wpd.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { shortHash } from '../../../src/stored/short-hash';
import { scratchFolder } from '../../support/files';
import { Rig } from '../../support/phone';

const LONG = `${'long name '.repeat(24)}.jpg`;
export const NAMES = [
  ...['a.jpg', 'b.jpg', 'IMG_11.jpg', 'IMG_2(1).jpg', '[ab].jpg', '{a,b}.jpg', 'Keep', 'junk', '.DS_Store'],
  ...["a+b $1|^it's!.txt", 'é 😀.mov', LONG, ...(process.platform === 'linux' ? ['A.jpg'] : [])],
];
export const FOLDERS = ['', 'D', 'Wedding (2019)', 'D/[2020]'];

/** Each pattern with what it means for one name, worked out apart from the product's matcher. */
export const PATTERNS: Record<string, RegExp> = {
  '*.jpg': /\.jpg$/,
  '*(1).jpg': /\(1\)\.jpg$/,
  '[!K]*': /^[^k]/i,
  '[ab].jpg': /^([ab]|\[ab])\.jpg$/i,
  '{a,b}.jpg': /^([ab]|\{a,b})\.jpg$/i,
  'a.jpg': /^a\.jpg$/i,
  '.DS_Store': /^\.DS_Store$/,
  'Wedding (2019)': /^Wedding \(2019\)$/,
  '[2020]': /^\[2020]$/,
  'a+b $1|^*': /^a\+b/,
  '????': /^.{4}$/,
  'long*': /^long/,
};

export type Side = 'phone' | 'local';

export interface File {
  side: Side | 'kept';
  /** Below its side. For an old file that stands aside, its real one. */
  path: string;
  contents: string;
  time: number;
  role: 'final' | 'aside' | 'part';
}

export const edit = fc.record({
  side: fc.constantFrom<Side>('phone', 'local'),
  folder: fc.constantFrom(...FOLDERS),
  name: fc.oneof(fc.constantFrom('a.jpg', LONG), fc.constantFrom(...NAMES)),
  size: fc.oneof({ arbitrary: fc.constantFrom(20, 20, 21, 9000), weight: 14 }, fc.constant(1_100_000)),
  day: fc.integer({ min: 1, max: 3 }),
});
type Edit = typeof edit extends fc.Arbitrary<infer Value> ? Value : never;

const BY_HASH = new Map(NAMES.map((name) => [shortHash(name), name]));

export class World {
  readonly rig = new Rig();
  readonly backups = scratchFolder();
  #edits = 0;

  /** Every edit has contents of its own. */
  write({ side, folder, name, size, day }: Edit) {
    const path = join(this.rig[side], folder, name);
    const time = new Date(Date.UTC(2024, 0, day, 12, 0, 10 * ++this.#edits));
    // A move may have given a file the name of one of its folders.
    const way = folder.split('/').map((_, depth, names) => join(this.rig[side], ...names.slice(0, depth + 1)));
    const stat = (at: string) => statSync(at, { throwIfNoEntry: false });
    if (way.some((at) => stat(at)?.isFile()) || stat(path)?.isDirectory()) return;
    mkdirSync(dirname(path), { recursive: true });
    // As editors save, and so not through a hard link.
    rmSync(path, { force: true });
    writeFileSync(path, Buffer.alloc(size, `edit ${this.#edits};`));
    utimesSync(path, time, time);
  }

  files(): File[] {
    const { phone, local, home } = this.rig;
    const roots = [phone, local, join(home, 'kept'), join(home, 'rescue'), this.backups];
    return roots.flatMap((root, index) => this.#read(root, (['phone', 'local'] as const)[index] ?? 'kept', ''));
  }

  remove() {
    const { phone, local, home } = this.rig;
    for (const folder of [phone, local, home, this.backups]) rmSync(folder, { recursive: true });
  }

  #read(root: string, side: File['side'], prefix: string): File[] {
    if (!existsSync(root)) return [];
    return readdirSync(join(root, prefix), { withFileTypes: true }).flatMap((entry) => {
      const path = join(root, prefix, entry.name);
      if (entry.isDirectory()) return this.#read(root, side, `${prefix}${entry.name}/`);
      // The virtual phone clears these when their writer has ended, which a kill that is only played never does.
      if (entry.name.startsWith('.wpd-upload-')) rmSync(path);
      if (/^\.wpd/.test(entry.name) || (side === 'kept' && entry.name.endsWith('.part'))) return [];
      const [, role, hash] = /^wpd1-(part|old)-(\w{16})/.exec(entry.name) ?? [];
      const data = readFileSync(path);
      return {
        side,
        path: prefix + (BY_HASH.get(hash) ?? entry.name),
        contents: `${data.toString('latin1', 0, 12)} ${data.length} ${data.toString('latin1', data.length - 12)}`,
        time: statSync(path).mtimeMs,
        role: role === 'old' ? 'aside' : role === 'part' ? 'part' : 'final',
      };
    });
  }
}
