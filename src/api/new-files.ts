// Makes new files by path. A run of them into one folder lists it once, not once for each.
import { fold } from '../helpers/text';
import { explaining, isFatal } from '../protocol/errors';
import type { SharedChannel } from '../operations/connection/shared-channel';
import { nameIsTaken, ROOT } from '../operations/objects/description';
import { Paths } from '../operations/objects/paths';
import { createObject, type Writer } from '../operations/streams/open-streams';
import { fileProperties, type WriteOptions } from '../operations/streams/writing';

/** Others may change the folder, so a listing serves for a second, or for ten times as long as it took. */
const TRUSTED_FOR = { leastMs: 1000, timesItsCost: 10 } as const;

interface Seen {
  folderId: string;
  names: Set<string>;
  until: number;
}

export class NewFiles {
  readonly #channel: SharedChannel;
  /** By the folder's path as it was given. */
  readonly #seen: Map<string, Seen> = new Map();
  /** The channel's count after our last file. If it has moved on, something else has been changed. */
  #changes = 0;

  constructor(channel: SharedChannel) {
    this.#channel = channel;
  }

  /** It refuses a name that is taken. */
  async create(path: string, size: number, options: WriteOptions): Promise<Writer> {
    const [, folder, name = ''] = /^((?:[^\\]*\/)?)([^/\\]+)$/s.exec(path) ?? [];
    if (this.#changes !== this.#channel.changes) this.#seen.clear();
    const isPlain = folder !== undefined && !/^(id:|\.\.?$)/.test(name);
    const seen = isPlain ? this.#seen.get(folder) : undefined;
    if (seen && seen.until > performance.now() && !seen.names.has(fold(name))) {
      try {
        return await this.#createIn(seen, name, size, options);
      } catch (error) {
        if (isFatal(error)) throw error;
      }
    }
    const [looked, found] = await this.#look(path, options);
    if (isPlain && this.#changes === this.#channel.changes) this.#seen.set(folder, looked);
    return explaining(`Cannot create ${path}`, this.#createIn(looked, found, size, options));
  }

  async #look(path: string, options: WriteOptions): Promise<[Seen, name: string]> {
    if (this.#changes !== this.#channel.changes) this.#seen.clear();
    this.#changes = this.#channel.changes;
    const start = performance.now();
    const paths = new Paths(this.#channel, options);
    const trail = await paths.destination(path);
    const [name] = trail.missing;
    if (name === undefined) throw nameIsTaken(trail.found);
    if (trail.missing.length > 1) throw await paths.notFound(trail);
    // At the top, a path may also name a storage.
    const entries = [...(await paths.list(trail.found)).entries, ...(await paths.listAll(ROOT)).entries];
    const now = performance.now();
    const until = now + Math.max(TRUSTED_FOR.leastMs, TRUSTED_FOR.timesItsCost * (now - start));
    return [{ folderId: trail.found.id, names: new Set(entries.map((entry) => fold(entry.name))), until }, name];
  }

  #createIn({ folderId, names }: Seen, name: string, size: number, options: WriteOptions): Promise<Writer> {
    names.add(fold(name));
    this.#changes++;
    return createObject(this.#channel, fileProperties(folderId, name, size, options), options);
  }
}
