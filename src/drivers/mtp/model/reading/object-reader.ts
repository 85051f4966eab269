import { parseHandles } from '../../../../ptp/device-datasets';
import {
  holdsFolders,
  parseObjectInfo,
  parsePropertyList,
  type ObjectInfo,
  type Properties,
} from '../../../../ptp/object-datasets';
import { Reader } from '../../../../ptp/reader';
import { USUAL_DATASET } from '../../session/dataset';
import { ignoreRefusal } from '../../session/faults';
import type { Series } from '../../session/shortcut';
import { ALL_ONES, ObjectProperty as Property, Operation } from '../../wire/codes';
import { notFound, objectId, type Folder } from '../ids';
import { MtpObject } from '../mtp-object';
import { MEDIA_CODES } from '../properties/object-values';
import type { Responder } from '../responder';

/** A smaller folder takes us less time than one transaction takes a device. */
const WORTH_ASKING_AHEAD = 100;
/** What Android says of one object takes about this many bytes. */
const USUAL_PROPERTIES = 400;

/** Asks the device about objects, in the cheapest way that it answers sanely. */
export class ObjectReader {
  readonly #responder: Responder;
  /** Whether GetObjectPropList works, for one object and for a folder. Undefined until it has been tried. */
  #listsObjects: boolean | undefined;
  #listsFolders: boolean | undefined;
  /** The folder whose property list was asked for ahead. */
  #ahead: { handle: number; handles: number[]; series: Series } | undefined;

  constructor(responder: Responder) {
    this.#responder = responder;
    if (!responder.has(Operation.GetObjectPropList)) this.#listsObjects = this.#listsFolders = false;
  }

