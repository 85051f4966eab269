import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

let base: string | undefined;

afterAll(() => base && rmSync(base, { recursive: true, force: true, maxRetries: 3 }));

/** A new, empty folder, removed when the test file ends. */
export function scratchFolder() {
  base ??= realpathSync.native(mkdtempSync(join(tmpdir(), 'wpd-test-')));
  return mkdtempSync(join(base, 'd'));
}

/** A name that ends in a slash is an empty folder. */
export function writeTree(root: string, files: Record<string, string | Uint8Array>) {
  for (const [name, data] of Object.entries(files)) {
    mkdirSync(name.endsWith('/') ? join(root, name) : dirname(join(root, name)), { recursive: true });
    if (!name.endsWith('/')) writeFileSync(join(root, name), data);
  }
  return root;
}

/** Every file below `root`, hidden ones too, by its path with slashes. */
export function readTree(root: string, prefix = ''): Record<string, string> {
  const files = readdirSync(join(root, prefix), { withFileTypes: true }).flatMap((entry) => {
    const name = prefix + entry.name;
    if (entry.isDirectory()) return Object.entries(readTree(root, `${name}/`));
    return [[name, entry.isFile() ? readFileSync(join(root, name), 'latin1') : '<not a file>']];
  });
  return Object.fromEntries(files);
}

/** The same numbers, from 0 up to 1, for the same seed. */
export function seededRandom(seed: number) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

export function noise(size: number, seed = 1) {
  const random = seededRandom(seed);
  const bytes = Buffer.alloc(size);
  for (let at = 0; at < size; at++) bytes[at] = random() * 256;
  return bytes;
}
