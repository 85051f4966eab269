import type { DeviceTree } from '../../../files/device/device-tree';
import { isMusicName } from '../../../files/names/music-names';
import { ANY_FOLDERS, nameMatcher, pathChoices, pathMatcher } from '../../../helpers/glob';
import { hideEscapes } from '../../../helpers/glob/wildcards';
import { listOf } from '../../../helpers/group-by';
import { fold } from '../../../helpers/text';
import { isContainer } from '../../../operations/objects/description';
import { ID_PREFIX, Paths } from '../../../operations/objects/paths';
import { unlessRefused, WpdError } from '../../../protocol/errors';
import type { Job } from '../../job/job';
import type { JobOptions } from '../../job/options';
import type { ListedPaths } from './listed-paths';

/** Where an entry stands. */
export interface Position {
  /** The path on the device of the folder that `names` start from. */
  base: string;
  names: readonly string[];
}

type Test = (names: readonly string[]) => boolean;

function partsOf(path: string): string[] {
  const parts: string[] = [];
  for (const part of path.split('/')) {
    if (part === '..' && parts.length > 0) parts.pop();
    else if (part !== '' && part !== '.') parts.push(part);
  }
  return parts;
}

/** What is left of a path on the device below `base`, which it may spell with or without the storage. */
function belowBase(parts: string[], base: string, storages: string[]): string[][] {
  const baseNames = partsOf(base);
  if (baseNames.length === 0) return storages.some(nameMatcher(parts[0] ?? '')) ? [] : [['*', ...parts]];
  return [baseNames, baseNames.slice(1)]
    .filter((start) => start.length < parts.length && start.every((name, at) => fold(name) === fold(parts[at] ?? '')))
    .map((start) => parts.slice(start.length));
}

/** A glob matches the end of a path, or with a leading slash all of it, and takes in what lies below. */
class Pattern {
  readonly text: string;
  hasMatched = false;
  readonly #readings: string[];
  readonly #storages: string[];
  readonly #testsByBase: Map<string, Test[]> = new Map();

  constructor(text: string, path: string, storages: string[]) {
    this.text = text;
    this.#storages = storages;
    // A backslash may be part of a name, separate as it does for `ls`, or make the next character plain.
    this.#readings = [...new Set([path, path.replaceAll('\\', '/'), hideEscapes(path)])].flatMap(pathChoices);
    if (this.#readings.every((reading) => partsOf(reading).length === 0))
      throw new WpdError('usage', `"${text}" is no pattern`, { advice: 'Give one such as "*.jpg".' });
    this.#readings = this.#readings.filter((reading) => partsOf(reading).length > 0);
  }

  matches({ base, names }: Position): boolean {
    let tests = this.#testsByBase.get(base);
    if (!tests)
      this.#testsByBase.set(base, (tests = this.#readings.flatMap((reading) => this.#testsOf(reading, base))));
    const matches = tests.some((test) => test(names));
    this.hasMatched ||= matches;
    return matches;
  }

  #testsOf(reading: string, base: string): Test[] {
    const parts = partsOf(reading);
    const isAnchored = /^\.?\//.test(reading);
    const onDevice = isAnchored || parts.length > 1 ? belowBase(parts, base, this.#storages) : [];
    return [isAnchored ? parts : [ANY_FOLDERS, ...parts], ...onDevice].map((start) =>
      pathMatcher([...start, ANY_FOLDERS]),
    );
  }
}

/** A pattern is tried until it has matched once, so that those which match nothing are known. */
function matchAny(patterns: Pattern[], position: Position): boolean {
  let matches = false;
  for (const pattern of patterns) if (!matches || !pattern.hasMatched) matches = pattern.matches(position) || matches;
  return matches;
}

function idleAmong(patterns: Pattern[]): string[] {
  return patterns.filter(({ hasMatched }) => !hasMatched).map(({ text }) => text);
}

export class Filter {
  /** Whether only some files are wanted, so that a folder is made only if it gets one. */
  readonly selects: boolean;
  readonly hasPatterns: boolean;
  readonly #includes: Pattern[];
  readonly #excludes: Pattern[];
  readonly #newerThan: Date | undefined;
  readonly #olderThan: Date | undefined;
  readonly #options: JobOptions;
  readonly #listed: ListedPaths | undefined;

  private constructor(includes: Pattern[], excludes: Pattern[], options: JobOptions, listed?: ListedPaths) {
    const { newerThan, olderThan } = options;
    this.#options = options;
    this.#listed = listed;
    this.selects = includes.length > 0 || (newerThan ?? olderThan) !== undefined;
    this.hasPatterns = includes.length + excludes.length > 0;
    this.#includes = includes;
    this.#excludes = excludes;
    this.#newerThan = newerThan as Date | undefined;
    this.#olderThan = olderThan as Date | undefined;
  }

  /** `storages` are the names of the sources, where those are whole storages. */
  static async of(
    { options }: Job,
    { state: { channel } }: DeviceTree,
    storages: string[],
    listed?: ListedPaths,
  ): Promise<Filter> {
    const read = async (texts: string | readonly string[] = []): Promise<Pattern[]> => {
      const patterns: Pattern[] = [];
      for (const text of listOf(texts)) {
        const object = text.startsWith(ID_PREFIX)
          ? await unlessRefused(new Paths(channel, options).resolve(text))
          : undefined;
        patterns.push(new Pattern(text, object?.path ?? text, storages));
      }
      return patterns;
    };
    return new Filter(await read(options.include), await read(options.exclude), options, listed);
  }

  takesName(position: Position, entry: { kind: string }): boolean {
    if (this.#listed?.has(position.names) === false) return false;
    const isIncluded = isContainer(entry) || this.#includes.length === 0 || matchAny(this.#includes, position);
    return !matchAny(this.#excludes, position) && isIncluded;
  }

  /** Whether something that only the destination has is safe from deletion. Playlists decide only about music. */
  spares(position: Position, entry: { kind: string; modified: Date | null }): boolean {
    const { deleteExcluded, playlist } = this.#options;
    const isTaken = this.takesName(position, entry) && this.takesTime(entry);
    if (this.#listed?.isInListedFolder(position.names) === false) return true;
    if (deleteExcluded) return false;
    return !isTaken || (playlist !== undefined && !isContainer(entry) && !isMusicName(position.names.at(-1) ?? ''));
  }

  /** A file with no date may be new. */
  takesTime(entry: { kind: string; modified: Date | null }): boolean {
    // A local file's time costs a system call, so it is read only if a filter needs it.
    if (!(this.#newerThan ?? this.#olderThan) || isContainer(entry)) return true;
    const time = entry.modified?.getTime() ?? Infinity;
    return time > (this.#newerThan?.getTime() ?? -Infinity) && (!this.#olderThan || time < this.#olderThan.getTime());
  }

  idleExcludes(): string[] {
    return idleAmong(this.#excludes);
  }

  idleIncludes(): string[] {
    return idleAmong(this.#includes);
  }
}