  /** For a root this may be the whole storage: some cameras take no notice of the parent, and some refuse it. */
  async handles({ storage, handle }: Folder, signal?: AbortSignal): Promise<number[]> {
    const ahead = this.#ahead;
    this.#ahead = undefined;
    if (ahead?.handle === handle && this.#responder.session.isAhead(ahead.series)) return ahead.handles;
    const ask = (parent: number): Promise<Buffer> =>
      this.#responder.session.get(Operation.GetObjectHandles, [storage, 0, parent], signal);
    const bytes = handle ? await ask(handle) : ((await ask(ALL_ONES).catch(ignoreRefusal)) ?? (await ask(0)));
    return [...new Set(parseHandles(bytes))].filter((child) => child !== handle && child !== 0 && child !== ALL_ONES);
  }

  /** As many of these children as one transaction describes, which may be none. `next` will probably be listed next. */
  async children(
    folder: Folder,
    handles: readonly number[],
    signal?: AbortSignal,
    next?: Folder,
  ): Promise<MtpObject[]> {
    if (this.#listsFolders === false) return [];
    const { operation, parameterLists, length } = folderList(folder, handles.length);
    const read = async (): Promise<Map<number, Properties>> => {
      const bytes = await this.#responder.session.get(operation, parameterLists[0] ?? [], signal, length);
      if (next && handles.length >= WORTH_ASKING_AHEAD && !holdsFolders(bytes, folder.handle))
        await this.#askAhead(next, signal);
      return parsePropertyList(bytes);
    };
    const list = await read().catch(ignoreRefusal);
    const children = handles.flatMap((handle) => whole(handle, list?.get(handle), false) ?? []);
    // uMTP-Responder ignores the depth, and describes the folder itself. Others refuse only the root.
    if (children.length > 0) this.#listsFolders = true;
    else if (folder.handle !== 0 || list?.has(0)) this.#listsFolders ??= false;
    return children;
  }

  /** A property list comes first, since its size has 64 bits: in ObjectInfo some devices let it wrap around. */
  async object(handle: number, signal?: AbortSignal): Promise<MtpObject> {
    const list = this.#listsObjects === false ? undefined : await this.#propertyList(handle, signal);
    const listed = whole(handle, list?.get(handle), true);
    const object = listed ?? new MtpObject(handle, (await this.info(handle, signal)).properties);
    this.#listsObjects ??= Boolean(listed);
    if (!object.isFolder && object.size === undefined) await this.#fetchSize(object, signal);
    return object;
  }

  /** As many of these as one plain question each describes. `object` deals with the rest, and tells why one fails. */
  async objects(handles: readonly number[], signal?: AbortSignal): Promise<MtpObject[]> {
    const byList = this.#listsObjects;
    if (byList === undefined) return [];
    const objects: MtpObject[] = [];
    const take = (bytes: Buffer, index: number): void => {
      const handle = handles[index] as number;
      try {
        const properties = byList ? parsePropertyList(bytes).get(handle) : parseObjectInfo(bytes).properties;
        const object = whole(handle, properties, byList);
        if (object) objects.push(object);
      } catch (error) {
        ignoreRefusal(error);
      }
    };
    const operation = byList ? Operation.GetObjectPropList : Operation.GetObjectInfo;
    const parameterLists = handles.map((handle) => (byList ? listParameters(handle, 0) : [handle]));
    await this.#responder.session.getEach(operation, parameterLists, take, signal);
    return objects;
  }

  async info(handle: number, signal?: AbortSignal): Promise<ObjectInfo> {
    const bytes = await this.#responder.session.get(Operation.GetObjectInfo, [handle], signal);
    // uMTP-Responder answers OK, with no data, for a file that is gone.
    if (bytes.length === 0) throw notFound(objectId(handle));
    return parseObjectInfo(bytes);
  }

  /** Adds the music and picture properties. */
  async detail(object: MtpObject, signal?: AbortSignal): Promise<void> {
    const supported = await this.#responder.propertiesOf(object.format, signal);
    const missing = Object.values(MEDIA_CODES).filter(
      (code) => supported.includes(code) && !object.properties.has(code),
    );
    if (missing.length > 0 && this.#listsObjects !== false) {
      const listed = (await this.#propertyList(object.handle, signal))?.get(object.handle);
      for (const [code, value] of listed ?? []) object.properties.set(code, value);
    } else {
      for (const code of missing) await this.#fetch(object, code, signal);
    }
    object.detailed = true;
  }

  /** The device describes the next folder while this one is parsed and shown. */
  async #askAhead(folder: Folder, signal: AbortSignal | undefined): Promise<void> {
    const handles = await this.handles(folder, signal).catch(ignoreRefusal);
    if (!handles || handles.length < 2) return;
    this.#ahead = { handle: folder.handle, handles, series: folderList(folder, handles.length) };
    this.#responder.session.askAhead(this.#ahead.series);
  }

  async #fetchSize(object: MtpObject, signal?: AbortSignal): Promise<void> {
    const { quirks, session } = this.#responder;
    if (quirks.hasNikonOperations && this.#responder.has(Operation.NikonGetObjectSize)) {
      const size = await session
        .get(Operation.NikonGetObjectSize, [object.handle], signal)
        .then((bytes) => new Reader(bytes).u64())
        .catch(ignoreRefusal);
      if (size !== undefined) return void object.properties.set(Property.ObjectSize, size);
    }
    await this.#fetch(object, Property.ObjectSize, signal);
  }

  async #fetch({ handle, format, properties }: MtpObject, code: number, signal?: AbortSignal): Promise<void> {
    if (!this.#responder.has(Operation.GetObjectPropValue)) return;
    const type = (await this.#responder.describeProperty(code, format, signal))?.type;
    if (type === undefined) return;
    const value = await this.#responder.session
      .get(Operation.GetObjectPropValue, [handle, code], signal)
      .then((bytes) => new Reader(bytes).value(type))
      .catch(ignoreRefusal);
    if (value !== undefined && value !== ALL_ONES) properties.set(code, value);
  }

  #propertyList(handle: number, signal?: AbortSignal): Promise<Map<number, Properties> | undefined> {
    return this.#responder.session
      .get(Operation.GetObjectPropList, listParameters(handle, 0), signal)
      .then(parsePropertyList)
      .catch(ignoreRefusal);
  }
}

/** All properties, of objects of any format. */
function listParameters(handle: number, depth: number): number[] {
  return [handle, 0, ALL_ONES, 0, depth];
}

function folderList({ handle }: Folder, count: number): Series {
  const length = Math.max(USUAL_DATASET, count * USUAL_PROPERTIES);
  return { operation: Operation.GetObjectPropList, parameterLists: [listParameters(handle, 1)], length };
}

function whole(handle: number, properties: Properties | undefined, detailed: boolean): MtpObject | undefined {
  const object = properties && new MtpObject(handle, properties, detailed);
  return object?.isWhole ? object : undefined;
}
