// Compares source and destination, and decides everything before anything changes.
import type { Listing } from '../../api/objects/listing';
import { isContainer } from '../../api/objects/description';
import { DepthGuard } from '../../api/objects/walk';
import { addToGroup } from '../../helpers/group-by';
import { breathe } from '../../helpers/timing';
import { shortHash } from '../../stored/short-hash';
import { throwIfAborted, WpdError } from '../../protocol/errors';
import { distinctNames } from './distinct-names';
import type { Filter } from './filter';
import type { Job } from '../job/job';
import type { Entry, FolderStep, Route } from './route';
import { unfinishedFor } from '../local/temporary-names';

export interface Plan<Source, Target> {
  /** Parents first. */
  folders: FolderStep<Source, Target>[];
  /** What the source lacks, contents before their folder. Only for --delete. */
  extras: Target[];
  sourceHasFiles: boolean;
}

/** Where the planner stands. `prefix` is the folder's path for the filters: empty, or ending in a slash. */
interface Spot<Source, Target> {
  folder: FolderStep<Source, Target>;
  prefix: string;
  depth: number;
}

function inTheWay(
  path: string,
  what: string,
  advice: string = 'Move it away, or choose another destination.',
): WpdError {
  return new WpdError('exists', `${path} ${what}`, { advice });
}

export class Planner<Source extends Entry, Target extends Entry> {
  readonly plan: Plan<Source, Target> = { folders: [], extras: [], sourceHasFiles: false };
  readonly #job: Job;
  readonly #route: Route<Source, Target>;
  readonly #filter: Filter;
  readonly #sourceGuard: DepthGuard = new DepthGuard();
  readonly #targetGuard: DepthGuard = new DepthGuard();

  constructor(job: Job, route: Route<Source, Target>, filter: Filter) {
    this.#job = job;
    this.#route = route;
    this.#filter = filter;
  }

  addFolder(
    parent: FolderStep<Source, Target> | undefined,
    name: string,
    target: Target | undefined,
    source?: Source,
  ): FolderStep<Source, Target> {
    const path = target?.path ?? this.#route.pathIn(parent?.path ?? '', name);
    const renamed = parent?.renamed ?? false;
    const folder = {
      source,
      parent,
      name,
      path,
      renamed,
      target,
      needed: !this.#filter.selects,
      files: [],
      leftovers: [],
    };
    this.plan.folders.push(folder);
    return folder;
  }

