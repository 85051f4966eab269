import { Readable, type Writable } from 'node:stream';
import type { Command, ParametersOf, ResultsOf } from '../protocol/commands';
import type { Cancellable, DeviceEvent, EventListener, Unsubscribe } from '../protocol/driver';
import { explaining } from '../protocol/errors';
import type { Key } from '../protocol/names';
import type { Values } from '../protocol/values';
import type { ChangeOptions } from './changes/options';
import { copy } from './changes/copy';
import { fileProperties, readChunks, writableOn, type ReadOptions, type WriteOptions } from './streams/reading';
import { watchEvents, type WatchOptions } from './connection/events';
import type { Link } from './connection/shared-channel';
import { makeFolder, nameIsTaken, type MkdirOptions } from './changes/make-folder';
import { move } from './changes/move';
import { ROOT, type ObjectInfo, type Target } from './objects/description';
import { Paths } from './objects/paths';
import type { Relocation } from './changes/relocate';
import { getAttributes, getProperties, setProperties } from './objects/properties';
import { remove, type RemoveOptions } from './changes/remove';
import { createObject, type Writer } from './streams/open-streams';
import { walk, type ListOptions } from './objects/walk';

export function listOf<Item>(items: Item | readonly Item[]): readonly Item[] {
  return Array.isArray(items) ? (items as Item[]) : [items as Item];
}

/** What a device and a service have in common: objects, their data and properties, and events. */
export class Content {
  /** @internal */
  readonly link: Link;

  /** @internal */
  constructor(link: Link) {
    this.link = link;
  }

  stat(target: Target, options: Cancellable = {}): Promise<ObjectInfo> {
    return new Paths(this.link, options).resolve(target);
  }

  /** A folder's children; for a file or a glob, what it names. */
  list(target: Target = '/', options: ListOptions = {}): AsyncGenerator<ObjectInfo, void> {
    return this.#browse(target, false, options);
  }

  /** As `list`, with all that lies below, depth first. */
  walk(target: Target = '/', options: ListOptions = {}): AsyncGenerator<ObjectInfo, void> {
    return this.#browse(target, true, options);
  }

  /** An object itself and all below it, as WPD enumerates them: functional objects and contacts too. */
  async *enumerate(target: Target = '/', options: ListOptions = {}): AsyncGenerator<ObjectInfo, void> {
    const paths = new Paths(this.link, options);
    // A locked phone is an error, not an empty one.
    await paths.list(ROOT);
    const entries = await paths.expand(target);
    if (entries[0] === ROOT) entries[0] = { ...ROOT, name: await this.#deviceName(options) };
    yield* walk(this.link, { entries, problems: [] }, true, options);
  }

  /** While a stream is open, other calls on the device wait for it. */
  createReadStream(target: Target, options: ReadOptions = {}): Readable {
    return Readable.from(this.#read(target, options), { objectMode: false });
  }

  async readFile(target: Target, options: ReadOptions = {}): Promise<Buffer> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of this.#read(target, options)) chunks.push(chunk);
    return Buffer.concat(chunks);
  }

  /** Makes a new file, which nobody sees before the stream has finished. Devices need the size in advance. */
  createWriteStream(path: string, options: WriteOptions & { size: number }): Writable {
    return writableOn(() => this.#create(path, options.size, options), options.signal);
  }

  /** Makes a new file. It refuses a name that is taken. */
  async writeFile(path: string, data: Uint8Array | string, options: WriteOptions = {}): Promise<ObjectInfo> {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    const id = await (await this.#create(path, bytes.length, options)).fill((writer) => writer.write(bytes));
    return this.stat(`id:${id}`, options);
  }

  mkdir(path: string, options: MkdirOptions = {}): Promise<ObjectInfo> {
    return makeFolder(this.link, path, options);
  }

  remove(targets: Target | readonly Target[], options: RemoveOptions = {}): Promise<ObjectInfo[]> {
    return remove(this.link, listOf(targets), options);
  }

  /** Moves or renames, as `mv` does, but never onto a name that is taken. */
  move(sources: Target | readonly Target[], destination: Target, options: ChangeOptions = {}): Promise<Relocation[]> {
    return move(this.link, listOf(sources), destination, options);
  }

  copy(sources: Target | readonly Target[], destination: Target, options: ChangeOptions = {}): Promise<Relocation[]> {
    return copy(this.link, listOf(sources), destination, options);
  }

  /** All of them, or those of `keys` that the object has. */
  async getProperties(target: Target, options: Cancellable & { keys?: readonly Key[] } = {}): Promise<Values> {
    return getProperties(this.link, await this.stat(target, options), options.keys, options);
  }

  async setProperties(target: Target, values: Values, options: Cancellable = {}): Promise<void> {
    await setProperties(this.link, await this.stat(target, options), values, options);
  }

  async getAttributes(target: Target, key: Key, options: Cancellable = {}): Promise<Values> {
    return getAttributes(this.link, (await this.stat(target, options)).id, key, options);
  }

  /** Events flow once this resolves, until the function that it gives is called. */
  subscribe(listener: EventListener): Promise<Unsubscribe> {
    return this.link.subscribe(listener);
  }

  watch(options: WatchOptions = {}): AsyncGenerator<DeviceEvent, void> {
    return watchEvents(this.link, options);
  }

  /** One WPD command, for what the other methods do not cover. */
  send<C extends Command>(command: C, parameters: ParametersOf<C>, options: Cancellable = {}): Promise<ResultsOf<C>> {
    return this.link.send(command, parameters, options);
  }

  async *#browse(target: Target, recursive: boolean, options: ListOptions): AsyncGenerator<ObjectInfo, void> {
    const paths = new Paths(this.link, options);
    const entries = await paths.expand(target);
    const [only] = entries;
    const isGlob =
      typeof target === 'string' && /[*?[{][^/\\]*[/\\]*$/.test(target) && !/[*?[{]/.test(only?.name ?? '');
    const opens = only && entries.length === 1 && only.kind !== 'file' && !isGlob;
    yield* walk(this.link, opens ? await paths.list(only) : { entries, problems: [] }, recursive, options);
  }

  async *#read(target: Target, options: ReadOptions): AsyncGenerator<Uint8Array, void> {
    yield* readChunks(this.link, await this.stat(target, options), options);
  }

  async #create(path: string, size: number, options: WriteOptions): Promise<Writer> {
    const paths = new Paths(this.link, options);
    const trail = await paths.destination(path);
    const [name] = trail.missing;
    if (name === undefined) throw nameIsTaken(trail.found);
    if (trail.missing.length > 1) throw await paths.notFound(trail);
    return explaining(
      `Cannot create ${path}`,
      createObject(this.link, fileProperties(trail.found.id, name, size, options), options),
    );
  }

  async #deviceName(options: Cancellable): Promise<string> {
    const { WPD_OBJECT_NAME: name } =
      (await getProperties(this.link, ROOT, ['WPD_OBJECT_NAME'], options).catch(() => undefined)) ?? {};
    return typeof name === 'string' ? name : ROOT.id;
  }
}
