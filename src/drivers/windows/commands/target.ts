// What the groups of commands share: an open device or service, and the interfaces that hang from it.
import type { Handlers } from '../../../protocol/dispatch';
import type { Cancellable } from '../../../protocol/driver';
import { hasKind } from '../../../protocol/errors';
import type { ComObject } from '../shim/com-object';

/** Some commands, and the way to free the contexts that they have open. */
export interface CommandGroup {
  handlers: Handlers;
  close?(): Promise<unknown> | void;
}

type Part = Parameters<ComObject['make']>[0];

/** Asks for each interface at its first use, since a simple device lacks some. */
export class Target {
  readonly root: ComObject;
  readonly readOnly: boolean;
  readonly #parts: Map<Part, ComObject> = new Map();
  #lacksBulk = false;

  constructor(root: ComObject, readOnly: boolean) {
    this.root = root;
    this.readOnly = readOnly;
  }

  content(options: Cancellable): Promise<ComObject> {
    return this.#part('Content', this.root, 'Content', options);
  }

  async properties(options: Cancellable): Promise<ComObject> {
    return this.#part('Properties', await this.content(options), 'Properties', options);
  }

  async resources(options: Cancellable): Promise<ComObject> {
    return this.#part('Resources', await this.content(options), 'Transfer', options);
  }

  /** Undefined if the driver has no bulk operations. */
  async bulk(options: Cancellable): Promise<ComObject | undefined> {
    try {
      if (!this.#lacksBulk) return await this.#part('Bulk', await this.properties(options), 'QueryBulk', options);
    } catch (error) {
      if (!hasKind(error, 'unsupported')) throw error;
      this.#lacksBulk = true;
    }
    return undefined;
  }

  capabilities(kind: 'Capabilities' | 'ServiceCapabilities', options: Cancellable): Promise<ComObject> {
    return this.#part(kind, this.root, 'Capabilities', options);
  }

  methods(options: Cancellable): Promise<ComObject> {
    return this.#part('Methods', this.root, 'Methods', options);
  }

  async close(): Promise<void> {
    for (const part of [...this.#parts.values()].reverse()) part.release();
    this.#parts.clear();
    await this.root.tidy('Close');
    this.root.release();
  }

  async #part(kind: Part, owner: ComObject, method: string, options: Cancellable): Promise<ComObject> {
    const known = this.#parts.get(kind);
    if (known) return known;
    const [part] = await owner.make(kind, method, (made) => [made], options);
    this.#parts.set(kind, part);
    return part;
  }
}
