import type { SharedChannel } from '../../operations/connection/shared-channel';
import type { ObjectInfo } from '../../operations/objects/description';
import { Paths } from '../../operations/objects/paths';
import type { Cancellable } from '../../protocol/driver';
import { hasKind, unlessRefused } from '../../protocol/errors';

/** A phone that rescans its media gives every object a new id. This finds an object again by its path. */
export class FreshIds {
  readonly #channel: SharedChannel;
  readonly #options: Cancellable;
  /** By folder path, then by name. Null stands for a name that several objects have. */
  readonly #folders: Map<string, Map<string, ObjectInfo | null>> = new Map();

  constructor(channel: SharedChannel, options: Cancellable) {
    this.#channel = channel;
    this.#options = options;
  }

  /** Runs `work`, and once more if the object turns out to have a new id. */
  async use<Result>(object: ObjectInfo, work: (object: ObjectInfo) => Promise<Result>): Promise<Result> {
    try {
      return await work(object);
    } catch (error) {
      const fresh = hasKind(error, 'not-found', 'invalid') ? await unlessRefused(this.#find(object)) : undefined;
      // Another file may have taken the name, and must not be deleted in this one's place.
      if (!fresh || fresh.id === object.id || fresh.kind !== object.kind || fresh.size !== (object.size ?? fresh.size))
        throw error;
      object.id = fresh.id;
      return work(object);
    }
  }

  async #find({ id, name, path }: ObjectInfo): Promise<ObjectInfo | null | undefined> {
    const folderPath = path.slice(0, -name.length);
    let byName = this.#folders.get(folderPath);
    // A listing that still has the old id is older than the rescan.
    if (!byName || byName.get(name)?.id === id) {
      const paths = new Paths(this.#channel, this.#options);
      const { entries } = await paths.list(await paths.resolve(folderPath));
      byName = new Map();
      for (const entry of entries) byName.set(entry.name, byName.has(entry.name) ? null : entry);
      this.#folders.set(folderPath, byName);
    }
    return byName.get(name);
  }
}
