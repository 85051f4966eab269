// The files in one folder that have the same name apart from a suffix, such as `a.jpg`, `a-2.jpg` and `a-7.jpg`.
import { lstatSync } from 'node:fs';
import { attempt } from '../../helpers/attempt';
import { ContentIndex } from '../contents/content-index';
import type { Contents } from '../contents/contents';

/** It keeps what it has learned, so that the thousandth file of a name costs no more than the second. */
export class Namesakes {
  /** The suffixes in use; 1 is no suffix. */
  readonly #numbers: Set<number> = new Set();
  readonly #unindexed: number[] = [];
  readonly #numbersByPath: Map<string, number> = new Map();
  readonly #firstOfSize: Map<number | null, number> = new Map();
  readonly #index: ContentIndex = new ContentIndex();
  #firstFree = 1;

  get firstFree(): number {
    while (this.#numbers.has(this.#firstFree)) this.#firstFree++;
    return this.#firstFree;
  }

  has(number: number): boolean {
    return this.#numbers.has(number);
  }

  add(number: number): void {
    if (!this.#numbers.has(number)) this.#unindexed.push(number);
    this.#numbers.add(number);
  }

  /** Returns the suffixes of the files that may have these contents, lowest first. A dry run gives only a size. */
  async candidates(
    wanted: Contents | number | null,
    pathOf: (number: number) => string,
    signal: AbortSignal | undefined,
  ): Promise<number[]> {
    for (const number of this.#unindexed.splice(0).sort((a, b) => a - b)) {
      const path = pathOf(number);
      const stats = attempt(() => lstatSync(path, { throwIfNoEntry: false }));
      if (!stats?.isFile()) continue;
      this.#numbersByPath.set(path, number);
      this.#index.add(path, stats.size);
      if (!this.#firstOfSize.has(stats.size)) this.#firstOfSize.set(stats.size, number);
    }
    if (typeof wanted === 'number' || wanted === null) return [this.#firstOfSize.get(wanted) ?? []].flat();
    return (await this.#index.candidates(wanted, signal)).flatMap((path) => this.#numbersByPath.get(path) ?? []);
  }
}
