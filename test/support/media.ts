// Small pictures and clips that carry dates.
import { withExif } from '../../src/drivers/virtual/demo/exif';
import { mosaicJpeg } from '../../src/drivers/virtual/demo/jpeg';

const PICTURE = mosaicJpeg(1, 1, () => [90, 160, 240]);

/** `taken` is the wall clock, such as `2024-05-31T23:29`. `mark` makes the contents differ. */
export function jpeg(taken: string, mark = '', model = 'Test camera') {
  return Buffer.concat([withExif(PICTURE, new Date(taken), model), Buffer.from(mark)]);
}

/** The TIFF inside that JPEG, which is all that a RAW file needs to be dated. */
export function raw(taken: string, mark = '') {
  const picture = jpeg(taken, mark);
  return picture.subarray(picture.indexOf('MM\0*'));
}

const number = (value: number) => Buffer.from([24, 16, 8, 0].map((shift) => (value >>> shift) & 255));

export function box(type: string | Buffer, ...parts: (Buffer | string)[]) {
  const body = Buffer.concat(
    [type, ...parts].map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part)),
  );
  return Buffer.concat([number(body.length + 4), body]);
}

/** `header` is what the movie's header holds, written as UTC. The header comes after the data, as cameras put it. */
export function clip(
  header: string,
  { seconds = 10, values = {} as Record<string, string>, userData = [] as Buffer[] } = {},
) {
  const created = number((Date.parse(`${header}Z`) - Date.UTC(1904, 0)) / 1000);
  const entries = Object.entries(values);
  const meta = box(
    'meta',
    box('hdlr', Buffer.alloc(8), 'mdta', Buffer.alloc(13)),
    box('keys', number(0), number(entries.length), ...entries.map(([key]) => box('mdta', key))),
    box('ilst', ...entries.map(([, value], index) => box(number(index + 1), box('data', number(1), number(0), value)))),
  );
  const mvhd = box('mvhd', number(0), created, created, number(1000), number(1000 * seconds), Buffer.alloc(80));
  return Buffer.concat([
    box('ftyp', 'mp42', number(0), 'mp42'),
    box('mdat', 'frames'),
    box('moov', mvhd, meta, box('udta', ...userData)),
  ]);
}
