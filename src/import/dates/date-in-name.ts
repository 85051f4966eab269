// Reads the date that cameras and apps put into a file's name.
import { isPlausibleForDevice, localZone, parseWallTime } from '../../helpers/wall-clock';

interface NameDate {
  wall: number;
  /** False if the name gives only the day, and `wall` is its midnight. */
  hasTime: boolean;
  /** The name is in UTC, so `wall` assumes this computer's zone. */
  isFromUtc: boolean;
}

const PACKED_DAY = '(?<year>\\d{4})(?<month>\\d\\d)(?<day>\\d\\d)';
const SPACED_DAY = '(?<year>\\d{4})(?<dash>[-_.])(?<month>\\d\\d)\\k<dash>(?<day>\\d\\d)';
const PACKED_TIME = '(?<hour>[01]\\d|2[0-3])(?<minute>\\d\\d)(?<second>\\d\\d)';
const SPACED_TIME =
  '(?<hour>[01]?\\d|2[0-3])[-_.:h](?<minute>\\d\\d)[-_.:m](?<second>\\d\\d)(?:\\s?(?<half>[AP])M(?![a-z]))?';
/** macOS and WhatsApp put a word such as "at" or "um" between the day and the time. */
const BEFORE_TIME = '(?:[-_T ]| [\\p{L} ]{1,8} )';
const MEDIA_PREFIX = '(?:IMG|VID|MVIMG|PANO|MOV|WP|Screenshot|Photo|Video)';

/** The first that matches counts. Eight digits alone are too often a counter, so they need a time or a known prefix. */
const SPELLINGS: string[] = [
  // IMG_20200307_123456, 20200307_123456, PXL_20200307_123456789, Screenshot_20200307-123456
  `${PACKED_DAY}[-_T ]${PACKED_TIME}(?:\\d{3})?`,
  // IMG20200307123456, DJI_20200307123456_0001
  `${PACKED_DAY}${PACKED_TIME}`,
  // 00000IMG_00000_BURST20200307123456789
  `(?:BURST|${MEDIA_PREFIX}_?)${PACKED_DAY}${PACKED_TIME}\\d{3}`,
  // Dashboard cameras: 2020_0307_123456_001
  `(?<year>\\d{4})_(?<month>\\d\\d)(?<day>\\d\\d)_${PACKED_TIME}`,
  // WP_20200307_12_34_56_Pro
  `${PACKED_DAY}_${SPACED_TIME}`,
  // 2020-03-07 12.34.56, photo_2020-03-07_12-34-56, Screen Shot 2020-03-07 at 1.34.56 PM
  `${SPACED_DAY}${BEFORE_TIME}${SPACED_TIME}`,
  // signal-2020-03-07-123456
  `${SPACED_DAY}${BEFORE_TIME}${PACKED_TIME}(?:\\d{3})?`,
  // Telegram's exports: photo_1@07-03-2020_12-34-56
  `(?:photo|video|file)_\\d+@(?<day>\\d\\d)-(?<month>\\d\\d)-(?<year>\\d{4})_${SPACED_TIME}`,
  // IMG-20200307-WA0001, WP_20200307_001
  `^${MEDIA_PREFIX}[-_]${PACKED_DAY}`,
  `${PACKED_DAY}-WA\\d+`,
  // 2020-03-07 Beach
  SPACED_DAY,
];
let patterns: RegExp[] | undefined;

/** Facebook, WeChat and LINE's camera count milliseconds since 1970. */
const UNIX_TIME: RegExp = /^(?:FB_IMG_|FB_VID_|mmexport|wx_camera_|microMsg\.|LINE_MOVIE_)(\d{13})(?!\d)/i;
const NAMED_IN_UTC: RegExp = /^PXL_/i;

function fromUtc(time: number): NameDate | undefined {
  return isPlausibleForDevice(time) ? { wall: time + localZone(time), hasTime: true, isFromUtc: true } : undefined;
}

function wallOf({ year, month, day, hour = '0', minute = '00', second = '00', half }: Record<string, string>): number {
  const hours = half ? (Number(hour) % 12) + (half.toUpperCase() === 'P' ? 12 : 0) : Number(hour);
  return parseWallTime(`${year}-${month}-${day} ${String(hours).padStart(2, '0')}:${minute}:${second}`)?.wall ?? NaN;
}

export function dateInName(name: string): NameDate | undefined {
  const milliseconds = UNIX_TIME.exec(name)?.[1];
  if (milliseconds) return fromUtc(Number(milliseconds));
  patterns ??= SPELLINGS.map((spelling) => new RegExp(`(?<!\\d)${spelling}(?!\\d)`, 'iu'));
  for (const pattern of patterns) {
    const fields = pattern.exec(name)?.groups;
    const wall = fields ? wallOf(fields) : NaN;
    if (!isPlausibleForDevice(wall)) continue;
    const hasTime = fields?.hour !== undefined;
    return hasTime && NAMED_IN_UTC.test(name) ? fromUtc(wall) : { wall, hasTime, isFromUtc: false };
  }
  return undefined;
}
