import { once } from 'node:events';
import type { OutgoingHttpHeaders } from 'node:http';
import { isContainer, type ObjectInfo } from '../../api/objects/description';
import { isFatal, WpdError } from '../../protocol/errors';
import { existing, lookAgain, mediaTypeOf, versionOf, type Context } from '../dav/resource';
import { checkConditions, rangeOf } from '../http/conditions';
import type { Exchange } from '../http/exchange';
import { sendPage } from './page';

/** Sizes that a device gives where it knows none. */
const DOUBTFUL_SIZES: (number | null)[] = [null, 0, 0xffffffff];

/**
 * The headers wait for the first chunk, so that a failure to open has its status. The last chunk waits for the end of
 * the data: if the file has changed or is longer than listed, the client must not get what looks like all of it.
 */
async function pour(
  { response, signal }: Exchange,
  chunks: AsyncIterable<Buffer>,
  status: number,
  headers: OutgoingHttpHeaders,
  length: number | undefined,
): Promise<void> {
  let sent = 0;
  let last: Buffer | undefined;
  for await (const chunk of chunks) {
    if ((sent += chunk.length) > (length ?? Infinity))
      throw new WpdError('failed', 'The file is longer than the device lists it');
    if (sent === length) last = chunk;
    else {
      if (!response.headersSent) response.writeHead(status, headers);
      if (!response.write(chunk)) await once(response, 'drain', { signal });
    }
  }
  if (sent < (length ?? 0)) throw new WpdError('failed', 'The file is shorter than the device lists it');
  if (!response.headersSent) response.writeHead(status, { ...headers, 'Content-Length': sent });
  response.end(last);
}

async function sendThumbnail(
  { exchange, drive }: Context,
  object: ObjectInfo,
  headers: OutgoingHttpHeaders,
): Promise<void> {
  const options = { resource: 'WPD_RESOURCE_THUMBNAIL', signal: exchange.signal } as const;
  const data = await drive.device.readFile(object, options).catch((error: unknown) => {
    if (isFatal(error)) throw error;
  });
  // Having none is no error, and a browser would log one for each picture.
  if (data?.length)
    exchange.send(200, { ...headers, 'Content-Type': data[0] === 0x89 ? 'image/png' : 'image/jpeg' }, data);
  else exchange.send(204);
}

/** GET and HEAD. */
export async function get(context: Context): Promise<void> {
  const { exchange, drive, resource } = context;
  const listed = existing(resource);
  if (isContainer(listed)) return sendPage(context, listed);
  const isThumbnail = exchange.query.has('thumbnail');
  if (!isThumbnail && exchange.method !== 'HEAD') await lookAgain(context, resource);

  const object = existing(resource);
  const version = versionOf(object);
  const headers: OutgoingHttpHeaders = {
    ETag: version.etag,
    ...(version.modified && { 'Last-Modified': version.modified.toUTCString() }),
  };
  if (checkConditions(exchange, version)) return exchange.send(304, headers);
  if (isThumbnail) return sendThumbnail(context, object, headers);
  headers['Content-Type'] = mediaTypeOf(object);
  if (resource.held) return exchange.send(200, headers, resource.held.data);

  const size = DOUBTFUL_SIZES.includes(object.size) ? undefined : (object.size as number);
  const range = size === undefined ? undefined : rangeOf(exchange, size, version);
  const length = range ? range.end - range.start + 1 : size;
  if (length !== undefined) Object.assign(headers, { 'Accept-Ranges': 'bytes', 'Content-Length': length });
  if (range) headers['Content-Range'] = `bytes ${range.start}-${range.end}/${size}`;
  const status = range ? 206 : 200;
  if (exchange.method === 'HEAD')
    return void exchange.response
      .writeHead(status, { ...(object.size === 0 && { 'Content-Length': 0 }), ...headers })
      .end();
  await pour(
    exchange,
    drive.device.createReadStream(object, { ...range, signal: exchange.signal }),
    status,
    headers,
    length,
  );
}
