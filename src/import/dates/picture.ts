// The date and the camera of a picture, through exifreader.
import type { ExpandedTags, IncludeTagsOptions } from 'exifreader';
import type { FileWindow } from './file-window';
import { parseWallTime, parseZone, type WallTime } from '../../helpers/wall-clock';

/** An Exif block has at most 64 KiB, and stands near the start. */
const HEAD_BYTES: number = 72 << 10;
const WIDE_BYTES: number = 2 << 20;
const LARGEST_FOR_WIDE_LOOK: number = 2 ** 31 - 1;
const DATE_TAGS = [
  ['DateTimeOriginal', 'OffsetTimeOriginal'],
  ['DateTimeDigitized', 'OffsetTimeDigitized'],
] as const;
const EXIF_TAGS: string[] = [...DATE_TAGS.flat(), 'DateTime', 'Model'];
/** Olympus and Panasonic write TIFF under a number of their own. */
const TIFF_KIN: RegExp = /^(IIR[OS]|IIU\0|MMOR)/;

export interface PictureFacts {
  taken?: WallTime;
  model?: string;
  serial?: string;
}

type ExifReader = typeof import('exifreader');
let reader: Promise<ExifReader> | undefined;

async function tagsIn(data: Buffer, wanted: 'exif' | 'all text'): Promise<Partial<ExpandedTags>> {
  // To Node it is a CommonJS package, whose exports are the default one.
  const exif = await (reader ??= import('exifreader').then(
    (module) => (module as unknown as { default: ExifReader }).default,
  ));
  if (TIFF_KIN.test(data.toString('latin1', 0, 4))) data.write(data[0] === 0x49 ? '*\0' : '\0*', 2, 'latin1');
  const includeTags: IncludeTagsOptions =
    wanted === 'exif' ? { exif: EXIF_TAGS } : { exif: EXIF_TAGS, xmp: true, png: true };
  try {
    return exif.load(data, { expanded: true, includeTags });
  } catch {
    // A damaged picture is still imported.
    return {};
  }
}

function textOf(tags: object | undefined, name: string): string | undefined {
  const text = (tags as Record<string, { description?: unknown } | undefined> | undefined)?.[name]?.description;
  return typeof text === 'string' ? text.replace(/\0.*/s, '').trim() || undefined : undefined;
}

function whenTaken({ exif }: Partial<ExpandedTags>): WallTime | undefined {
  for (const [date, offset] of DATE_TAGS) {
    const time = parseWallTime(textOf(exif, date));
    if (time) return { wall: time.wall, zone: parseZone(textOf(exif, offset)) };
  }
  return undefined;
}

/** Screenshots and edited pictures have no more than these. */
function whenMade({ exif, xmp, pngText }: Partial<ExpandedTags>): WallTime | undefined {
  const texts = [
    ...['DateTimeOriginal', 'DateCreated', 'CreateDate'].map((name) => textOf(xmp, name)),
    textOf(pngText, 'Creation Time'),
    textOf(exif, 'DateTime'),
  ];
  return texts.map((text) => parseWallTime(text)).find(Boolean);
}

/** Both ends of the file, each in its place: editors put a TIFF's tags last. Pages that stay untouched cost nothing. */
function bothEnds(file: FileWindow): Buffer {
  const data = Buffer.alloc(file.size);
  const tail = Math.max(WIDE_BYTES, file.size - WIDE_BYTES);
  file.readInto(data.subarray(0, WIDE_BYTES), 0);
  file.readInto(data.subarray(tail), tail);
  return data;
}

export async function readPicture(file: FileWindow): Promise<PictureFacts> {
  const head = file.read(0, HEAD_BYTES);
  const start = head.toString('latin1', 0, 16);
  // Fujifilm's RAW begins with the place of a JPEG.
  if (start === 'FUJIFILMCCD-RAW ' && head.length > 92 && head.readUInt32BE(84) > 92)
    return readPictureIn(file.part(head.readUInt32BE(84)));
  return readPictureIn(file, head);
}

async function readPictureIn(file: FileWindow, head: Buffer = file.read(0, HEAD_BYTES)): Promise<PictureFacts> {
  let tags = await tagsIn(head, 'exif');
  if (!whenTaken(tags)) {
    const mayLieFarther = /^(II|MM|\x89PNG|RIFF|....ftyp)/s.test(head.toString('latin1', 0, 8));
    const wider = mayLieFarther && file.size <= LARGEST_FOR_WIDE_LOOK ? bothEnds(file) : file.read(0, 4 * HEAD_BYTES);
    tags = { ...tags, ...(await tagsIn(wider, 'all text')) };
  }
  return { taken: whenTaken(tags) ?? whenMade(tags), model: textOf(tags.exif, 'Model') };
}
