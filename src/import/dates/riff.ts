// Reads RIFF files: WebP pictures and AVI clips.
import { merge, type Findings } from './capture';
import type { FileWindow } from './file-window';
import { parseDateText, readDateText } from './metadata/date-text';
import { readExif } from './metadata/exif';
import { readXmp } from './metadata/xml';
import { readNikonTags } from './movies/nikon-tags';

const DEEPEST = 3;
const MOST_CHUNKS = 2000;

/** Pentax and Olympus keep a date as text in a chunk that is marked as padding, and Fujifilm in a stream's data. */
function readMakersChunk(body: FileWindow): Findings {
  const texts = body.latin1(0, 512);
  if (!/^(PENT|OLYM|AVIF)/.test(texts)) return {};
  return { noted: parseDateText(/\d{4}:\d\d:\d\d [\d:]{8}|\w{3} [ \d]\d [\d:]{8} \d{4}/.exec(texts)?.[0]) };
}

const CHUNKS: Map<string, (body: FileWindow) => Findings> = new Map([
  ['EXIF', readExif],
  ['XMP ', readXmp],
  ['_PMX', readXmp],
  ['IDIT', (body) => ({ taken: parseDateText(body.text()) })],
  ['ICRD', (body) => readDateText(body.text())],
  ['nctg', readNikonTags],
  ['JUNK', readMakersChunk],
  ['strd', readMakersChunk],
]);

function* readChunks(list: FileWindow, depth: number): Generator<Findings | undefined> {
  for (let at = 0, left = MOST_CHUNKS; left > 0; left--) {
    const [type, size] = [list.latin1(at, 4), list.uint(at + 4, 4, true)];
    if (type.length < 4) return;
    const body = list.part(at + 8, size);
    if (type !== 'LIST') yield CHUNKS.get(type)?.(body);
    // The list `movi` holds only frames.
    else if (depth < DEEPEST && body.latin1(0, 4) !== 'movi') yield* readChunks(body.part(4), depth + 1);
    at += 8 + size + (size % 2);
  }
}

export function readRiff(file: FileWindow): Findings {
  return merge(readChunks(file.part(12), 0));
}
