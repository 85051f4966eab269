// The files that a camera announces, and how each is read.
import type { Device } from '../../api/device';
import { PlainSource } from '../../files/plain-sources';
import type { Reader, Source } from '../../files/tree';
import { joinPath } from '../../operations/objects/description';
import { unlessRefused, WpdError } from '../../protocol/errors';
import { Format, ObjectProperty, Operation } from '../../ptp/codes';
import { parseDate } from '../../ptp/dates';
import { parseObjectInfo } from '../../ptp/object-datasets';
import { objectId } from '../../ptp/object-ids';
import type { PtpLink } from './ptp-link';

/** A Canon EOS crashes on larger parts. */
const PART_BYTES: number = 1 << 20;
/** No still picture is larger, and it still fits into memory. */
export const LARGEST_PICTURE: number = 1 << 30;

interface Announced {
  name: string;
  size: number | null;
  modified: Date | null;
}

export interface CardFile extends Announced {
  place: 'card';
  id: string;
  /** As a listing of the device would give it, so that a later import knows the file. */
  path: string;
  source(signal: AbortSignal | undefined): Source;
}

/** The camera has no other copy of it, and some cameras forget it as soon as it has been read. */
export interface MemoryFile extends Announced {
  place: 'memory';
  read(): Promise<Buffer>;
  /** Tells the camera to forget it. */
  drop(): Promise<void>;
}

export type CameraFile = CardFile | MemoryFile;

interface Described extends Announced {
  isFolder: boolean;
  parent: number;
}

export function describe(objectInfo: Buffer): Described {
  const { properties } = parseObjectInfo(objectInfo);
  const dateAt = (code: number): Date | undefined => parseDate(String(properties.get(code)));
  const size = properties.get(ObjectProperty.ObjectSize);
  const format = properties.get(ObjectProperty.ObjectFormat);
  return {
    name: String(properties.get(ObjectProperty.ObjectFileName)),
    size: size === undefined ? null : Number(size),
    modified: dateAt(ObjectProperty.DateModified) ?? dateAt(ObjectProperty.DateCreated) ?? null,
    isFolder: format === Format.Association,
    parent: Number(properties.get(ObjectProperty.ParentObject)),
  };
}

export async function readPart(
  link: PtpLink,
  handle: number,
  offset: number,
  size: number,
  signal: AbortSignal | undefined = link.signal,
): Promise<Buffer> {
  const length = Math.min(PART_BYTES, size - offset);
  const request = {
    operation: Operation.GetPartialObject,
    parameters: [handle, offset, length],
    limit: length,
    onlyReads: true,
  };
  const { data } = await link.run(request, signal);
  if (data.length === 0) throw new WpdError('transient', `The data ended after ${offset} of ${size} bytes`);
  return data;
}

/** Windows' driver does not know a file whose event we have fetched ourselves, so the file is read past it. */
class PartsSource extends PlainSource {
  readonly size: number;
  readonly modified: Date | null;
  readonly #read: (offset: number) => Promise<Buffer>;

  constructor(size: number, modified: Date | null, read: (offset: number) => Promise<Buffer>) {
    super();
    this.size = size;
    this.modified = modified;
    this.#read = read;
  }

  open(): Promise<Reader> {
    return Promise.resolve(this.readerOn((_, offset) => (offset < this.size ? this.#read(offset) : new Uint8Array())));
  }
}

/** A file that the driver knows. Undefined for any other object. */
export async function listedFile(
  device: Device,
  id: string,
  signal: AbortSignal | undefined,
): Promise<CardFile | undefined> {
  const object = await unlessRefused(device.stat(`id:${id}`, { signal }));
  if (object?.kind !== 'file') return undefined;
  return { ...object, place: 'card', source: (later) => device.tree({ signal: later }).read(object) };
}

export class CardFiles {
  readonly #link: PtpLink;
  #folder: { handle: number; path: string } | undefined;
  /** A Nikon may announce a file in two ways. A handle alone would not do, since a deleted file's is used again. */
  readonly #recent: string[] = [];

  constructor(link: PtpLink) {
    this.#link = link;
  }

  /** Undefined for a folder, and for a file that is gone or was given before. */
  async at(handle: number): Promise<CardFile | undefined> {
    const link = this.#link;
    const info = await unlessRefused(link.get(Operation.GetObjectInfo, [handle]));
    if (!info || !this.#isNew(`${handle} ${info.toString('hex')}`)) return undefined;
    const { name, size, modified, isFolder, parent } = describe(info);
    if (isFolder) return undefined;
    const id = objectId(handle);
    if (!size || size > LARGEST_PICTURE || !link.has(Operation.GetPartialObject))
      return listedFile(link.device, id, link.signal);
    const path = joinPath(await this.#pathOf(parent), name);
    const source = (signal: AbortSignal | undefined): Source =>
      new PartsSource(size, modified, (offset) => readPart(link, handle, offset, size, signal));
    return { place: 'card', id, name, path, size, modified, source };
  }

  #isNew(identity: string): boolean {
    if (this.#recent.includes(identity)) return false;
    if (this.#recent.push(identity) > 64) this.#recent.shift();
    return true;
  }

  async #pathOf(handle: number): Promise<string> {
    const { device, signal } = this.#link;
    if (this.#folder?.handle !== handle) {
      const folder = await unlessRefused(device.stat(`id:${objectId(handle)}`, { signal }));
      this.#folder = { handle, path: folder?.path ?? '/' };
    }
    return this.#folder.path;
  }
}
