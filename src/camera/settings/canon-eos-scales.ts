// What a Canon EOS's numbers for a setting mean. It counts in eighths of a stop, where 3 and 5 stand for the thirds.
import { hex } from '../../ptp/codes';
import type { Words } from '../datasets/canon-eos';
import { named, type Scale } from './scales';
import { apertureText, biasText, nearest, SERIES, shutterText } from './units';

const THIRDS: Record<number, number> = { 3: 1 / 3, 5: 2 / 3 };
const stopsOf = (eighths: number): number => (eighths >> 3) + (THIRDS[eighths & 7] ?? (eighths & 7) / 8);
const isHalf = (eighths: number): boolean => (eighths & 7) === 4;

export const iso: Scale = named({ 0: 'auto' }, (raw) =>
  String(nearest(SERIES.isoThirds, 100 * 2 ** stopsOf(raw - 0x48))),
);

export const aperture: Scale = named({ 0: 'auto', 0xb0: 'auto', 0xff: 'auto', 0xffff: 'auto' }, (raw) =>
  apertureText(nearest(isHalf(raw) ? SERIES.apertureHalves : SERIES.apertureThirds, 2 ** (stopsOf(raw - 8) / 2))),
);

export const shutter: Scale = named({ 0: 'auto', 4: 'auto', 0x0c: 'bulb' }, (raw) =>
  shutterText(nearest(isHalf(raw) ? SERIES.shutterHalves : SERIES.shutterThirds, 2 ** -stopsOf(raw - 0x38))),
);

/** Its lowest byte has a sign. */
export const bias: Scale = (raw) => biasText(stopsOf((raw << 24) >> 24));

export const whiteBalance: Scale = named({
  ...['auto', 'daylight', 'cloudy', 'tungsten', 'fluorescent', 'flash', 'custom'],
  8: 'shade',
  9: 'kelvin',
  23: 'auto-white',
});

/** A format is the number of its files, and then for each these words: a length, a type, a size and a compression. */
const WORDS_A_FILE = 4;
const FileType = { jpeg: 1, raw: 6 } as const;
const COMPRESSED_RAW = 3;
const RAW_SIZES: Scale = named(['raw', 'mraw', 'sraw']);
const SIZES: Scale = named({
  0: 'large',
  1: 'medium',
  2: 'small',
  5: 'medium1',
  6: 'medium2',
  14: 'small1',
  15: 'small2',
  16: 'small3',
});
const QUALITIES: Record<number, string> = { 2: '-normal', 3: '-fine' };

function fileText([, type = 0, size = 0, compression = 0]: Words): string {
  if (type === FileType.raw) return compression === COMPRESSED_RAW ? 'craw' : RAW_SIZES(size);
  return `${type === FileType.jpeg ? 'jpeg' : hex(type)}-${SIZES(size)}${QUALITIES[compression] ?? ''}`;
}

export function splitFormats(words: Words): Words[] {
  const formats: Words[] = [];
  for (let at = 0; at < words.length;) formats.push(words.slice(at, (at += 1 + WORDS_A_FILE * (words[at] ?? 0))));
  return formats;
}

export function format([count = 0, ...words]: Words): string {
  const length = Math.min(count, Math.floor(words.length / WORDS_A_FILE));
  return Array.from({ length }, (_, index) => fileText(words.slice(WORDS_A_FILE * index))).join('+');
}
