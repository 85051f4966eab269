import type { Readable, Writable } from 'node:stream';
import type { DeviceState } from '../files/device/device-state';
import { DeviceTree, type TreeOptions } from '../files/device/device-tree';
import { BytesSource } from '../files/plain-sources';
import { listOf } from '../helpers/group-by';
import { readOptions, refuseNearMisses } from '../helpers/options';
import { watchEvents, type WatchOptions } from '../operations/connection/events';
import type { SharedChannel } from '../operations/connection/shared-channel';
import { readByFormat, readByList, writeByList, type Batches } from '../operations/objects/bulk-properties';
import { ROOT, type ObjectInfo, type Target } from '../operations/objects/description';
import { withPaths } from '../operations/objects/event-paths';
import { expand } from '../operations/objects/expand';
import { listFolder, type Listing } from '../operations/objects/listing';
import { Paths, type Trail } from '../operations/objects/paths';
import { canWrite, getAttributes, getProperties, parseProperty, setProperties } from '../operations/objects/properties';
import { listResources, type ResourceInfo } from '../operations/objects/resources';
import { walk, type ListOptions } from '../operations/objects/walk';
import { endingWith, readableOn } from '../operations/streams/node-streams';
import type { ReadOptions } from '../operations/streams/object-reader';
import { readChunks } from '../operations/streams/reading';
import { SharingReader } from '../operations/streams/sharing-reader';
import { writeResource, type WriteOptions } from '../operations/streams/writing';
import { COMMANDS, type Command, type ParametersOf, type ResultsOf } from '../protocol/commands';
import type { Cancellable, DeviceEvent, EventListener, SubscribeOptions, Unsubscribe } from '../protocol/driver';
import { WpdError } from '../protocol/errors';
import type { Guid, Key } from '../protocol/names';
import type { Value, Values } from '../protocol/values';
import { makeFolder, makeFolderIn, type MkdirOptions } from './changes/make-folder';
import type { ChangeOptions } from './changes/options';
import { relocate, requireFreeName, type MoveOptions, type Relocation } from './changes/relocate';
import { remove, type RemoveOptions } from './changes/remove';
import { writableInto, writeNewFile, writeStreamedFile } from './changes/write-file';

/** What a device and a service have in common: objects, their data and properties, and events. */
export class Content {
  /** @internal */
  readonly channel: SharedChannel;
  readonly #state: DeviceState;

  /** @internal */
  constructor(state: DeviceState) {
    this.channel = state.channel;
    this.#state = state;
  }

