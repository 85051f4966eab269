// Reading a file from an offset. WPD's streams cannot seek on any device that we know, but MTP's partial reads can.
import { attempt } from '../../../helpers/attempt';
import type { Cancellable } from '../../../protocol/driver';
import { isFatal, WpdError } from '../../../protocol/errors';
import { ALL_ONES, ObjectProperty, Operation } from '../../../ptp/codes';
import { parseObjectInfo } from '../../../ptp/object-datasets';
import { handleOf } from '../../../ptp/object-ids';
import { DATASET_LIMIT } from '../../../ptp/passthrough';
import { mayPass, type Passthrough } from './passthrough';

/** A Samsung hangs on a last read that, with its 12-byte header, ends just where a USB packet does. */
const fillsLastPacket = (length: number): boolean => length % 512 === 500;

/** A file as WPD describes it. */
export interface ListedFile {
  objectId: string;
  name: string;
  size: number;
}

/** From 4 GiB on, an ObjectInfo may hold no size. */
function describes(objectInfo: Buffer, { name, size }: ListedFile): boolean {
  const properties = attempt(() => parseObjectInfo(objectInfo).properties);
  const stated = Math.min(Number(properties?.get(ObjectProperty.ObjectSize) ?? ALL_ONES), ALL_ONES);
  return (
    properties?.get(ObjectProperty.ObjectFileName) === name && stated === Math.min(size, ALL_ONES) && size !== ALL_ONES
  );
}

/** Gives up to `length` bytes; none only at the end. */
export type ReadAt = (offset: number, length: number, options: Cancellable) => Promise<Uint8Array>;

function refusal(reason: string): WpdError {
  return new WpdError('unsupported', `The device cannot read that file from an offset: ${reason}`);
}

export class PartialReads {
  readonly #mtp: Passthrough;
  /** Files whose partial reads went wrong, and that are therefore read from their start. */
  readonly #distrusted: Set<number | undefined> = new Set();

  constructor(mtp: Passthrough) {
    this.#mtp = mtp;
  }

  isOffered(options: Cancellable): Promise<boolean> {
    return this.#mtp.isOffered(options);
  }

  /** Fails unless the handle is that very file's and a first read works, while the caller can still start over. */
  async open(file: ListedFile, options: Cancellable): Promise<ReadAt> {
    const handle = handleOf(file.objectId);
    if (handle === undefined || this.#distrusted.has(handle)) throw refusal('it failed before');
    const operations = (await this.#mtp.identity(options))?.operations ?? [];
    const isWide = operations.includes(Operation.GetPartialObject64);
    if (!isWide && !(operations.includes(Operation.GetPartialObject) && file.size < ALL_ONES))
      throw refusal('it has no operation for that');
    if (!describes(await this.#mtp.read(Operation.GetObjectInfo, [handle], DATASET_LIMIT, options), file))
      throw refusal('MTP describes it otherwise than Windows does');

    const fetch: ReadAt = (offset, length, each) => {
      const [operation, place] = isWide
        ? [Operation.GetPartialObject64, [offset % 2 ** 32, Math.floor(offset / 2 ** 32)]]
        : [Operation.GetPartialObject, [offset]];
      return this.#mtp.read(operation, [handle, ...place, length], length, each);
    };
    if ((await fetch(0, 1, options)).length !== 1) throw refusal('it sends nothing');
    return (offset, length, each) =>
      readWithin(file.size, fetch, offset, length, each).catch((error: unknown) => {
        if (isFatal(error) || mayPass(error)) throw error;
        this.#distrusted.add(handle);
        const { message, code } = error as WpdError;
        throw new WpdError('transient', message, { code, cause: error });
      });
  }
}

/** Never begins past the listed end, which can hang Android; nor takes that end on trust, as the listing can lag. */
async function readWithin(
  size: number,
  fetch: ReadAt,
  offset: number,
  wanted: number,
  options: Cancellable,
): Promise<Uint8Array> {
  if (offset >= size) {
    await checkEnd(size, fetch, options);
    return new Uint8Array();
  }
  const length = Math.min(wanted, size - offset);
  const data = await fetch(offset, fillsLastPacket(length) ? length - 1 : length, options);
  if (data.length === 0) throw new WpdError('failed', `The data ended after ${offset} of ${size} bytes`);
  return data;
}

/** Asks for the last byte and one more. A device that refuses that knows no more than was listed. */
async function checkEnd(size: number, fetch: ReadAt, options: Cancellable): Promise<void> {
  const last = await fetch(size - 1, 2, options).catch((error: unknown) => {
    if (isFatal(error) || mayPass(error)) throw error;
    return undefined;
  });
  if (last?.length === 2) throw new WpdError('failed', 'The file is longer than it was listed');
}
