// What `sync --delete` would delete.
import { realNameIn, unfinishedFor } from '../../../files/names/temporary-names';
import type { Entry } from '../../../files/tree';
import { isContainer } from '../../../operations/objects/description';
import { DepthGuard } from '../../../operations/objects/walk';
import type { Filter, Position } from '../choosing/filter';
import type { Sides } from '../sides';

export class Extras<Source extends Entry, Target extends Entry> {
  /** Contents before their folder. */
  readonly found: Target[] = [];
  readonly #sides: Sides<Source, Target>;
  readonly #filter: Filter;
  readonly #guard: DepthGuard = new DepthGuard();

  constructor(sides: Sides<Source, Target>, filter: Filter) {
    this.#sides = sides;
    this.#filter = filter;
  }

  /** Gives whether all of it goes. What the filters leave out stays, and so do the folders that hold it. */
  async add(target: Target, { base, names: above }: Position): Promise<boolean> {
    // An unfinished file is judged by the name that it stands in for.
    const name = unfinishedFor(target.name) ? realNameIn(target.name) : target.name;
    const position = { base, names: [...above, name ?? target.name] };
    let goes = true;
    try {
      if (this.#sides.isProtected(target) || (name === undefined && this.#filter.hasPatterns)) return false;
      if (this.#filter.spares(position, target)) return false;
      if (isContainer(target)) {
        this.#guard.enter(target, above.length);
        const entries = this.#sides.job.accept(await this.#sides.listTarget(target, []));
        goes = entries.length > 0 || !this.#filter.selects || this.#sides.job.options.deleteExcluded === true;
        for (const inner of entries) goes = (await this.add(inner, position)) && goes;
      }
      // A local file's size is read when first asked for. It is the one that must still hold when the file goes.
      void target.size;
    } catch (error) {
      this.#sides.job.fail(target.path, error);
      return false;
    }
    if (goes) this.found.push(target);
    return goes;
  }
}
