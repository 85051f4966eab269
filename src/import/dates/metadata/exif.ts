// Reads a TIFF structure: an Exif block, a TIFF picture, or one of the many RAW formats that are built like one.
import { parseZone, type WallTime } from '../../../helpers/wall-clock';
import { merge, type Findings } from '../capture';
import type { FileWindow } from '../file-window';
import { parseDateText } from './date-text';
import { readIptc, readPhotoshopResources } from './iptc';
import { readMakerNote } from './maker-notes';
import { TiffDirectory } from './tiff-directory';
import { readXmp } from './xml';

const TAGS = {
  make: 0x010f,
  model: 0x0110,
  dateTime: 0x0132,
  xmp: 0x02bc,
  iptc: 0x83bb,
  photoshop: 0x8649,
  exif: 0x8769,
  dateTimeOriginal: 0x9003,
  dateTimeDigitized: 0x9004,
  offsetTimeOriginal: 0x9011,
  offsetTimeDigitized: 0x9012,
  bodySerialNumber: 0xa431,
  dngSerialNumber: 0xc62f,
} as const;

/** The block may begin with the `Exif\0\0` that it has in a JPEG. */
export function readExif(block: FileWindow): Findings {
  const main = TiffDirectory.first(block.latin1(0, 5) === 'Exif\0' ? block.part(6) : block);
  if (!main) return {};
  // Some RAW formats keep Exif's fields in the first directory.
  const exif = main.child(TAGS.exif) ?? main;
  const text = (tag: number): string | undefined => exif.text(tag) ?? main.text(tag);
  const dateAt = (tag: number, zoneTag: number): WallTime | undefined => {
    const time = parseDateText(text(tag));
    return time && { wall: time.wall, zone: parseZone(text(zoneTag)) };
  };
  const inner = (tag: number, read: (value: FileWindow) => Findings): Findings | undefined => {
    const value = main.value(tag);
    return value && read(value);
  };
  const own: Findings = {
    taken:
      dateAt(TAGS.dateTimeOriginal, TAGS.offsetTimeOriginal) ??
      dateAt(TAGS.dateTimeDigitized, TAGS.offsetTimeDigitized),
    modified: parseDateText(text(TAGS.dateTime)),
    model: text(TAGS.model),
    serial: text(TAGS.bodySerialNumber) ?? text(TAGS.dngSerialNumber),
  };
  if (own.taken && own.serial) return own;
  return merge([
    own,
    readMakerNote(exif, text(TAGS.make), own.model),
    inner(TAGS.xmp, readXmp),
    inner(TAGS.iptc, readIptc),
    inner(TAGS.photoshop, readPhotoshopResources),
  ]);
}
