// Canon's CR3 holds three JPEG pictures: a thumbnail, a preview and, as its first track, one of full size.
import { findBox, skip, WHOLE_FILE } from './boxes';
import { numberAt, UNKNOWN_PHOTO, type Photo, type ReadAt, type Span } from './photo';
import { parseExif } from './tiff';

const METADATA_UUID = '85c0b687820f11e08111f4ce462b6a48';
const PREVIEW_UUID = 'eaf42b5e1c984b88b9fbb7dc406e4d16';
/** The THMB and PRVW boxes give the picture's dimensions and length first. */
const PICTURE_HEADER_BYTES = 16;

async function firstSample(read: ReadAt, movie: Span | undefined): Promise<Span[]> {
  const table = await findBox(read, movie, 'trak', 'mdia', 'minf', 'stbl');
  const [sizes, offsets] = [await findBox(read, table, 'stsz'), await findBox(read, table, 'co64')];
  if (!sizes || !offsets) return [];
  const size = await read(sizes.start, 16);
  const start = numberAt(await read(offsets.start, 16), 8, 8);
  return [{ start, length: numberAt(size, 4, 4) || numberAt(size, 12, 4) }];
}

export async function parseCr3(read: ReadAt): Promise<Photo> {
  const movie = await findBox(read, WHOLE_FILE, 'moov');
  const metadata = await findBox(read, movie, METADATA_UUID);
  const exif = await findBox(read, metadata, 'CMT1');
  return {
    ...(exif ? await parseExif(read, exif.start) : UNKNOWN_PHOTO),
    async previews() {
      const thumbnail = await findBox(read, metadata, 'THMB');
      const fullSize = await firstSample(read, movie);
      const holder = await findBox(read, WHOLE_FILE, PREVIEW_UUID);
      const preview = await findBox(read, holder && skip(holder, 8), 'PRVW');
      return [...[thumbnail, preview].flatMap((box) => (box ? skip(box, PICTURE_HEADER_BYTES) : [])), ...fullSize];
    },
  };
}
