import type { OutgoingHttpHeaders } from 'node:http';
import type { ObjectInfo } from '../../operations/objects/description';
import { versionOf, type Context } from '../dav/resource';
import type { Drive } from '../device/drive';
import { ThumbnailCache } from './cache';
import { ThumbnailFetch, type Thumbnail } from './fetch-thumbnail';

/** For a URL with `v=`, which its client changes whenever the file does. */
const KEEP_FOR_A_YEAR = 'private, max-age=31536000, immutable';

/** A file's version includes its id, which holds for one connection. */
const caches: WeakMap<Drive, ThumbnailCache> = new WeakMap();

async function thumbnailOf({ exchange, drive }: Context, file: ObjectInfo): Promise<Thumbnail> {
  const cache = caches.get(drive) ?? new ThumbnailCache();
  caches.set(drive, cache);
  const fetch = new ThumbnailFetch(drive, file, exchange.signal);
  const version = `${versionOf(file).etag} ${file.path}`;
  const isLarge = exchange.query.get('thumbnail') === 'large';
  const large = isLarge ? await cache.get(`large ${version}`, () => fetch.large()) : undefined;
  if (large?.picture) return large;
  const small = await cache.get(`small ${version}`, () => fetch.small());
  return { ...small, isFinal: small.isFinal && large?.isFinal !== false };
}

/** Answers `?thumbnail` and `?thumbnail=large`. `validators` are the file's ETag and Last-Modified. */
export async function sendThumbnail(
  context: Context,
  file: ObjectInfo,
  validators: OutgoingHttpHeaders,
): Promise<void> {
  const { exchange, resource } = context;
  if (resource.held) return exchange.send(204);
  const { picture, isFinal } = await thumbnailOf(context, file);
  const caching = isFinal && exchange.query.has('v') && { 'Cache-Control': KEEP_FOR_A_YEAR };
  // Having none is no error, and a browser would log one for each picture.
  if (!picture) return exchange.send(204, { ...caching });
  const type = picture[0] === 0x89 ? 'image/png' : 'image/jpeg';
  exchange.send(200, { ...(isFinal && validators), ...caching, 'Content-Type': type }, picture);
}
