// Finds the files that may have given contents, without comparing each file with every other.
import { hasKind } from '../../protocol/errors';
import { contentsOfFile, type Contents, type Extent } from './contents';

/** Comparing this many files costs less than taking their checksums first. */
const FEW = 2;

/** Files that agree so far. They are sorted by a checksum only when that is needed, and each only once. */
class Group {
  readonly paths: string[] = [];
  readonly #byChecksum: Map<string, Group> = new Map();
  #sorted = 0;

  async subgroup(checksum: string, checksumOf: (path: string) => Promise<string>): Promise<Group | undefined> {
    for (const path of this.paths.slice(this.#sorted)) {
      // A file that cannot be read is no copy of anything.
      const own = await checksumOf(path).catch((error: unknown) => {
        if (hasKind(error, 'cancelled')) throw error;
        return '';
      });
      const group = this.#byChecksum.get(own) ?? new Group();
      group.paths.push(path);
      this.#byChecksum.set(own, group);
      this.#sorted++;
    }
    return this.#byChecksum.get(checksum);
  }
}

export class ContentIndex {
  readonly #bySize: Map<number, Group> = new Map();

  add(path: string, size: number): void {
    const group = this.#bySize.get(size) ?? new Group();
    group.paths.push(path);
    this.#bySize.set(size, group);
  }

  /** Narrows the files down by size, then by their first bytes, then by checksum. The caller must still compare them. */
  async candidates(contents: Contents, signal: AbortSignal | undefined): Promise<readonly string[]> {
    let group = this.#bySize.get(contents.size);
    for (const extent of ['head', 'whole'] as Extent[]) {
      if (!group || group.paths.length <= FEW) break;
      const checksumOf = (path: string): Promise<string> =>
        contentsOfFile(path, contents.size, signal).checksum(extent);
      group = await group.subgroup(await contents.checksum(extent), checksumOf);
    }
    return group?.paths ?? [];
  }
}
