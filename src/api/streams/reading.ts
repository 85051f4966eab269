// Whole objects' data, as chunks and as Node streams.
import { Writable } from 'node:stream';
import { fileBuffer } from '../../host/file-buffer';
import type { Cancellable } from '../../protocol/driver';
import { explain, WpdError } from '../../protocol/errors';
import { fileTypeOf, splitExtension } from '../../protocol/formats';
import type { Guid, Key } from '../../protocol/names';
import type { Values } from '../../protocol/values';
import type { Link } from '../connection/shared-channel';
import { isContainer, type ObjectInfo } from '../objects/description';
import { createResource, openReader, type Writer } from './open-streams';

export interface ReadOptions extends Cancellable {
  /** Such as `WPD_RESOURCE_THUMBNAIL`. The default is the object's own data. */
  resource?: Key;
  /** The first byte wanted. A device that cannot seek is read from its start. */
  start?: number;
}

export interface WriteOptions extends Cancellable {
  modified?: Date;
  /** More properties for the new object. */
  properties?: Values;
}

export function endedEarly(received: number, size: number): WpdError {
  return new WpdError('transient', `The data ended after ${received} of ${size} bytes`);
}

/** Each chunk is the caller's to keep, unless `reuse` says that it is done with one before it asks for the next. */
export async function* readChunks(
  link: Link,
  object: ObjectInfo,
  options: ReadOptions,
  reuse: boolean = false,
): AsyncGenerator<Uint8Array, void> {
  const { start = 0, resource } = options;
  try {
    if (isContainer(object) && !resource) throw new WpdError('invalid', 'It is a folder', { advice: 'Name a file.' });
    const reader = await openReader(link, object.id, options);
    try {
      let position = start > 0 && (await reader.seek(start)) ? start : 0;
      for (let buffer: Buffer | undefined; ;) {
        if (!buffer || !reuse) buffer = fileBuffer(reader.bufferSize);
        const chunk = await reader.read(buffer);
        if (chunk.length === 0) break;
        position += chunk.length;
        if (position > start) yield chunk.subarray(Math.max(0, chunk.length - (position - start)));
      }
      if (!resource && position < (object.size ?? 0)) throw endedEarly(position, object.size ?? 0);
    } finally {
      await reader.close();
    }
  } catch (error) {
    throw explain(error, `Cannot read ${object.path}`);
  }
}

/** What WPD wants to know of a new file. */
export function fileProperties(
  parentId: string,
  name: string,
  size: number,
  { modified, properties }: WriteOptions,
): Values {
  const { contentType, format } = fileTypeOf(name);
  return {
    WPD_OBJECT_PARENT_ID: parentId,
    WPD_OBJECT_SIZE: BigInt(size),
    WPD_OBJECT_ORIGINAL_FILE_NAME: name,
    WPD_OBJECT_NAME: splitExtension(name)[0],
    WPD_OBJECT_CONTENT_TYPE: contentType,
    WPD_OBJECT_FORMAT: format,
    ...(modified && { WPD_OBJECT_DATE_MODIFIED: modified }),
    ...properties,
  };
}

export async function writeResource(
  link: Link,
  objectId: string,
  key: Key,
  format: Guid,
  data: Uint8Array,
  options: Cancellable,
): Promise<void> {
  const attributes: Values = {
    WPD_OBJECT_ID: objectId,
    WPD_RESOURCE_ATTRIBUTE_RESOURCE_KEY: [key],
    WPD_RESOURCE_ATTRIBUTE_TOTAL_SIZE: BigInt(data.length),
    WPD_RESOURCE_ATTRIBUTE_FORMAT: format,
  };
  await (await createResource(link, attributes, options)).fill((writer) => writer.write(data));
}

/** Commits when it is ended, and reverts when it is destroyed first. */
export function writableOn(opening: () => Promise<Writer>, signal: AbortSignal | undefined): Writable {
  let writer: Writer;
  let working: Promise<unknown> = Promise.resolve();
  const run = (work: Promise<unknown>, done: (error?: Error) => void): void => {
    working = work.then(() => done(), done);
  };
  return new Writable({
    signal,
    construct: (done) =>
      run(
        opening().then((opened) => (writer = opened)),
        done,
      ),
    write: (chunk: Buffer, _encoding, done) => run(writer.write(chunk), done),
    final: (done) => run(writer.commit(), done),
    destroy: (error, done) => void working.then(() => (writer as Writer | undefined)?.revert()).then(() => done(error)),
  });
}
