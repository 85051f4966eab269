// A client reads as many bytes as it was told, and may then delete the original. So it is never told a doubtful size.
import type { DeviceTree } from '../../files/device/device-tree';
import { hasExactSize, measureLength, type Length } from '../../files/device/measure-length';
import type { ObjectInfo } from '../../operations/objects/description';
import { unlessRefused } from '../../protocol/errors';

const MOST_KEPT = 50_000;

export class Lengths {
  readonly #tree: DeviceTree;
  readonly #byObject: WeakMap<ObjectInfo, Promise<Length>> = new WeakMap();
  readonly #atHand: WeakMap<ObjectInfo, number | undefined> = new WeakMap();
  /** Measuring may read the whole file, so the result outlasts the listing where a time shows that it still holds. */
  readonly #byVersion: Map<string, Length> = new Map();

  constructor(tree: DeviceTree) {
    this.#tree = tree;
  }

  /** Rejects if the file cannot be read. */
  async of(file: ObjectInfo): Promise<Length> {
    if (hasExactSize(file)) return { size: file.size, isProven: true };
    const version = `${file.id} ${file.path} ${file.modified?.getTime()}`;
    const known = this.#byVersion.get(version);
    if (known) return known;
    const measuring =
      this.#byObject.get(file) ?? (measureLength(file, this.#tree.read(file), false) as Promise<Length>);
    this.#byObject.set(file, measuring);
    const length = await measuring.catch((error: unknown) => {
      this.#byObject.delete(file);
      throw error;
    });
    if (this.#byVersion.size >= MOST_KEPT) this.#byVersion.clear();
    if (file.modified && !length.isProven) this.#byVersion.set(version, length);
    return length;
  }

  /** For a view that must not wait for whole files to be read. */
  async ifAtHand(file: ObjectInfo): Promise<number | undefined> {
    if (!this.#atHand.has(file))
      this.#atHand.set(file, (await unlessRefused(measureLength(file, this.#tree.read(file), true)))?.size);
    return this.#atHand.get(file);
  }

  /** After a write, as a device may give the new file the old one's id and time. */
  forget(file: ObjectInfo): void {
    this.#byVersion.delete(`${file.id} ${file.path} ${file.modified?.getTime()}`);
  }
}
