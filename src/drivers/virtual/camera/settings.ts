// What the demo camera can be set to, in WPD's units.
import { DNG_FORMAT } from '../../../protocol/formats';
import type { Key } from '../../../protocol/names';

const fractions = (...divisors: number[]): number[] => divisors.map((divisor) => Math.floor(10_000 / divisor));

export const SETTINGS = {
  WPD_STILL_IMAGE_EXPOSURE_INDEX: { usual: 100, choices: [100, 200, 400, 800, 1600, 3200, 6400] },
  WPD_STILL_IMAGE_FNUMBER: { usual: 560, choices: [180, 280, 400, 560, 800, 1100, 1600] },
  WPD_STILL_IMAGE_EXPOSURE_TIME: {
    usual: 80,
    choices: [20_000, ...fractions(1, 2, 4, 8, 15, 30, 60, 125, 250, 500, 1000, 2000, 4000)],
  },
  WPD_STILL_IMAGE_EXPOSURE_BIAS_COMPENSATION: {
    usual: 0,
    choices: Array.from({ length: 13 }, (_, step) => Math.round((1000 * (step - 6)) / 3)),
  },
  WPD_STILL_IMAGE_WHITE_BALANCE: { usual: 2, choices: [2, 4, 5, 6, 7] },
  /** All formats means a DNG and a JPEG of each shot. */
  WPD_STILL_IMAGE_CAPTURE_FORMAT: {
    usual: 'WPD_OBJECT_FORMAT_EXIF',
    choices: ['WPD_OBJECT_FORMAT_EXIF', DNG_FORMAT, 'WPD_OBJECT_FORMAT_ALL'],
  },
} satisfies { [K in Key]?: { usual: number | string; choices: (number | string)[] } };

export interface Exposure {
  iso: number;
  fNumber: number;
  seconds: number;
  /** In stops. */
  bias: number;
  whiteBalance: number;
}
