// Exif blocks, and the RAW formats that are built on TIFF: CR2, NEF, ARW, DNG, ORF, RW2, PEF and their like.
import { makerNotePreviews } from './maker-notes';
import type { Photo, ReadAt, Span } from './photo';
import { Directory } from './tiff-directory';

const TAGS = {
  panasonicJpeg: 0x002e,
  compression: 0x0103,
  photometric: 0x0106,
  stripOffsets: 0x0111,
  orientation: 0x0112,
  stripLengths: 0x0117,
  subDirectories: 0x014a,
  jpegOffset: 0x0201,
  jpegLength: 0x0202,
  exifDirectory: 0x8769,
  makerNote: 0x927c,
  width: 0xa002,
  height: 0xa003,
} as const;
const JPEG_COMPRESSIONS: number[] = [6, 7];
/** A mask, a colour filter array, linear RAW data, a depth map and a semantic mask. These may be JPEG too. */
const NOT_PICTURES: number[] = [4, 32803, 34892, 51177, 52527];
const MOST_DIRECTORIES = 16;

function previewsIn(directory: Directory): Span[] {
  const isOneJpeg =
    directory.count(TAGS.stripOffsets) === 1 &&
    JPEG_COMPRESSIONS.includes(directory.value(TAGS.compression)) &&
    !NOT_PICTURES.includes(directory.value(TAGS.photometric));
  return [
    directory.span(TAGS.jpegOffset, TAGS.jpegLength),
    directory.data(TAGS.panasonicJpeg),
    ...(isOneJpeg ? [directory.span(TAGS.stripOffsets, TAGS.stripLengths)] : []),
  ];
}

async function previewsFrom(first: Directory): Promise<Span[]> {
  const directories = [first];
  const seen = new Set([0]);
  for (const directory of directories) {
    for (const offset of [...(await directory.offsets(TAGS.subDirectories)), directory.next]) {
      if (seen.has(offset) || directories.length === MOST_DIRECTORIES) continue;
      seen.add(offset);
      directories.push(await Directory.at(first.tiff, offset));
    }
  }
  return directories.flatMap(previewsIn);
}

function photoOf(first: Directory): Photo {
  const orientation = first.value(TAGS.orientation);
  return {
    orientation: orientation >= 1 && orientation <= 8 ? orientation : undefined,
    async storedSize() {
      const exif = await first.child(TAGS.exifDirectory);
      const [width, height] = [exif.value(TAGS.width), exif.value(TAGS.height)];
      return width && height ? { width, height } : undefined;
    },
    previews: () => previewsFrom(first),
  };
}

/** `base` is where the block's TIFF header stands. */
export async function parseExif(read: ReadAt, base: number): Promise<Photo> {
  return photoOf(await Directory.first(read, base));
}

export async function parseTiff(read: ReadAt): Promise<Photo> {
  const first = await Directory.first(read, 0);
  return {
    ...photoOf(first),
    async previews() {
      const note = (await first.child(TAGS.exifDirectory)).data(TAGS.makerNote);
      return [...(await makerNotePreviews(first.tiff, note)), ...(await previewsFrom(first))];
    },
  };
}
