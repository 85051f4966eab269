import { WpdError } from '../../protocol/errors';
import type { Filters } from '../job/options';

export interface Filter {
  /** Whether only some files are wanted, so that a folder is made only if it gets one. */
  selects: boolean;
  /** `path` is relative to the source, with `/` between its names. */
  takes(path: string, entry: { kind: string; modified: Date | null }): boolean;
}

/** A glob matches the end of a path, or with a leading slash all of it, and takes in what lies below. */
async function matcher(globs: readonly string[]): Promise<((path: string) => boolean) | undefined> {
  if (globs.length === 0) return undefined;
  const patterns = globs.flatMap((glob) => {
    const clean = (process.platform === 'win32' ? glob.replaceAll('\\', '/') : glob)
      .normalize('NFC')
      .replace(/^\.\//, '/')
      .replace(/\/+$/, '');
    if (clean === '') throw new WpdError('usage', `"${glob}" is no pattern`, { advice: 'Give one such as "*.jpg".' });
    const whole = clean.startsWith('/') ? clean.slice(1) : `**/${clean}`;
    return [whole, `${whole}/**`];
  });
  const isMatch = (await import('picomatch')).default(patterns, {
    nocase: true,
    dot: true,
    nonegate: true,
    noextglob: true,
  });
  return (path) => isMatch(path.normalize('NFC').replace(/[\r\n]/g, '_'));
}

export async function createFilter({ include = [], exclude = [], newerThan }: Filters): Promise<Filter> {
  const isIncluded = await matcher(include);
  const isExcluded = await matcher(exclude);
  return {
    selects: isIncluded !== undefined || newerThan !== undefined,
    takes(path, entry) {
      if (isExcluded?.(path)) return false;
      if (entry.kind === 'folder' || entry.kind === 'storage') return true;
      // A file with no date may be new.
      return (isIncluded?.(path) ?? true) && (!newerThan || !entry.modified || entry.modified > newerThan);
    },
  };
}
