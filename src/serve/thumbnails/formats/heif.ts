// A HEIC file's own thumbnail is mostly HEVC, which few browsers show. Some also hold a JPEG, as an item or in their Exif.
import { boxes, findBox, skip, WHOLE_FILE } from './boxes';
import { numberAt, readerOf, UNKNOWN_PHOTO, type Photo, type ReadAt, type Span } from './photo';
import { parseExif } from './tiff';

const MOST_TABLE_BYTES: number = 64 << 10;

async function readTable(read: ReadAt, meta: Span | undefined, type: string): Promise<Buffer> {
  const box = await findBox(read, meta && skip(meta, 4), type);
  return box ? read(box.start, Math.min(box.length, MOST_TABLE_BYTES)) : Buffer.alloc(0);
}

/** From the `iinf` box, by item id. */
async function itemTypes(table: Buffer): Promise<Map<number, string>> {
  const types = new Map<number, string>();
  const entries = skip({ start: 0, length: table.length }, table[0] === 0 ? 6 : 8);
  for await (const { start } of boxes(readerOf(table), entries)) {
    const idBytes = table[start] === 2 ? 2 : 4;
    types.set(numberAt(table, start + 4, idBytes), table.toString('latin1', start + idBytes + 6, start + idBytes + 10));
  }
  return types;
}

/** From the `iloc` box, by item id: those that lie in the file in one piece. */
function itemSpans(table: Buffer): Map<number, Span> {
  const spans = new Map<number, Span>();
  let at = 4;
  const take = (size: number): number => numberAt(table, (at += size) - size, size);
  const version = table[0] ?? 0;
  const [first, second] = [take(1), take(1)];
  const [offsetBytes, lengthBytes, baseBytes] = [first >> 4, first & 15, second >> 4];
  const [indexBytes, idBytes] = [version > 0 ? second & 15 : 0, version < 2 ? 2 : 4];
  for (let left = take(idBytes); left > 0 && at < table.length; left--) {
    const id = take(idBytes);
    const isInFile = (version === 0 || (take(2) & 15) === 0) && numberAt(table, at, 2) === 0;
    at += 2;
    const [base, extents] = [take(baseBytes), take(2)];
    if (isInFile && extents === 1) {
      at += indexBytes;
      spans.set(id, { start: base + take(offsetBytes), length: take(lengthBytes) });
    } else at += extents * (indexBytes + offsetBytes + lengthBytes);
  }
  return spans;
}

export async function parseHeif(read: ReadAt): Promise<Photo> {
  const meta = await findBox(read, WHOLE_FILE, 'meta');
  const types = await itemTypes(await readTable(read, meta, 'iinf'));
  const spans = itemSpans(await readTable(read, meta, 'iloc'));
  const items = (wanted: string): Span[] =>
    [...types].flatMap(([id, type]) => (type === wanted ? (spans.get(id) ?? []) : []));
  const [exif] = items('Exif');
  // The item begins with the distance to its TIFF header.
  const photo = exif
    ? await parseExif(read, exif.start + 4 + numberAt(await read(exif.start, 4), 0, 4))
    : UNKNOWN_PHOTO;
  return { ...photo, previews: async () => [...items('jpeg'), ...(await photo.previews())] };
}
