// Compares source and destination, and decides everything before anything changes.
import { isAsideName, mayBeGhost, unfinishedFor } from '../../files/names/temporary-names';
import type { Entry } from '../../files/tree';
import { addToGroup } from '../../helpers/group-by';
import { yieldToEventLoop } from '../../helpers/timing';
import { isContainer, joinPath } from '../../operations/objects/description';
import { requireAllNamesKnown, type Listing, type Problem } from '../../operations/objects/listing';
import { DepthGuard } from '../../operations/objects/walk';
import { throwIfAborted } from '../../protocol/errors';
import { shortHash } from '../../stored/short-hash';
import type { Job } from '../job/job';
import type { Filter, Position } from './choosing/filter';
import { Extras } from './deleting/extras';
import { distinctNames } from './distinct-names';
import { decideFile, inTheWay, type Decision } from './plan-file';
import type { Sides } from './sides';
import type { FileStep, FolderStep, Plan } from './steps';

const NONE: readonly never[] = [];

/** The folder that the planner is in. At the top, each source has its own `base`. */
interface Visit<Source, Target> {
  folder: FolderStep<Source, Target>;
  base?: string;
  /** As the source spells them. */
  names: string[];
}

type Step<Source, Target> = Pick<FileStep<Source, Target>, 'source' | 'name' | 'existing' | 'renamed'>;

/** One folder of the destination. */
interface Targets<Target> {
  problems: Problem[];
  byKey: Map<string, Target[]>;
  /** Unfinished files that stand in for one of the source's names, by the hash of that name. */
  leftovers: Map<string, Target[]>;
}

export class Planner<Source extends Entry, Target extends Entry> {
  readonly plan: Plan<Source, Target>;
  readonly #job: Job;
  readonly #sides: Sides<Source, Target>;
  readonly #filter: Filter;
  readonly #extras: Extras<Source, Target>;
  readonly #guard: DepthGuard = new DepthGuard();

