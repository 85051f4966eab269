import { once } from 'node:events';
import type { OutgoingHttpHeaders } from 'node:http';
import { isContainer } from '../../operations/objects/description';
import { WpdError } from '../../protocol/errors';
import { existing, lookAgain, mediaTypeOf, versionOf, type Context } from '../dav/resource';
import { checkConditions, rangeOf } from '../http/conditions';
import type { Exchange } from '../http/exchange';
import { Refusal } from '../http/refusal';
import { sendThumbnail } from '../thumbnails/send-thumbnail';
import { sendPage } from './page';

/**
 * The headers wait for the first chunk, so that a failure to open has its status. The last chunk waits for the end of
 * the data: if the file has changed or is longer than listed, the client must not get what looks like all of it.
 */
async function pour(
  { response, signal }: Exchange,
  chunks: AsyncIterable<Buffer>,
  status: number,
  headers: OutgoingHttpHeaders,
  length: number,
): Promise<void> {
  let sent = 0;
  let last: Buffer | undefined;
  for await (const chunk of chunks) {
    if ((sent += chunk.length) > length) throw new WpdError('failed', 'The file is longer than the device lists it');
    if (sent === length) last = chunk;
    else {
      if (!response.headersSent) response.writeHead(status, headers);
      if (!response.write(chunk)) await once(response, 'drain', { signal });
    }
  }
  if (sent < length) throw new WpdError('failed', 'The file is shorter than the device lists it');
  if (!response.headersSent) response.writeHead(status, headers);
  response.end(last);
}

/** GET and HEAD. */
export async function get(context: Context): Promise<void> {
  const { exchange, drive, resource, shown, cleanUps } = context;
  const [problem] = resource.parent?.contents.problems ?? [];
  // The file may be the one that the device cannot describe.
  if (problem && !resource.object) throw problem.error;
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

  const { size, isProven } = await drive.lengths.of(object);
  const range = size === 0 ? undefined : rangeOf(exchange, size, version);
  const length = range ? range.end - range.start + 1 : size;
  Object.assign(headers, { 'Accept-Ranges': 'bytes', 'Content-Length': length });
  if (range) headers['Content-Range'] = `bytes ${range.start}-${range.end}/${size}`;
  const status = range ? 206 : 200;
  if (exchange.method === 'HEAD') return void exchange.response.writeHead(status, headers).end();

  // rclone reads as many bytes as it was shown, and would pass them off as the whole file.
  if (exchange.client === 'rclone' && (shown.get(exchange.clientId, resource.names) ?? object).size !== object.size)
    throw new Refusal(412, `${object.path} has changed since it was listed. Read it again.`, { isNews: true });
  if (!isProven) cleanUps.expect(resource.names, 'the device gives no length for it, so a copy may be incomplete');
  // A range that should end with the file is read to the end of the data, which shows whether it does.
  const end = range && range.end < size - 1 ? range.end : undefined;
  const chunks = drive.device.createReadStream(object, { start: range?.start, end, signal: exchange.signal });
  await pour(exchange, chunks, status, headers, length);
}