  /** @internal Its files, for one operation. */
  tree(options: TreeOptions = {}): DeviceTree {
    return new DeviceTree(this.#state, options);
  }

  async stat(target: Target, options: Cancellable = {}): Promise<ObjectInfo> {
    return new Paths(this.channel, options).resolve(target);
  }

  /** Every object that a path or a glob names. */
  async expand(pattern: Target, options: Cancellable = {}): Promise<ObjectInfo[]> {
    return (await expand(new Paths(this.channel, options), pattern)).objects;
  }

  /** How far a path exists, as the commands that write see it: `/` means the one storage. */
  async resolveDestination(target: Target, options: Cancellable = {}): Promise<Trail> {
    return new Paths(this.channel, options).destination(target);
  }

  /** One object's children as WPD gives them: for `/`, not only the storages. */
  async children(target: Target, options: Cancellable = {}): Promise<Listing> {
    return listFolder(this.channel, await this.stat(target, options), options);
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
    const paths = new Paths(this.channel, options);
    // A locked phone is an error, not an empty one.
    await paths.list(ROOT);
    const { objects: entries } = await expand(paths, target);
    if (entries[0] === ROOT) entries[0] = { ...ROOT, name: await this.#deviceName(options) };
    yield* walk(this.channel, { entries, problems: [] }, true, options);
  }

  /** While it is idle and other calls wait, it gives up the device. It fails if the file changes meanwhile. */
  createReadStream(target: Target, options: ReadOptions = {}): Readable {
    const open = async (): Promise<SharingReader> =>
      (await SharingReader.open(this.channel, await this.stat(target, options), readOptions(options)))[0];
    return readableOn(this.channel, open, options?.signal);
  }

  async readFile(target: Target, options: ReadOptions = {}): Promise<Buffer> {
    const object = await this.stat(target, options);
    const chunks: Uint8Array[] = [];
    for await (const chunk of readChunks(this.channel, object, readOptions(options), { watches: true }))
      chunks.push(chunk);
    return Buffer.concat(chunks);
  }

  /** Makes a new file, which nobody sees before the stream has finished. Devices need the size in advance. */
  createWriteStream(path: string, options: WriteOptions & { size: number }): Writable {
    const write = async (chunks: AsyncIterable<Buffer>): Promise<void> => {
      const read = readOptions(options, 'size');
      await writeStreamedFile(this.tree({ signal: read.signal }), path, chunks, read);
    };
    return endingWith(writableInto(write), this.channel, options?.signal);
  }

  /** Makes a new file. Without `overwrite`, it refuses a name that is taken. */
  async writeFile(path: string, data: Uint8Array | string, options: WriteOptions = {}): Promise<ObjectInfo> {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    if (!ArrayBuffer.isView(bytes)) throw new WpdError('usage', 'The data must be text or bytes');
    const read = readOptions(options);
    const source = new BytesSource(bytes, read.modified ?? null);
    return writeNewFile(this.tree({ signal: read.signal }), path, source, read);
  }

  /** Gives an object another resource, such as `WPD_RESOURCE_CONTACT_PHOTO`. Few devices can. */
  async writeResource(
    target: Target,
    key: Key,
    data: Uint8Array,
    options: Cancellable & { format?: Guid } = {},
  ): Promise<void> {
    refuseNearMisses(options);
    const { format = 'WPD_OBJECT_FORMAT_UNSPECIFIED' } = options;
    await writeResource(this.channel, await this.#idOf(target, options), key, format, data, options);
  }

  /** As `mkdir`, with a name that is text: a slash in it separates nothing. */
  async mkdirIn(parent: Target, name: string, options: Cancellable = {}): Promise<ObjectInfo> {
    return makeFolderIn(this.#treeFor(options), parent, name);
  }

  async mkdir(path: string, options: MkdirOptions = {}): Promise<ObjectInfo> {
    return makeFolder(this.#treeFor(options), path, options);
  }

  async remove(targets: Target | readonly Target[], options: RemoveOptions = {}): Promise<ObjectInfo[]> {
    return remove(this.#treeFor(options), listOf(targets), options);
  }

  /** Moves or renames, as `mv` does, but never onto a name that is taken. Where the device cannot, it copies first. */
  async move(
    sources: Target | readonly Target[],
    destination: Target,
    options: MoveOptions = {},
  ): Promise<Relocation[]> {
    return relocate(this.#treeFor(options), 'move', listOf(sources), destination, options);
  }

  async copy(
    sources: Target | readonly Target[],
    destination: Target,
    options: ChangeOptions = {},
  ): Promise<Relocation[]> {
    return relocate(this.#treeFor(options), 'copy', listOf(sources), destination, options);
  }

  /** All of them, or those of `keys` that the object has. */
  async getProperties(target: Target, options: Cancellable & { keys?: readonly Key[] } = {}): Promise<Values> {
    return getProperties(this.channel, await this.stat(target, options), readOptions(options).keys, options);
  }

  async setProperties(target: Target, values: Values, options: Cancellable = {}): Promise<void> {
    const object = await this.stat(target, options);
    await requireFreeName(this.channel, object, values, options);
    await setProperties(this.channel, object, values, options).finally(() => this.#state.listings.touch(object.id));
  }

  async getAttributes(target: Target, key: Key, options: Cancellable = {}): Promise<Values> {
    return getAttributes(this.channel, (await this.stat(target, options)).id, key, options);
  }

  /** Such as its data and its thumbnail, each with its attributes. */
  async resources(target: Target, options: Cancellable = {}): Promise<ResourceInfo[]> {
    return listResources(this.channel, await this.stat(target, options), options);
  }

  async canWrite(target: Target, key: Key, options: Cancellable = {}): Promise<boolean> {
    refuseNearMisses(options);
    return canWrite(this.channel, await this.#idOf(target, options), key, options);
  }

  /** Reads text as a value of the type that this object's property has. */
  async parseProperty(target: Target, key: Key, text: string, options: Cancellable = {}): Promise<Value> {
    return parseProperty(this.channel, await this.stat(target, options), key, text, options);
  }

  /** The properties of many objects, in the batches that the device sends. Each set holds its `WPD_OBJECT_ID`. */
  async *bulkRead(objectIds: readonly string[], keys: readonly Key[], options: Cancellable = {}): Batches {
    refuseNearMisses(options);
    yield* readByList(this.channel, objectIds, keys, options);
  }

  /** As `bulkRead`, for every object of one format at any depth below `parentId`. */
  async *bulkReadByFormat(parentId: string, format: Guid, keys: readonly Key[], options: Cancellable = {}): Batches {
    refuseNearMisses(options);
    yield* readByFormat(this.channel, parentId, format, keys, options);
  }

  /** Each set of values names its object by `WPD_OBJECT_ID`. The batches hold an HRESULT for each property. */
  async *bulkWrite(values: readonly Values[], options: Cancellable = {}): Batches {
    refuseNearMisses(options);
    try {
      yield* writeByList(this.channel, values, options);
    } finally {
      this.#state.listings.clear();
    }
  }

  /** Events flow once this resolves, until the function that it gives is called. */
  subscribe(listener: EventListener, options?: SubscribeOptions): Promise<Unsubscribe> {
    return this.channel.subscribe(listener, readOptions(options ?? {}));
  }

  async *watch(options: WatchOptions = {}): AsyncGenerator<DeviceEvent, void> {
    refuseNearMisses(options);
    const events = watchEvents(this.channel, options);
    yield* options.withPaths ? withPaths(this.channel, events, options) : events;
  }

  async supports(command: Command, options: Cancellable = {}): Promise<boolean> {
    refuseNearMisses(options);
    return this.channel.supports(command, options);
  }

  /** @internal Unlike `supports`, it gives a device that lists no commands the benefit of the doubt. */
  lacks(command: Command): Promise<boolean> {
    return this.channel.lacks(command, {});
  }

  /** One WPD command, for what the other methods do not cover. */
  async send<C extends Command>(
    command: C,
    parameters: ParametersOf<C>,
    options: Cancellable = {},
  ): Promise<ResultsOf<C>> {
    refuseNearMisses(options);
    return this.channel
      .send(command, parameters, options)
      .finally(() => COMMANDS[command]?.writes && this.#state.listings.clear());
  }

  /** As `send`, with parameters and results by WPD name. On Windows the command may be a vendor's. */
  async sendValues(command: Key, values: Values, options: Cancellable = {}): Promise<Values> {
    refuseNearMisses(options);
    return this.channel.sendValues(command, values, options).finally(() => this.#state.listings.clear());
  }

  #treeFor(options: Cancellable): DeviceTree {
    return this.tree({ signal: readOptions(options).signal });
  }

  async #idOf(target: Target, options: Cancellable): Promise<string> {
    return typeof target === 'string' && target.startsWith('id:')
      ? target.slice('id:'.length)
      : (await this.stat(target, options)).id;
  }

  async *#browse(target: Target, recursive: boolean, options: ListOptions): AsyncGenerator<ObjectInfo, void> {
    const paths = new Paths(this.channel, options);
    const { objects: entries, byGlob } = await expand(paths, target);
    const [only] = entries;
    const opens = only && entries.length === 1 && only.kind !== 'file' && !byGlob;
    yield* walk(this.channel, opens ? await paths.list(only) : { entries, problems: [] }, recursive, options);
  }

  async #deviceName(options: Cancellable): Promise<string> {
    const { WPD_OBJECT_NAME: name } =
      (await getProperties(this.channel, ROOT, ['WPD_OBJECT_NAME'], options).catch(() => undefined)) ?? {};
    return typeof name === 'string' ? name : ROOT.id;
  }
}
