// Finds the metadata of pictures that consist of boxes: HEIC, AVIF, JPEG XL and JPEG 2000.
import { attempt } from '../../../helpers/attempt';
import { boxesIn, boxIn, metaIn, uuidBoxIn } from '../boxes';
import { merge, type Findings } from '../capture';
import { FileWindow } from '../file-window';
import { readExif } from '../metadata/exif';
import { readIptc } from '../metadata/iptc';
import { readXmp } from '../metadata/xml';

const MOST_ITEMS = 4096;
const LONGEST_BLOCK: number = 1 << 20;
export const XMP_UUID = 'be7acfcb97a942e89c71999491e3afac';
const JPEG_2000_BOXES: [uuid: string, read: (body: FileWindow) => Findings][] = [
  [Buffer.from('JpgTiffExif->JP2').toString('hex'), readExif],
  [XMP_UUID, readXmp],
  ['33c7a4d2b81d4723a0baf1a3e097ad38', readIptc],
];

/** In HEIF and JPEG XL, an Exif block begins with the offset of its TIFF header. */
function readExifItem(item: FileWindow): Findings {
  return readExif(item.part(4 + item.uint(0, 4)));
}

/** The readers of the items that hold metadata, by the item's id. */
function metadataItems(info: FileWindow | undefined): Map<number, (item: FileWindow) => Findings> {
  const readers = new Map<number, (item: FileWindow) => Findings>();
  for (const [, entry] of boxesIn(info?.part(info.uint(0, 1) === 0 ? 6 : 8))) {
    const idSize = entry.uint(0, 1) >= 3 ? 4 : 2;
    const description = entry.latin1(6 + idSize, 64);
    if (description.startsWith('Exif')) readers.set(entry.uint(4, idSize), readExifItem);
    else if (/^mime.*rdf\+xml/s.test(description)) readers.set(entry.uint(4, idSize), readXmp);
  }
  return readers;
}

/** Walks the `iloc` box, whose version and first two bytes give the sizes of its fields. Only an item's first extent is used. */
function* itemsIn(file: FileWindow, meta: FileWindow | undefined): Generator<[id: number, item: FileWindow]> {
  const table = boxIn(meta, 'iloc');
  if (!table) return;
  let at = 0;
  const next = (length: number): number => table.uint((at += length) - length, length);
  const [version, , sizes] = [next(1), next(3), next(2)];
  const [offsetSize, lengthSize, baseSize] = [sizes >> 12, (sizes >> 8) & 15, (sizes >> 4) & 15];
  const indexSize = version > 0 ? sizes & 15 : 0;
  const idSize = version < 2 ? 2 : 4;
  const inlineData = boxIn(meta, 'idat');
  for (let left = Math.min(next(idSize), MOST_ITEMS); left > 0 && at < table.size; left--) {
    const [id, method, , base, extents] = [next(idSize), next(version > 0 ? 2 : 0), next(2), next(baseSize), next(2)];
    const end = at + extents * (indexSize + offsetSize + lengthSize);
    const [, offset, length] = [next(indexSize), next(offsetSize), next(lengthSize)];
    const source = (method & 15) === 1 ? inlineData : file;
    if (source && extents > 0) yield [id, source.part(base + offset, length || Infinity)];
    at = end;
  }
}

export function readHeif(file: FileWindow): Findings {
  const meta = metaIn(file);
  const readers = metadataItems(boxIn(meta, 'iinf'));
  return merge([...itemsIn(file, meta)].map(([id, item]) => readers.get(id)?.(item)));
}

export function readJpeg2000(file: FileWindow): Findings {
  return merge(
    JPEG_2000_BOXES.map(([uuid, read]) => {
      const body = uuidBoxIn(file, uuid);
      return body && read(body);
    }),
  );
}

export async function readJpegXl(file: FileWindow): Promise<Findings> {
  const { brotliDecompressSync } = await import('node:zlib');
  // A `brob` box holds another box's type, and its contents compressed with Brotli.
  const contentsOf = (wanted: string): FileWindow | undefined => {
    const [, box] = [...boxesIn(file)].find(([type, body]) => type === 'brob' && body.latin1(0, 4) === wanted) ?? [];
    const packed = box?.read(4, LONGEST_BLOCK);
    const bytes = packed && attempt(() => brotliDecompressSync(packed, { maxOutputLength: LONGEST_BLOCK }));
    return bytes ? FileWindow.ofBytes(bytes) : boxIn(file, wanted);
  };
  const [exif, xmp] = [contentsOf('Exif'), contentsOf('xml ')];
  return merge([exif && readExifItem(exif), xmp && readXmp(xmp)]);
}
