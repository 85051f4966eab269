import { merge, type Findings } from '../capture';
import type { FileWindow } from '../file-window';
import { wallFromFields, wallFromSeconds } from '../metadata/date-text';
import { readExif } from '../metadata/exif';
import { readIptc, readPhotoshopResources } from '../metadata/iptc';
import { readXmp } from '../metadata/xml';
import { readCiff } from './ciff';

const START_OF_SCAN = 0xda;
const END_OF_IMAGE = 0xd9;
const FIRST_APP_MARKER = 0xe0;
/** Some writers leave a few stray bytes between two segments. */
const MOST_STRAY_BYTES = 1024;

/** By how a segment begins. The last three are from cameras that are older than Exif. */
const SEGMENTS: [start: RegExp, read: (body: FileWindow) => Findings][] = [
  [/^Exif\0/, readExif],
  [/^http:\/\/ns\.adobe\.com\/(xap|xmp)\//, readXmp],
  [/^Photoshop 3\.0\0/, (body) => readPhotoshopResources(body.part(14))],
  [/^(II|MM)....HEAPJPGM/s, readCiff],
  [/^QVCI\0/, (body) => ({ noted: wallFromFields(body.latin1(0x4d, 19).split(/\D/).map(Number)) })],
  [
    /^(OLYMPUS|SEIKO|Agfa|Polaroid|\[picture info)/i,
    (body) => ({ noted: wallFromSeconds(Number(/TimeDate=(\d+)/.exec(body.latin1(0, 1024))?.[1])) }),
  ],
];

function* readSegments(file: FileWindow): Generator<Findings | undefined> {
  for (let at = 2; ;) {
    const gap = file.read(at, MOST_STRAY_BYTES).indexOf(0xff);
    const marker = file.uint(at + gap + 1, 1);
    if (gap < 0 || marker === START_OF_SCAN || marker === END_OF_IMAGE) return;
    at += gap + 1;
    if (marker === 0xff || marker === 0) continue;
    const size = file.uint(at + 1, 2);
    if (marker >= FIRST_APP_MARKER) {
      const body = file.part(at + 3, size - 2);
      const start = body.latin1(0, 32);
      yield SEGMENTS.find(([pattern]) => pattern.test(start))?.[1](body);
    }
    at += 1 + size;
  }
}

/** Some archiving programs append IPTC to the file, in a trailer (AFCP) whose last bytes point to its list of blocks. */
function readTrailer(file: FileWindow): Findings | undefined {
  if (file.latin1(file.size - 12, 4) !== 'AXS!') return undefined;
  const list = file.part(file.uint(file.size - 8, 4) + 12);
  const entry = list.part(list.latin1(0, 256).indexOf('IPTC'));
  return readIptc(file.part(entry.uint(8, 4), entry.uint(4, 4)));
}

export function readJpeg(file: FileWindow | undefined): Findings {
  if (file?.uint(0, 2) !== 0xffd8) return {};
  const findings = merge(readSegments(file));
  return findings.taken ? findings : merge([findings, readTrailer(file)]);
}