  constructor(sides: Sides<Source, Target>, filter: Filter) {
    this.#job = sides.job;
    this.#sides = sides;
    this.#filter = filter;
    this.#extras = new Extras(sides, filter);
    this.plan = { folders: [], extras: this.#extras.found, sourceFiles: 0 };
  }

  addFolder(
    parent: FolderStep<Source, Target> | undefined,
    name: string,
    target: Target | undefined,
    source?: Source,
  ): FolderStep<Source, Target> {
    const folder = {
      source,
      parent,
      name,
      path: target?.path ?? this.#sides.to.features.pathIn(parent?.path ?? '', name),
      renamed: parent?.renamed ?? false,
      target,
      needed: !this.#filter.selects,
      files: [],
      leftovers: [],
    };
    this.plan.folders.push(folder);
    return folder;
  }

  /** `chosenName` is the user's name for a lone source. */
  async fill(visit: Visit<Source, Target>, sources: Listing<Source>, chosenName?: string): Promise<void> {
    const { folder } = visit;
    this.#job.report('planning', folder.source?.path ?? folder.path);
    const entries = this.#job.accept(sources);
    const naming = await this.#sides.namingIn(folder.path);
    const names = chosenName === undefined ? await distinctNames(entries, naming) : [chosenName];
    const targets = await this.#listTargets(folder, names, naming.keyOf);

    for (const [index, source] of entries.entries()) {
      const name = names[index] ?? source.name;
      const key = naming.keyOf(name);
      const rivals = targets.byKey.get(key);
      targets.byKey.delete(key);
      try {
        const position = {
          base: visit.base ?? this.#sides.baseOf(source, folder.path),
          names: [...visit.names, source.standsFor ?? source.name],
        };
        if (!this.#takes(position, source)) {
          if (rivals && this.#job.options.deleteExcluded) targets.byKey.set(key, rivals);
          continue;
        }
        const existing = rivals?.find((rival) => rival.name === name) ?? rivals?.[0];
        if (!existing && targets.problems.length > 0) requireAllNamesKnown(targets, joinPath(folder.path, name));
        const step = {
          source,
          name,
          existing,
          renamed: folder.renamed || (chosenName === undefined && name !== (source.conversion ?? source).name),
        };
        const waiting = isContainer(source)
          ? this.#planFolder(folder, position, step)
          : this.#planFile(folder, targets, step);
        if (waiting) await waiting;
      } catch (error) {
        this.#job.fail(source.path, error);
      }
      const turn = yieldToEventLoop();
      if (turn) await turn;
      throwIfAborted(this.#job.options.signal);
    }
    if (this.#job.options.delete) await this.#planExtras(visit, entries, [...targets.byKey.values()].flat());
  }

  #takes(position: Position, source: Source): boolean {
    if (this.#sides.hooks?.isWrittenLast(source)) return true;
    if (!this.#filter.takesName(position, source)) return false;
    const isInTime = this.#filter.takesTime(source);
    // Where a file's age gets it deleted, a source with only such files must not empty the destination.
    const counts = isInTime || !this.#job.options.deleteExcluded;
    if (counts && source.kind === 'file' && !unfinishedFor(source.name)) this.plan.sourceFiles++;
    return isInTime;
  }

  async #listTargets(
    folder: FolderStep<Source, Target>,
    names: string[],
    keyOf: (name: string) => string,
  ): Promise<Targets<Target>> {
    const listing = folder.target ? await this.#sides.listTarget(folder.target, names) : { entries: [], problems: [] };
    const targets: Targets<Target> = { problems: listing.problems, byKey: new Map(), leftovers: new Map() };
    let nameHashes: Set<string> | undefined;
    for (const target of this.#job.accept(listing)) {
      const meantFor = target.kind === 'file' ? unfinishedFor(target.name) : undefined;
      if (meantFor && (nameHashes ??= new Set(names.map(shortHash))).has(meantFor))
        addToGroup(targets.leftovers, meantFor, target);
      else addToGroup(targets.byKey, keyOf(target.name), target);
    }
    return targets;
  }

  async #planFolder(
    parent: FolderStep<Source, Target>,
    { base, names }: Position,
    { source, name, renamed, existing }: Step<Source, Target>,
  ): Promise<void> {
    this.#guard.enter(source, names.length - 1);
    if (existing?.kind === 'link') throw inTheWay(existing.path, 'is a symbolic link, which is never followed');
    if (existing && !isContainer(existing)) throw inTheWay(existing.path, 'is a file, where the source has a folder');
    const listing = await this.#sides.listSource(source);
    const folder = Object.assign(this.addFolder(parent, name, existing, source), { renamed });
    const { sourceFiles, extras } = this.plan;
    const extrasBefore = extras.length;
    await this.fill({ folder, base, names: [...names] }, listing);
    const isBlank = [source.kind, existing?.kind].includes('storage') && this.plan.sourceFiles === sourceFiles;
    if (isBlank && extras.splice(extrasBefore).length > 0)
      this.#job.warn(`Nothing is deleted from ${folder.path}: ${source.path} holds no files`);
  }

  #planFile(
    folder: FolderStep<Source, Target>,
    targets: Targets<Target>,
    step: Step<Source, Target>,
  ): Promise<void> | void {
    const { options, progress } = this.#job;
    const { source, name, existing } = step;
    const found = (targets.leftovers.size > 0 && targets.leftovers.get(shortHash(name))) || NONE;
    const leftovers =
      found.length > 0 && mayBeGhost(existing) ? found.filter((leftover) => !isAsideName(leftover.name)) : found;
    this.#sides.hooks?.notePlace(folder, { ...step, leftovers });
    if (this.#sides.hooks?.isWrittenLast(source)) return;
    const add = (decision: Decision): void => {
      if (decision === 'skip') return;
      const same = decision === 'same';
      // Only a file that this job puts right has its leftovers cleared: any other's may be its only copy.
      if (same) folder.leftovers.push(...found);
      if (same && !options.move) return;
      progress.bytesTotal += same ? 0 : (source.size ?? 0);
      progress.filesTotal++;
      const path = existing?.path ?? this.#sides.to.features.pathIn(folder.path, name);
      // In Node 20, keys that follow a spread cost ten times the time, and 400 bytes more for each object.
      folder.files.push({ path, same, leftovers, ...step });
      for (let above: typeof folder | undefined = folder; above && !above.needed; above = above.parent)
        above.needed = true;
    };
    const decision = decideFile(this.#sides, step);
    return typeof decision === 'string' ? add(decision) : decision.then(add);
  }

  async #planExtras(
    { folder, names, ...visit }: Visit<Source, Target>,
    sources: Source[],
    extras: Target[],
  ): Promise<void> {
    if (extras.length === 0 || folder.target?.kind === 'device') return;
    const base = visit.base ?? this.#sides.baseOf(sources[0], folder.path);
    const amongStorages = sources.some(({ kind }) => kind === 'storage');
    // A file that the source has only under an unfinished name is not one that it lacks.
    const cut = new Set(sources.flatMap(({ name }) => unfinishedFor(name) ?? []));
    for (const extra of extras) {
      const keep = (reason: string): void => this.#job.warn(`${extra.path} is not deleted: ${reason}`);
      if (amongStorages && isContainer(extra)) keep('the device has no such storage now');
      else if (
        cut.has(shortHash(extra.name)) ||
        this.#sides.sourceDevice?.rescueOf([...names, extra.name].reduce(joinPath, base))
      )
        keep('its upload to the device was cut short');
      else await this.#extras.add(extra, { base, names });
    }
  }
}
