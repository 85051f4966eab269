// Formats that wrap a JPEG or an Exif block in a structure of their own.
import { merge, type Findings } from '../capture';
import type { FileWindow } from '../file-window';
import { wallFromSeconds } from '../metadata/date-text';
import { readExif } from '../metadata/exif';
import { photoshopResources, readIptc } from '../metadata/iptc';
import { TiffDirectory } from '../metadata/tiff-directory';
import { readXmp } from '../metadata/xml';
import { readJpeg } from './jpeg';

const MOST_SECTIONS = 64;
const SEARCHED_BYTES: number = 64 << 10;
const PANASONIC_PREVIEW = 0x002e;
const PHOTOSHOP_READERS: Map<number, (body: FileWindow) => Findings> = new Map([
  [0x0404, readIptc],
  [0x0422, readExif],
  [0x0424, readXmp],
]);

/** Fujifilm's RAF. */
export function readRaf(file: FileWindow): Findings {
  return readJpeg(file.part(file.uint(84, 4)));
}

/** Panasonic's RW2, whose maker's note is only in its preview. */
export function readRw2(file: FileWindow): Findings {
  return merge([readExif(file), readJpeg(TiffDirectory.first(file)?.value(PANASONIC_PREVIEW))]);
}

/** Minolta's MRW. */
export function readMrw(file: FileWindow): Findings {
  for (let at = 8, left = MOST_SECTIONS; left > 0; at += 8 + file.uint(at + 4, 4), left--)
    if (file.latin1(at, 4) === '\0TTW') return readExif(file.part(at + 8));
  return {};
}

/** A list of names and values in UTF-16, after a table of their offsets. */
function readX3fProperties(section: FileWindow): Findings {
  const words = section.read(24 + 8 * section.uint(8, 4, true), SEARCHED_BYTES).toString('utf16le');
  const valueOf = (name: string): string | undefined => new RegExp(`(?:^|\0)${name}\0([^\0]+)`).exec(words)?.[1];
  return { noted: wallFromSeconds(Number(valueOf('TIME'))), model: valueOf('CAMMODEL'), serial: valueOf('CAMSERIAL') };
}

/** Sigma's X3F, which ends with the offset of its list of sections. */
export function readX3f(file: FileWindow): Findings {
  const list = file.part(file.uint(file.size - 4, 4, true));
  return merge(
    Array.from({ length: Math.min(list.uint(8, 4, true), MOST_SECTIONS) }, (_, index) => {
      const entry = list.part(12 + 12 * index);
      const section = file.part(entry.uint(0, 4, true), entry.uint(4, 4, true));
      return entry.latin1(8, 4) === 'PROP' ? readX3fProperties(section) : readJpeg(section.part(28));
    }),
  );
}

/** Photoshop's PSD, whose resources follow its colour table. */
export function readPsd(file: FileWindow): Findings {
  const resources = [...photoshopResources(file.part(34 + file.uint(26, 4)))];
  return merge(resources.map(([id, body]) => PHOTOSHOP_READERS.get(id)?.(body)));
}

/** For GIF, BPG and the like: looks for Exif and XMP near the start, without following the format's structure. */
export function searchForMetadata(file: FileWindow): Findings {
  const head = file.latin1(0, SEARCHED_BYTES);
  const exif = Math.max(head.indexOf('II*\0\x08\0\0\0'), head.indexOf('MM\0*\0\0\0\x08'));
  const xmp = head.indexOf('<x:xmpmeta');
  return merge([readExif(file.part(exif)), readXmp(file.part(xmp))]);
}
