// Reads the boxes of MP4, MOV and Canon's CR3 that tell when, and with what, the file was shot.
import { parseZone } from '../../../helpers/wall-clock';
import { boxesIn, boxIn, metaIn, uuidBoxIn } from '../boxes';
import { headerAt, merge, type Findings, type MovieHeader } from '../capture';
import type { FileWindow } from '../file-window';
import { readDateText } from '../metadata/date-text';
import { readExif } from '../metadata/exif';
import { readSonyXml, readXmp } from '../metadata/xml';
import { XMP_UUID } from '../pictures/boxed-pictures';
import { readJpeg } from '../pictures/jpeg';
import { readNikonTags } from './nikon-tags';

const CANON_UUID = '85c0b687820f11e08111f4ce462b6a48';
/** Only cameras write these boxes, and they keep local time in the header: Nikon, Panasonic, Olympus, Fujifilm, Pentax, GoPro. */
const CAMERA_BOXES: string[] = ['NCDT', 'PANA', 'OLYM', 'MVTG', 'FFMV', 'PENT', 'TAGS', 'CNCV', 'FIRM'];
/** GoPro's firmware from the HERO11 (`H22.01`) on keeps UTC there. */
const GOPRO_IN_UTC: RegExp = /^H(2[2-9]|[3-9]\d)\./;

/** QuickTime's metadata, by keys such as `com.apple.quicktime.model`. */
function keyedValues(meta: FileWindow | undefined): [key: string, value: string | undefined][] {
  const keys = [...boxesIn(boxIn(meta, 'keys')?.part(8))].map(([, body]) => body.text());
  return [...boxesIn(boxIn(meta, 'ilst'))].map(([type, item]) => [
    keys[Buffer.from(type, 'latin1').readUInt32BE() - 1] ?? type,
    boxIn(item, 'data')?.text(8),
  ]);
}

function readHeader(box: FileWindow | undefined, clock: MovieHeader['clock']): MovieHeader | undefined {
  if (!box) return undefined;
  const size = box.uint(0, 1) === 1 ? 8 : 4;
  const [seconds, scale, units] = [box.uint(4, size), box.uint(4 + 2 * size, 4), box.uint(8 + 2 * size, size)];
  const duration = scale > 0 ? (1000 * units) / scale : 0;
  // It counts from 1904, but some writers count from 1970.
  return [Date.UTC(1904, 0), 0].map((epoch) => headerAt(epoch + 1000 * seconds, clock, duration)).find(Boolean);
}

function usualClock(userData: FileWindow | undefined, keys: string[]): MovieHeader['clock'] {
  if (GOPRO_IN_UTC.test(boxIn(userData, 'FIRM')?.text() ?? '')) return 'utc';
  if ([...boxesIn(userData)].some(([type]) => CAMERA_BOXES.includes(type))) return 'wall';
  return keys.some((key) => /^com\.(android|apple|samsung)\./.test(key)) ? 'utc' : undefined;
}

/** Each of GoPro's texts has a name, the type `c`, and two factors of its length. */
function readGoPro(settings: FileWindow): Findings {
  const bytes = settings.latin1(0, 4096);
  const textOf = (name: string): string | undefined => {
    const entry = settings.part(bytes.indexOf(`${name}c`));
    return entry.text(8, Math.min(entry.uint(5, 1) * entry.uint(6, 2), 256));
  };
  return { model: textOf('MINF'), serial: textOf('CASN') };
}

function readMakersBoxes(file: FileWindow, movie: FileWindow, userData: FileWindow | undefined): Findings {
  const canon = uuidBoxIn(movie, CANON_UUID);
  const places: [box: FileWindow | undefined, read: (body: FileWindow) => Findings][] = [
    [boxIn(canon, 'CMT2'), readExif],
    [boxIn(canon, 'CMT1'), readExif],
    [boxIn(boxIn(userData, 'CNTH'), 'CNDA'), readJpeg],
    [boxIn(boxIn(userData, 'NCDT'), 'NCTG'), readNikonTags],
    [boxIn(metaIn(file), 'xml '), readSonyXml],
    [boxIn(userData, 'GPMF'), readGoPro],
    [boxIn(userData, 'XMP_') ?? uuidBoxIn(file, XMP_UUID), readXmp],
  ];
  return merge(places.map(([box, read]) => box && read(box)));
}

export function readQuickTime(file: FileWindow): Findings {
  const movie = boxIn(file, 'moov');
  if (!movie) return {};
  const userData = boxIn(movie, 'udta');
  const values = new Map([movie, userData].flatMap((parent) => keyedValues(metaIn(parent))));
  const textOf = (type: string): string | undefined => values.get(type) ?? boxIn(userData, type)?.text(4);
  const makers = readMakersBoxes(file, movie, userData);
  const dates = [values.get('com.apple.quicktime.creationdate'), textOf('\xa9day')].map((text) => readDateText(text));
  const { noted, header: inUtc } = merge(dates);
  const own = readHeader(boxIn(movie, 'mvhd'), usualClock(userData, [...values.keys()]));
  // A program that converts a clip writes a new header, and keeps the date that is given as text.
  const header = inUtc ? { ...inUtc, duration: own?.duration ?? 0 } : own;
  const zone = parseZone(values.get('com.samsung.android.utc_offset'));
  return {
    taken:
      dates.find((date) => date.noted?.zone !== undefined)?.noted ??
      makers.taken ??
      (header && zone !== undefined ? { wall: header.time + zone, zone } : undefined),
    header,
    created: noted ?? makers.created,
    modified: makers.modified,
    model:
      values.get('com.apple.quicktime.model') ?? values.get('com.android.model') ?? makers.model ?? textOf('\xa9mod'),
    serial: makers.serial,
  };
}
