// An object's data from an offset on, over as many turns on the device as it takes.
import { fileBuffer } from '../../host/file-buffer';
import type { Cancellable } from '../../protocol/driver';
import { unlessRefused, WpdError } from '../../protocol/errors';
import type { Key } from '../../protocol/names';
import type { SharedChannel } from '../connection/shared-channel';
import { isContainer, type ObjectInfo } from '../objects/description';
import { changedMeanwhile, isSameVersion, lookAgain } from '../objects/look-again';
import { requireAllData, statedLengths } from './lengths';
import { openReader, type Reader } from './open-streams';

/** This much is read again after a pause, in case the file changed and kept its size and time. */
const OVERLAP_BYTES = 4096;
const NOTHING: Uint8Array = new Uint8Array(0);

export interface ReadOptions extends Cancellable {
  /** Such as `WPD_RESOURCE_THUMBNAIL`. The default is the object's own data. */
  resource?: Key;
  /** The first byte wanted. A device that cannot seek is read from its start. */
  start?: number;
  /** The last byte wanted. */
  end?: number;
  /** Fails as `unsupported` where the device cannot seek to `start`. */
  mustSeek?: boolean;
}

const cannotSeek = (): WpdError => new WpdError('unsupported', 'The device cannot seek');

export class ObjectReader {
  /** Of the next byte to give. */
  position: number;
  hasEnded = false;
  /** False once the device has refused to. */
  seeks: boolean;
  readonly #channel: SharedChannel;
  readonly #options: ReadOptions;
  readonly #reuses: boolean;
  #object: ObjectInfo;
  /** Whether `#object` is known to be the version that is read. */
  #isWatched = false;
  #reader: Reader | undefined;
  /** Where the open stream stands. */
  #at = 0;
  #reads = 0;
  #tail: Uint8Array = NOTHING;
  #buffer: Buffer | undefined;

  /** With `reuses`, the caller is done with one chunk before it asks for the next. */
  constructor(channel: SharedChannel, object: ObjectInfo, options: ReadOptions, reuses: boolean) {
    if (isContainer(object) && !options.resource)
      throw new WpdError('invalid', 'It is a folder', { advice: 'Name a file.' });
    this.position = options.start ?? 0;
    this.seeks = !options.resource;
    this.#channel = channel;
    this.#object = object;
    this.#options = options;
    this.#reuses = reuses;
  }

  get isOpen(): boolean {
    return this.#reader !== undefined;
  }

  /** As far as is known. */
  get bytesLeft(): number {
    return Math.min(this.#object.size ?? Infinity, (this.#options.end ?? Infinity) + 1) - this.position;
  }

  /** Notes the file's size and time, so that a change is noticed. Gives the object as it is now. */
  async watchForChanges(): Promise<ObjectInfo> {
    const [channel, options] = [this.#channel, this.#options];
    const now = options.resource ? undefined : await unlessRefused(lookAgain(channel, this.#object, options));
    this.seeks &&= await channel.supports('WPD_COMMAND_OBJECT_RESOURCES_SEEK', options);
    this.#isWatched = now !== undefined;
    return (this.#object = now ?? this.#object);
  }

  /** Empty at the end. The last chunk of a range comes only once the file is known not to have changed. */
  async next(): Promise<Uint8Array> {
    const limit = (this.#options.end ?? Infinity) + 1;
    while (!this.hasEnded && this.position < limit) {
      const reader = this.#reader ?? (await this.#open());
      if (!this.#buffer || !this.#reuses) this.#buffer = fileBuffer(Math.min(reader.bufferSize, limit - this.#at));
      const chunk = await reader.read(this.#buffer.subarray(0, limit - this.#at));
      const fresh = this.#pastOverlap(chunk);
      if (chunk.length === 0 || this.#at >= limit) await this.#end(chunk.length === 0);
      if (fresh.length === 0) continue;
      this.#reads++;
      this.position += fresh.length;
      if (this.#isWatched) this.#tail = Buffer.from(fresh.subarray(-OVERLAP_BYTES));
      return fresh;
    }
    return NOTHING;
  }

  /** The chunk that was given last is not written over. */
  dropBuffer(): void {
    this.#buffer = undefined;
  }

  /** Gives a function that comes back to this place. Close the reader after that. */
  mark(): () => void {
    const [position, tail] = [this.position, this.#tail];
    return () => void ([this.position, this.#tail, this.hasEnded] = [position, tail, false]);
  }

  /** Gives up the device. `next` goes on from here. */
  async close(): Promise<void> {
    const reader = this.#reader;
    this.#reader = undefined;
    await reader?.close();
  }

  async #open(): Promise<Reader> {
    if (this.#reads > 0) await this.#requireSameVersion();
    const { signal, resource, start, end, mustSeek } = this.#options;
    const wanted = this.position - this.#tail.length;
    // Dropping a stream cancels its transfer, so none is opened that is sure to be dropped.
    if (mustSeek && wanted > 0 && !(await this.#channel.supports('WPD_COMMAND_OBJECT_RESOURCES_SEEK', { signal })))
      throw cannotSeek();
    const readsParts = start !== undefined || end !== undefined;
    const reader = (this.#reader = await openReader(this.#channel, this.#object.id, { signal, resource, readsParts }));
    this.#at = wanted > 0 && (await reader.seek(wanted)) ? wanted : 0;
    if (this.#at === wanted) return reader;
    this.seeks = false;
    if (mustSeek) throw cannotSeek();
    return reader;
  }

  /** What `chunk` holds that has not been given yet. */
  #pastOverlap(chunk: Uint8Array): Uint8Array {
    const start = this.#at;
    this.#at += chunk.length;
    const tailStart = this.position - this.#tail.length;
    const [from, to] = [Math.max(start, tailStart), Math.min(this.#at, this.position)];
    if (
      from < to &&
      Buffer.compare(
        chunk.subarray(from - start, to - start),
        this.#tail.subarray(from - tailStart, to - tailStart),
      ) !== 0
    )
      throw changedMeanwhile();
    return chunk.subarray(Math.max(0, this.position - start));
  }

  async #end(isAtEndOfData: boolean): Promise<void> {
    this.hasEnded = true;
    await this.close();
    if (this.#reads > (isAtEndOfData ? 1 : 0)) await this.#requireSameVersion();
    if (isAtEndOfData && this.#reads > 0 && this.#at < this.position) throw changedMeanwhile();
    if (isAtEndOfData && !this.#options.resource)
      requireAllData(this.#at, await statedLengths(this.#channel, this.#object, this.#at, this.#options));
  }

  async #requireSameVersion(): Promise<void> {
    if (this.#isWatched && !isSameVersion(this.#object, await lookAgain(this.#channel, this.#object, this.#options)))
      throw changedMeanwhile();
  }
}
