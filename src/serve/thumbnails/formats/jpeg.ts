import { numberAt, readerOf, UNKNOWN_PHOTO, type Photo, type ReadAt, type Size, type Span } from './photo';
import { parseExif } from './tiff';

const MARKERS = { jfif: 0xe0, exif: 0xe1, scan: 0xda, fill: 0xff } as const;
/** Baseline, extended and progressive. Browsers show no others, such as the lossless kind that holds RAW data. */
const SHOWN_FRAMES: number[] = [0xc0, 0xc1, 0xc2];
const EXIF_SIGNATURE = 'Exif\0\0';
const MOST_SEGMENTS = 64;
const HEAD_BYTES = 10;

/** It begins with the marker, and `head` is its first bytes. */
interface Segment extends Span {
  marker: number;
  head: Buffer;
}

/** Those before the picture's data. */
async function* segments(read: ReadAt, start: number): AsyncGenerator<Segment> {
  if (numberAt(await read(start, 2), 0, 2) !== 0xffd8) return;
  for (let at = start + 2, count = 0; count < MOST_SEGMENTS; count++) {
    const head = await read(at, HEAD_BYTES);
    const marker = numberAt(head, 1, 1);
    if (head[0] !== 0xff || marker === MARKERS.scan) return;
    const length = marker === MARKERS.fill ? 1 : 2 + numberAt(head, 2, 2);
    yield { marker, head, start: at, length };
    at += length;
  }
}

function isExif({ marker, head }: Segment): boolean {
  return marker === MARKERS.exif && head.toString('latin1', 4) === EXIF_SIGNATURE;
}

/** Undefined unless a JPEG that browsers can show begins at `start`. */
export async function jpegSize(read: ReadAt, start: number = 0): Promise<Size | undefined> {
  for await (const { marker, head } of segments(read, start)) {
    if (SHOWN_FRAMES.includes(marker)) return { width: numberAt(head, 7, 2), height: numberAt(head, 5, 2) };
  }
  return undefined;
}

export async function parseJpeg(read: ReadAt, start: number = 0): Promise<Photo> {
  for await (const segment of segments(read, start)) {
    if (!isExif(segment)) continue;
    const exif = await parseExif(read, segment.start + HEAD_BYTES);
    return { ...exif, storedSize: async () => (await exif.storedSize()) ?? jpegSize(read, start) };
  }
  return UNKNOWN_PHOTO;
}

/** An Exif segment whose one directory has one entry. */
function orientationSegment(orientation: number): Buffer {
  const entry = [0x01, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0];
  const body = [...Buffer.from(`${EXIF_SIGNATURE}MM\0*`), 0, 0, 0, 8, 0, 1, ...entry, 0, 0, 0, 0];
  return Buffer.from([0xff, MARKERS.exif, 0, body.length + 2, ...body]);
}

/** Replaces the JPEG's Exif block, unless it has this orientation already. The picture's data is not touched. */
export async function withOrientation(jpeg: Buffer, orientation: number): Promise<Buffer> {
  const read = readerOf(jpeg);
  if (((await parseJpeg(read)).orientation ?? 1) === orientation) return jpeg;
  // A JFIF segment must stay the first.
  const front = jpeg[3] === MARKERS.jfif ? 4 + numberAt(jpeg, 4, 2) : 2;
  const parts = [jpeg.subarray(0, front), orientationSegment(orientation)];
  let from = front;
  for await (const segment of segments(read, 0)) {
    if (!isExif(segment)) continue;
    parts.push(jpeg.subarray(from, segment.start));
    from = segment.start + segment.length;
  }
  return Buffer.concat([...parts, jpeg.subarray(from)]);
}
