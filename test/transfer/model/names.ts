// The names that the model uses, and ways to choose among them.
import { posix } from 'node:path';
import fc from 'fast-check';
import { inOtherCase } from '../../support/phone-profiles';

/** Elsewhere the disk itself ignores case, so the model could not tell twins apart. */
const DISK_KEEPS_CASE = process.platform === 'linux';

export const LONG = `${'long name '.repeat(24)}.jpg`;
const NAMES = [
  ...['a.jpg', 'b.jpg', 'IMG_11.jpg', 'IMG_2(1).jpg', '[ab].jpg', '{a,b}.jpg', 'a.mp3', 'Keep', 'junk', '.DS_Store'],
  ...["a+b $1|^it's!.txt", 'é 😀.mov', LONG, ...(DISK_KEEPS_CASE ? ['A.jpg', 'B.jpg', 'KEEP', 'É 😀.mov'] : [])],
];
export const FOLDERS = ['', 'D', 'Wedding (2019)', 'D/[2020]', ...(DISK_KEEPS_CASE ? ['d'] : [])];

/** Each pattern with what it means for one name, worked out apart from the product's matcher. */
export const PATTERNS: Record<string, RegExp> = {
  '*.jpg': /\.jpg$/i,
  '*(1).jpg': /\(1\)\.jpg$/i,
  '[!K]*': /^[^k]/i,
  '[ab].jpg': /^([ab]|\[ab])\.jpg$/i,
  '{a,b}.jpg': /^([ab]|\{a,b})\.jpg$/i,
  'a.jpg': /^a\.jpg$/i,
  '.DS_Store': /^\.DS_Store$/i,
  'Wedding (2019)': /^Wedding \(2019\)$/i,
  '[2020]': /^\[2020]$/,
  'a+b $1|^*': /^a\+b/i,
  '????': /^.{4}$/,
  'long*': /^long/i,
};

export type ValueOf<Arbitrary> = Arbitrary extends fc.Arbitrary<infer Value> ? Value : never;

export const sometimes = <Value>(arbitrary: fc.Arbitrary<Value>, freq = 3) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: freq }, arbitrary);
export const flag = (freq?: number) => sometimes(fc.constant(true), freq);
export const anyFolder = fc.oneof({ arbitrary: fc.constant(''), weight: 3 }, fc.constantFrom(...FOLDERS));
export const anyName = fc.constantFrom(...NAMES);
export const anyPattern = fc.constantFrom(...Object.keys(PATTERNS));
export const anySize = fc.oneof({ arbitrary: fc.constantFrom(20, 20, 21, 9000), weight: 14 }, fc.constant(1_100_000));

/** A path on the phone, chosen once it is known what the phone holds. Random names would mostly miss. */
export const aim = (...kinds: ('file' | 'folder' | 'any')[]) =>
  fc.record({
    at: fc.constantFrom(...kinds),
    index: fc.nat(40),
    folder: anyFolder,
    name: anyName,
    inOtherCase: DISK_KEEPS_CASE ? sometimes(fc.constantFrom('name', 'name', 'folder'), 2) : fc.constant(undefined),
  });
type Aim = ValueOf<ReturnType<typeof aim>>;

export function pathOf(wish: Aim, existing: Record<'file' | 'folder', string[]>) {
  const paths = wish.at === 'any' ? [] : existing[wish.at];
  const names = (paths[wish.index % paths.length] ?? posix.join(wish.folder, wish.name)).split('/');
  const changed = { name: names.length - 1, folder: 0 }[wish.inOtherCase];
  return names.map((name, index) => (index === changed ? inOtherCase(name) : name)).join('/');
}
