import { attempt } from '../../../helpers/attempt';
import { localZone } from '../../../helpers/wall-clock';
import { merge, type Findings } from '../capture';
import { FileWindow } from '../file-window';
import { readDateText, wallFromFields } from '../metadata/date-text';
import { readExif } from '../metadata/exif';
import { readIptc, readPhotoshopResources } from '../metadata/iptc';
import { readXmp } from '../metadata/xml';

const LONGEST_TEXT: number = 1 << 20;

type Inflate = (bytes: Buffer, options: { maxOutputLength: number }) => Buffer;

/** ImageMagick and GIMP write other formats' metadata as a name, a length and hex digits. */
function fromRawProfile(text: FileWindow): FileWindow {
  const digits = text.latin1(0, LONGEST_TEXT).replace(/^\n.{0,80}\n {0,20}\d+\n/, '');
  return FileWindow.ofBytes(Buffer.from(digits.replace(/\s/g, ''), 'hex'));
}

/** By a text chunk's keyword, in lower case. */
const TEXTS: Map<string, (text: FileWindow) => Findings> = new Map([
  ['creation time', (text) => readDateText(text.text())],
  ['xml:com.adobe.xmp', readXmp],
  ['raw profile type exif', (text) => readExif(fromRawProfile(text))],
  ['raw profile type app1', (text) => readExif(fromRawProfile(text))],
  ['raw profile type xmp', (text) => readXmp(fromRawProfile(text))],
  [
    'raw profile type iptc',
    (text) => merge([readIptc, readPhotoshopResources].map((read) => read(fromRawProfile(text)))),
  ],
]);

function textOf(type: string, body: FileWindow, inflate: Inflate): FileWindow | undefined {
  if (type === 'tEXt') return body;
  // An international text has two flags, a language and a translated keyword before it.
  const start = type === 'zTXt' ? 1 : (/^..[^\0]*\0[^\0]*\0/s.exec(body.latin1(0, 256))?.[0].length ?? 0);
  if (type === 'iTXt' && body.uint(0, 1) === 0) return body.part(start);
  const packed = body.read(start, LONGEST_TEXT);
  const bytes = attempt(() => inflate(packed, { maxOutputLength: LONGEST_TEXT }));
  return bytes && FileWindow.ofBytes(bytes);
}

/** The time of the last change, which PNG gives in UTC. */
function readTime(body: FileWindow): Findings {
  const time = wallFromFields([body.uint(0, 2), ...body.read(2, 5)])?.wall;
  return time === undefined ? {} : { modified: { wall: time + localZone(time) } };
}

export async function readPng(file: FileWindow): Promise<Findings> {
  // Most commands never need zlib, so it is not loaded at the start.
  const { inflateSync } = await import('node:zlib');
  const findings: Findings[] = [];
  const unread = new Map(TEXTS);
  let time: FileWindow | undefined;
  // Metadata may also follow the picture's data.
  for (let at = 8, type; /^(?!IEND)[a-z]{4}$/i.test((type = file.latin1(at + 4, 4))); at += 12 + file.uint(at, 4)) {
    const body = file.part(at + 8, file.uint(at, 4));
    if (type === 'eXIf') findings.push(readExif(body));
    if (type === 'tIME') time = body;
    if (!/^(tEX|zTX|iTX)t$/.test(type)) continue;
    const keyword = body.latin1(0, 80).replace(/\0.*/s, '').toLowerCase();
    const read = unread.get(keyword);
    const text = unread.delete(keyword) && textOf(type, body.part(keyword.length + 1), inflateSync);
    if (read && text) findings.push(read(text));
  }
  return merge([...findings, time && readTime(time)]);
}
