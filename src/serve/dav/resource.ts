// What a request is about, and what all methods share.
import { lookup } from 'mime-types';
import type { Slot } from '../../files/tree';
import { isContainer, joinPath, type ObjectInfo } from '../../operations/objects/description';
import { requireAllNamesKnown } from '../../operations/objects/listing';
import { WpdError } from '../../protocol/errors';
import { shortHash } from '../../stored/short-hash';
import type { EventStreams } from '../app/events';
import type { Importing } from '../app/importing';
import type { RemoteControl } from '../app/remote-control';
import type { Tasks } from '../app/tasks';
import type { Archive } from '../app/zip';
import type { Attachment } from '../device/attachment';
import type { Drive, Resolved } from '../device/drive';
import type { CleanUps } from '../guards/clean-ups';
import type { PostponedDeletes } from '../guards/postponed-deletes';
import type { Shown } from '../guards/shown';
import type { Address, Names } from '../http/address';
import type { Version } from '../http/conditions';
import type { Exchange } from '../http/exchange';
import { Refusal } from '../http/refusal';
import type { WriteOrder } from '../write-order';
import type { ByPath } from './by-path';
import { isClientFileName } from './client-files';
import type { Locks } from './locks';
import type { Mount } from '..';

export interface ClientFile {
  data: Buffer;
  modified: Date;
}

/** What lasts as long as the server. */
export interface Site {
  address: Address;
  readonly readOnly: boolean;
  tasks: Tasks;
  events: EventStreams;
  /** The ZIPs that wait to be downloaded, by id. */
  archives: Map<string, Archive>;
  importing: Importing;
  remote: RemoteControl;
  attachment: Attachment;
  readonly mount: Mount | undefined;
  writes: WriteOrder;
  shown: Shown;
  /** Names that the device took while rclone was saving a new file to them. */
  contested: ByPath<true>;
  cleanUps: CleanUps;
  postponed: PostponedDeletes;
  /** Where each file of the device was last kept, since a rename had failed. */
  keptCopies: Map<string, string | undefined>;
  warn: (warning: string) => void;
  locks: Locks;
  /** As XML, by namespace and name. */
  properties: ByPath<Map<string, string>>;
  /** These never reach the device. */
  clientFiles: ByPath<ClientFile>;
}

export interface Resource extends Resolved {
  /** Set where the name is a client's own, and the device has no such file. Then `object` is made up from `held`. */
  isClientFile: boolean;
  held?: ClientFile;
}

export interface Context extends Site {
  exchange: Exchange;
  drive: Drive;
  resource: Resource;
  /** The lock tokens that the request brought. */
  tokens: string[];
}

export async function findResource(site: Site, drive: Drive, names: Names): Promise<Resource> {
  const found = await drive.find(names);
  if (site.postponed.hides(found.names)) found.object = undefined;
  const name = names.at(-1) ?? '';
  const isClientFile = !found.object && isClientFileName(name);
  const held = isClientFile ? site.clientFiles.get(found.names) : undefined;
  return { ...found, object: found.object ?? (held && heldObject(name, held)), isClientFile, held };
}

/** Drops what the server holds in memory for a path that is gone. */
export function forgetPath({ locks, properties, clientFiles, contested }: Site, names: Names): void {
  locks.removeWithin(names);
  properties.remove(names);
  clientFiles.remove(names);
  contested.remove(names);
}

export function heldObject(name: string, { data, modified }: ClientFile): ObjectInfo {
  return { id: '', parentId: '', name, path: name, kind: 'file', size: data.length, modified };
}

export function existing({ object }: Resource): ObjectInfo {
  if (object) return object;
  throw new Refusal(404, 'There is no such file or folder.');
}

/** Where something may be put, or taken away. */
export function slotOf({ names, parent, held, ...resource }: Resource): Slot<ObjectInfo> {
  const object = held ? undefined : resource.object;
  if (names.length === 0 || parent?.folder.kind === 'device')
    throw new Refusal(403, 'The top and the storages cannot be changed.');
  if (!parent) throw new Refusal(409, 'The folder for it does not exist.');
  if (!object) requireAllNamesKnown(parent.contents, joinPath(parent.folder.path, names.at(-1) ?? ''));
  // An object that is shown under another name keeps its own.
  const name = object && !object.name.startsWith('wpd1-') ? object.name : (names.at(-1) ?? '');
  return { folder: parent.folder, name, existing: object };
}

export function versionOf({ id, size, modified }: ObjectInfo): Version {
  return { etag: `"${shortHash(`${id} ${size} ${modified?.getTime()}`)}"`, modified };
}

export function mediaTypeOf(object: ObjectInfo): string {
  return isContainer(object) ? 'httpd/unix-directory' : lookup(`/${object.name}`) || 'application/octet-stream';
}

/** What is read, replaced or deleted must be what the client named, not what had that name when the folder was listed. */
export async function lookAgain({ drive }: Context, resource: Resource): Promise<void> {
  const listed = resource.object;
  if (!listed || resource.held) return;
  resource.object = await drive.listings.refresh(listed.id);
  if (resource.object?.path !== listed.path) throw new WpdError('not-found', 'It has gone');
}
