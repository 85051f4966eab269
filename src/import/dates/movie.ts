// The boxes of MP4, MOV and Canon's CR3 that tell when, and with what, it was shot. Only their headers are walked.
import type { FileWindow } from './file-window';
import { readPicture, type PictureFacts } from './picture';
import { isPlausibleForDevice, parseWallTime, parseZone } from '../../helpers/wall-clock';

const MOST_BOXES = 2000;
const LONGEST_VALUE = 256;
const CANON_UUID = '85c0b687820f11e08111f4ce462b6a48';
/** Boxes that only cameras write, which keep local time in the header: Nikon, Panasonic, Olympus, Fujifilm, Pentax, GoPro. */
const CAMERA_BOXES: string[] = ['NCDT', 'PANA', 'OLYM', 'MVTG', 'FFMV', 'PENT', 'TAGS', 'CNCV', 'FIRM'];

export interface MovieHeader {
  /** The standard says UTC, and many cameras write their wall clock. */
  time: number;
  duration: number;
  /** Where the file shows which kind of device wrote it. */
  clock?: 'utc' | 'wall';
}

export interface MovieFacts extends PictureFacts {
  header?: MovieHeader;
}

function* boxesIn(parent: FileWindow | undefined): Generator<[type: string, body: FileWindow]> {
  for (let at = 0, boxes = 0; parent && at + 8 <= parent.size && boxes < MOST_BOXES; boxes++) {
    const head = parent.read(at, 16);
    const stated = head.readUInt32BE(0);
    const isLong = stated === 1 && head.length === 16;
    const size = isLong ? Number(head.readBigUInt64BE(8)) : stated || parent.size - at;
    const headSize = isLong ? 16 : 8;
    if (size < headSize) return;
    yield [head.toString('latin1', 4, 8), parent.part(at + headSize, size - headSize)];
    at += size;
  }
}

function boxIn(parent: FileWindow | undefined, wanted: string): FileWindow | undefined {
  for (const [type, body] of boxesIn(parent)) if (type === wanted) return body;
  return undefined;
}

function textIn(box: FileWindow | undefined, offset: number): string | undefined {
  return box?.read(offset, LONGEST_VALUE).toString().replace(/\0.*/s, '').trim() || undefined;
}

/** QuickTime's metadata, by keys such as `com.apple.quicktime.model`. */
function keyedValues(box: FileWindow | undefined): [key: string, value: string | undefined][] {
  // In MP4 the box begins with a version, and in QuickTime not.
  const meta = box?.read(4, 4).toString('latin1') === 'hdlr' ? box : box?.part(4);
  const keys = [...boxesIn(boxIn(meta, 'keys')?.part(8))].map(([, body]) => textIn(body, 0));
  return [...boxesIn(boxIn(meta, 'ilst'))].map(([type, item]) => [
    keys[Buffer.from(type, 'latin1').readUInt32BE() - 1] ?? type,
    textIn(boxIn(item, 'data'), 8),
  ]);
}

function readHeader(box: FileWindow | undefined): Omit<MovieHeader, 'clock'> | undefined {
  const data = box?.read(0, 32);
  if (data?.length !== 32) return undefined;
  const [seconds, scale, units] =
    data[0] === 1
      ? [Number(data.readBigUInt64BE(4)), data.readUInt32BE(20), Number(data.readBigUInt64BE(24))]
      : [data.readUInt32BE(4), data.readUInt32BE(12), data.readUInt32BE(16)];
  // It counts from 1904, but some writers count from 1970.
  const time = [Date.UTC(1904, 0), 0].map((epoch) => epoch + 1000 * seconds).find(isPlausibleForDevice);
  return time === undefined ? undefined : { time, duration: scale > 0 ? (1000 * units) / scale : 0 };
}

/** Canon puts Exif into its movies and its CR3 pictures. */
async function readCanon(movie: FileWindow | undefined, userData: FileWindow | undefined): Promise<PictureFacts> {
  const [, own] =
    [...boxesIn(movie)].find(([type, body]) => type === 'uuid' && body.read(0, 16).toString('hex') === CANON_UUID) ??
    [];
  const facts: PictureFacts = {};
  for (const box of [
    boxIn(own?.part(16), 'CMT2'),
    boxIn(own?.part(16), 'CMT1'),
    boxIn(boxIn(userData, 'CNTH'), 'CNDA'),
  ]) {
    const { taken, model } = box ? await readPicture(box) : facts;
    facts.taken ??= taken;
    facts.model ??= model;
  }
  return facts;
}

/** Undefined if the file is no movie. */
export async function readMovie(file: FileWindow): Promise<MovieFacts | undefined> {
  if (!/^(ftyp|moov|mdat|wide|free|skip|pnot)$/.test(file.read(4, 4).toString('latin1'))) return undefined;
  const movie = boxIn(file, 'moov');
  if (!movie) return undefined;
  const userData = boxIn(movie, 'udta');
  const values = new Map([movie, userData].flatMap((parent) => keyedValues(boxIn(parent, 'meta'))));
  const canon = await readCanon(movie, userData);
  const header = readHeader(boxIn(movie, 'mvhd'));

  const dates = [
    values.get('com.apple.quicktime.creationdate'),
    values.get('\xa9day'),
    textIn(boxIn(userData, '\xa9day'), 4),
  ];
  const zone = parseZone(values.get('com.samsung.android.utc_offset'));
  const isPhone = [...values.keys()].some((key) => /^com\.(android|apple|samsung)\./.test(key));
  const isCamera = [...boxesIn(userData)].some(([type]) => CAMERA_BOXES.includes(type));
  return {
    taken:
      dates.map((text) => parseWallTime(text)).find((time) => time?.zone !== undefined) ??
      canon.taken ??
      (header && zone !== undefined ? { wall: header.time + zone, zone } : undefined),
    model: values.get('com.apple.quicktime.model') ?? values.get('com.android.model') ?? canon.model,
    header: header && { ...header, clock: isCamera ? 'wall' : isPhone ? 'utc' : undefined },
  };
}