  /** `chosenName` is the user's name for a lone source. */
  async fill(spot: Spot<Source, Target>, sources: Listing<Source>, chosenName?: string): Promise<void> {
    const { folder, prefix } = spot;
    this.#job.report('planning', folder.source?.path ?? folder.path);
    const entries = this.#accept(sources);
    const names = chosenName === undefined ? await distinctNames(entries, this.#route) : [chosenName];
    const targets = await this.#targetsByKey(folder, names);

    for (const [index, source] of entries.entries()) {
      const name = names[index] ?? source.name;
      const key = this.#route.keyOf(name);
      const rivals = targets.get(key);
      targets.delete(key);
      this.plan.sourceHasFiles ||= source.kind === 'file';
      try {
        if (!this.#filter.takes(prefix + source.name, source)) continue;
        const existing = rivals?.find((rival) => rival.name === name) ?? rivals?.[0];
        const renamed = chosenName === undefined && name !== source.name;
        const waiting = isContainer(source)
          ? this.#planFolder(spot, source, name, renamed, existing)
          : this.#planFile(folder, source, name, renamed, existing);
        if (waiting) await waiting;
      } catch (error) {
        this.#job.fail(source.path, error);
      }
      const turn = breathe();
      if (turn) await turn;
      throwIfAborted(this.#job.options.signal);
    }
    if (this.#job.options.delete)
      for (const extra of [...targets.values()].flat()) await this.#planExtra(extra, prefix, spot.depth);
  }

  #accept<Item>({ entries, problems }: Listing<Item>): Item[] {
    for (const { path, error } of problems) this.#job.fail(path, error);
    return entries;
  }

  async #targetsByKey(folder: FolderStep<Source, Target>, names: string[]): Promise<Map<string, Target[]>> {
    const byKey = new Map<string, Target[]>();
    let nameHashes: Set<string> | undefined;
    for (const target of folder.target ? this.#accept(await this.#route.listTarget(folder.target)) : []) {
      const meantFor = target.kind === 'file' ? unfinishedFor(target.name) : undefined;
      if (meantFor && (nameHashes ??= new Set(names.map(shortHash))).has(meantFor)) folder.leftovers.push(target);
      else addToGroup(byKey, this.#route.keyOf(target.name), target);
    }
    return byKey;
  }

  async #planFolder(
    spot: Spot<Source, Target>,
    source: Source,
    name: string,
    renamed: boolean,
    existing: Target | undefined,
  ): Promise<void> {
    this.#sourceGuard.enter(source, spot.depth);
    if (existing?.kind === 'link') throw inTheWay(existing.path, 'is a symbolic link, which is never followed');
    if (existing && !isContainer(existing)) throw inTheWay(existing.path, 'is a file, where the source has a folder');
    const listing = await this.#route.listSource(source);
    const folder = this.addFolder(spot.folder, name, existing, source);
    folder.renamed ||= renamed;
    await this.fill({ folder, prefix: `${spot.prefix}${source.name}/`, depth: spot.depth + 1 }, listing);
  }

  /** Gives a promise only if it has to read the files: most of a large job needs no waiting. */
  #planFile(
    folder: FolderStep<Source, Target>,
    source: Source,
    name: string,
    renamed: boolean,
    existing: Target | undefined,
  ): Promise<void> | void {
    const { summary, options, progress } = this.#job;
    const reason =
      source.kind === 'link'
        ? 'symlink'
        : source.kind !== 'file'
          ? 'not-a-file'
          : unfinishedFor(source.name) && 'unfinished';
    if (reason) return void summary.skipped.push({ path: source.path, reason });
    if (existing?.kind === 'link') throw inTheWay(existing.path, 'is a symbolic link, which is never followed');
    if (existing && existing.kind !== 'file') throw inTheWay(existing.path, 'is not a file, where the source has one');

    const decide = (same: boolean): void => {
      if (same) summary.skipped.push({ path: source.path, reason: 'same' });
      if (same && !options.move) return;
      const path = existing?.path ?? this.#route.pathIn(folder.path, name);
      if (!same && existing && !options.overwrite)
        throw inTheWay(path, 'already exists and is different', 'Use --overwrite to replace it.');
      progress.bytesTotal += same ? 0 : (source.size ?? 0);
      progress.filesTotal++;
      folder.files.push({ source, name, path, renamed: renamed || folder.renamed, existing, same });
      for (let step: typeof folder | undefined = folder; step && !step.needed; step = step.parent) step.needed = true;
    };
    const verdict = existing ? this.#route.isSame(source, existing) : false;
    return typeof verdict === 'boolean' ? decide(verdict) : verdict.then(decide);
  }

  /** Gives whether all of it goes. What the filters leave out stays, and so do the folders that hold it. */
  async #planExtra(extra: Target, prefix: string, depth: number): Promise<boolean> {
    let goes = false;
    try {
      if (!this.#filter.takes(prefix + extra.name, extra)) return false;
      goes = true;
      if (isContainer(extra)) {
        this.#targetGuard.enter(extra, depth);
        const entries = this.#accept(await this.#route.listTarget(extra));
        goes = entries.length > 0 || !this.#filter.selects;
        for (const inner of entries)
          goes = (await this.#planExtra(inner, `${prefix}${extra.name}/`, depth + 1)) && goes;
      }
    } catch (error) {
      this.#job.fail(extra.path, error);
      return false;
    }
    if (goes) this.plan.extras.push(extra);
    return goes;
  }
}
