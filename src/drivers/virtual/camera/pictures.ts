// What the demo camera sees: a lake with a boat on it, as bright and as warm as its settings make it.
import { exifFields, withExif } from '../demo/exif';
import { blocksToJpeg } from '../demo/jpeg';
import { paintLandscape, type Canvas } from '../demo/landscape';
import { tiff, type Field } from '../demo/tiff';
import type { Exposure } from './settings';

const MODEL = 'Demo camera';
/** Seconds times ISO, over the square of the f-number, at the settings that it begins with. */
const RIGHT_LIGHT: number = 100 / 125 / 5.6 ** 2;
const GAMMA = 2.2;
const AUTOMATIC = 2;
/** By WPD's number for a white balance: Exif's light source, and the gains of red, green and blue. */
const LIGHTS: Record<number, [source: number, gains: number[]]> = {
  4: [1, [1.04, 1, 0.96]],
  5: [2, [1, 0.92, 1.1]],
  6: [3, [0.76, 0.95, 1.25]],
  7: [4, [1.1, 1, 0.9]],
};
const BOAT: string[] = ['   #  ', '  ##  ', ' ###  ', '#### #', '', '######', ' #### '];
const CROSSING_MS = 40_000;

let scene: Canvas | undefined;

function expose({ iso, fNumber, seconds, bias, whiteBalance }: Exposure, time: Date): Canvas {
  scene ??= paintLandscape([0x2f8be0, 0xd4efff, 0xffffff, 0x7fb0d8, 0x17506b], 'lake', false, 7);
  const { columns, rows } = scene;
  const colours = scene.colours.slice();
  const left = Math.floor(((time.getTime() % CROSSING_MS) / CROSSING_MS) * (columns - 6));
  BOAT.forEach((line, row) =>
    [...line].forEach((mark, column) => {
      const at = 3 * ((rows - 22 + row) * columns + left + column);
      if (mark === '#') colours.set(row < 4 ? [245, 245, 235] : [170, 60, 40], at);
    }),
  );
  const gain = (((seconds * iso) / fNumber ** 2 / RIGHT_LIGHT) * 2 ** bias) ** (1 / GAMMA);
  const [, tint] = LIGHTS[whiteBalance] ?? [];
  return { columns, rows, colours: colours.map((level, at) => Math.min(255, level * gain * (tint?.[at % 3] ?? 1))) };
}

function settingFields({ iso, fNumber, seconds, bias, whiteBalance }: Exposure): Field[] {
  return [
    [0x829a, 'ratio', seconds < 1 ? [1, nominalDivisor(seconds)] : [seconds, 1]],
    [0x829d, 'ratio', [Math.round(10 * fNumber), 10]],
    [0x8827, 'short', [iso]],
    [0x9000, 'bytes', '0232'],
    [0x9204, 'signedRatio', [Math.round(3 * bias), 3]],
    [0x9208, 'short', [LIGHTS[whiteBalance]?.[0] ?? 0]],
    [0xa403, 'short', [whiteBalance === AUTOMATIC ? 0 : 1]],
  ];
}

/** WPD's unit cuts 1/4000 to 1/5000, and rounds the other times too little to matter. */
const nominalDivisor = (seconds: number): number => Math.min(4000, Math.round(1 / seconds));

export function frame(exposure: Exposure, time: Date): Buffer {
  const { columns, rows, colours } = expose(exposure, time);
  return blocksToJpeg(columns, rows, colours);
}

export function jpeg(exposure: Exposure, time: Date): Buffer {
  return withExif(frame(exposure, time), time, MODEL, settingFields(exposure));
}

/** A linear DNG, with one pixel for each of the JPEG's blocks. */
export function dng(exposure: Exposure, time: Date): Buffer {
  const { columns, rows, colours } = expose(exposure, time);
  const pixels = Buffer.from(Uint8Array.from(colours, (level) => 255 * (level / 255) ** GAMMA));
  const fromXyz = [3241, -1537, -499, -969, 1876, 42, 56, -204, 1057];
  return tiff([
    [0x00fe, 'long', [0]], // It is the main picture.
    [0x0100, 'long', [columns]],
    [0x0101, 'long', [rows]],
    [0x0102, 'short', [8, 8, 8]],
    [0x0103, 'short', [1]], // It is not compressed.
    [0x0106, 'short', [34892]], // It is linear raw data.
    [0x0111, 'at', pixels],
    [0x0115, 'short', [3]],
    [0x0116, 'long', [rows]],
    [0x0117, 'long', [pixels.length]],
    [0xc612, 'byte', [1, 4, 0, 0]], // The version of DNG.
    [0xc614, 'text', MODEL],
    [0xc621, 'signedRatio', fromXyz.flatMap((thousandths) => [thousandths, 1000])],
    ...exifFields(time, MODEL, settingFields(exposure)),
  ]);
}
