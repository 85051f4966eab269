// Chooses among the pictures that a photo holds, and decides which way up a thumbnail goes.
import { jpegSize, parseJpeg, withOrientation } from './formats/jpeg';
import { readerOf, type Photo, type ReadAt, type Size, type Span } from './formats/photo';
import { LIMITS, type ThumbnailKind } from './limits';

/** A preview longer than this may have a thumbnail of its own, as those of RAF and RW2 do. */
const LONG_PREVIEW_BYTES: number = 64 << 10;
const MOST_TRIED = 8;
/** The orientations from this one on swap width and height. */
const FIRST_SIDEWAYS = 5;

/** 1 for wide, -1 for tall and 0 for square. A photo of unknown size is taken to be as wide as a sensor is. */
function shapeOf(size: Size | undefined): number {
  return size ? Math.sign(size.width - size.height) : 1;
}

async function firstJpeg(read: ReadAt, spans: Span[], kind: ThumbnailKind): Promise<Buffer | undefined> {
  for (const { start, length } of spans.slice(0, MOST_TRIED)) {
    if (length > LIMITS[kind].previewBytes || !(await jpegSize(read, start))) continue;
    const jpeg = await read(start, length);
    if (jpeg.length === length && (await jpegSize(readerOf(jpeg)))) return jpeg;
  }
  return undefined;
}

async function shortestFirst(photo: Photo): Promise<Span[]> {
  return (await photo.previews()).filter(({ length }) => length > 0).sort((one, other) => one.length - other.length);
}

/** The smallest or the largest JPEG inside the photo, upright. */
export async function embeddedPreview(read: ReadAt, photo: Photo, kind: ThumbnailKind): Promise<Buffer | undefined> {
  const spans = await shortestFirst(photo);
  if (kind === 'large') spans.reverse();
  else if (spans[0] && spans[0].length > LONG_PREVIEW_BYTES)
    spans.unshift(...(await shortestFirst(await parseJpeg(read, spans[0].start))));
  const jpeg = await firstJpeg(read, spans, kind);
  if (!jpeg || !photo.orientation) return jpeg;
  // A preview is stored as its photo is, but a few programs turn it.
  const isTurned =
    photo.orientation >= FIRST_SIDEWAYS &&
    shapeOf(await jpegSize(readerOf(jpeg))) < 0 &&
    shapeOf(await photo.storedSize()) > 0;
  return withOrientation(jpeg, isTurned ? 1 : photo.orientation);
}

/** A camera gives its thumbnail as the photo is stored, and a phone may have turned it already. */
export async function uprightThumbnail(read: ReadAt, photo: Photo, thumbnail: Buffer): Promise<Buffer> {
  const { orientation = 1 } = photo;
  const size = await jpegSize(readerOf(thumbnail));
  const stated = (await parseJpeg(readerOf(thumbnail))).orientation ?? 1;
  if (orientation === 1 || stated !== 1 || !size) return thumbnail;
  const likeness = orientation >= FIRST_SIDEWAYS ? shapeOf(size) * shapeOf(await photo.storedSize()) : 0;
  if (likeness !== 0) return likeness > 0 ? withOrientation(thumbnail, orientation) : thumbnail;
  // The shapes cannot tell for a square or a half turn, so the photo's own thumbnail is the safer one.
  return (await embeddedPreview(read, photo, 'small')) ?? thumbnail;
}
