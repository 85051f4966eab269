import { DEVICE_ID } from '../../../protocol/enums';
import { WpdError } from '../../../protocol/errors';
import type { DeviceDescription } from '../../../ptp/device-datasets';
import { encodeValue, type TypedValue } from '../../../ptp/writer';
import { ignoreRefusal } from '../session/faults';
import type { Session } from '../session/session';
import { Operation } from '../wire/codes';
import { Catalog } from './catalog';
import { Events } from './events';
import { handleOf, objectId, parseId, storageId, type Folder } from './ids';
import type { MtpObject } from './mtp-object';
import { Proofs } from './proofs';
import { ObjectReader } from './reading/object-reader';
import { Sending } from './reading/sending';
import { RecentlyDeleted } from './recently-deleted';
import { Responder } from './responder';
import { stillCaptureIds } from './still-capture';
import { Storages } from './storages';

/** The levels listed: the device, its storages, their folders and those within them. */
const WATCHED_DEPTH = 4;

/** All that the command handlers share. */
export class MtpDevice extends Responder {
  readonly storages: Storages = new Storages(this);
  readonly reader: ObjectReader = new ObjectReader(this);
  readonly recentlyDeleted: RecentlyDeleted = new RecentlyDeleted(
    this.quirks.refusesLate ? this.session.timing.forgetting : 0,
  );
  readonly catalog: Catalog = new Catalog(this.reader, this.recentlyDeleted);
  readonly proofs: Proofs = new Proofs();
  readonly sending: Sending = new Sending(this);
  readonly events: Events;

  constructor(session: Session, description: DeviceDescription) {
    super(session, description);
    this.events = new Events(this.catalog, this.storages);
    session.events.sink = this.events;
  }

  /** Undefined for the device and for a file. */
  async folder(id: string, signal?: AbortSignal): Promise<Folder | undefined> {
    const target = parseId(id);
    if (target.kind === 'device' || target.kind === 'camera') return undefined;
    if (target.kind === 'storage') {
      await this.storages.get(target.storage, signal);
      return { storage: target.storage, handle: 0 };
    }
    const object = await this.catalog.get(target.handle, signal);
    return object.isFolder ? { storage: object.parent.storage, handle: object.handle } : undefined;
  }

  /** A folder that something is to be put in. */
  async destination(id: string, signal?: AbortSignal): Promise<Folder> {
    const folder = await this.folder(id, signal);
    if (!folder) throw new WpdError('invalid', `The object "${id}" is neither a folder nor a storage`);
    await this.storages.requireWritable(folder.storage, signal);
    return folder;
  }

  /** An object that is to be changed. */
  async changeable(id: string, signal?: AbortSignal): Promise<MtpObject> {
    const target = parseId(id);
    if (target.kind === 'object') return this.catalog.get(target.handle, signal);
    if (target.kind === 'storage') await this.storages.get(target.storage, signal);
    throw new WpdError('access-denied', `The ${target.kind} itself cannot be changed`);
  }

  async writeProperty(handle: number, [code, value]: [number, TypedValue], signal?: AbortSignal): Promise<void> {
    this.catalog.expire(handle);
    const request = { operation: Operation.SetObjectPropValue, parameters: [handle, code] };
    await this.session.run(request, encodeValue(value), signal);
  }

  /** The ids of an object's children, as the device lists them now. */
  async children(id: string, signal?: AbortSignal, nextId: string = ''): Promise<string[]> {
    if (id === '') return [DEVICE_ID];
    if (parseId(id).kind === 'device')
      return [...(await this.storages.list(signal)).map(storageId), ...stillCaptureIds(this)];
    const folder = await this.folder(id, signal);
    const sibling = this.catalog.peek(handleOf(nextId) ?? 0);
    const next = sibling?.isFolder ? { storage: sibling.parent.storage, handle: sibling.handle } : undefined;
    return folder ? (await this.catalog.list(folder, signal, next)).map(objectId) : [];
  }

  /**
   * Android and uMTP-Responder send events only for folders that have been listed. Listing them all could take
   * minutes, so this goes as deep as DCIM/Camera.
   */
  async awakenEvents(): Promise<void> {
    if (!this.description.extensions.includes('android.com')) return;
    for await (const ids of this.walk(DEVICE_ID, WATCHED_DEPTH)) void ids;
  }

  /** Down to `depth` levels below `id`, a level at a time. An object that is met twice is a cycle, and counts once. */
  async *walk(id: string, depth: number, signal?: AbortSignal): AsyncGenerator<string[]> {
    const seen = new Set([id]);
    const pending: [id: string, level: number][] = depth > 0 ? [[id, 1]] : [];
    for (const [parent, level] of pending) {
      const listing = this.children(parent, signal);
      const listed = await (level === 1 ? listing : listing.catch(ignoreRefusal));
      const children = (listed ?? []).filter((child) => !seen.has(child) && seen.add(child));
      yield children;
      if (level < depth) for (const child of children) pending.push([child, level + 1]);
    }
  }
}
