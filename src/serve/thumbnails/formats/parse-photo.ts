import { parseCr3 } from './cr3';
import { parseHeif } from './heif';
import { parseJpeg } from './jpeg';
import { numberAt, UNKNOWN_PHOTO, type Photo, type ReadAt } from './photo';
import { parseTiff } from './tiff';

const RAF_JPEG_POINTER = 84;

/** Fujifilm's RAF points to one JPEG, whose Exif block stands for the whole file. */
async function parseRaf(read: ReadAt): Promise<Photo> {
  const pointer = await read(RAF_JPEG_POINTER, 8);
  const jpeg = { start: numberAt(pointer, 0, 4), length: numberAt(pointer, 4, 4) };
  return { ...(await parseJpeg(read, jpeg.start)), previews: () => Promise.resolve([jpeg]) };
}

const BY_FIRST_BYTES: [RegExp, (read: ReadAt) => Promise<Photo>][] = [
  [/^\xff\xd8/, parseJpeg],
  [/^(II|MM)/, parseTiff],
  [/^FUJIFILM/, parseRaf],
  [/^.{4}ftypcrx /s, parseCr3],
  [/^.{4}ftyp/s, parseHeif],
];

/** Files of other names are not opened to look for a preview. */
export const PHOTO_NAME: RegExp =
  /\.(jpe?g|jpe|mpo|hei[cf]|hif|tiff?|dng|cr[23]|nef|nrw|arw|sr2|orf|ori|rw2|rwl|raw|pef|raf|srw|3fr|erf|kdc|dcr|iiq)$/i;

export async function parsePhoto(read: ReadAt): Promise<Photo> {
  const head = (await read(0, 12)).toString('latin1');
  return BY_FIRST_BYTES.find(([pattern]) => pattern.test(head))?.[1](read) ?? UNKNOWN_PHOTO;
}
