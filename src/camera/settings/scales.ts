// What PTP's own numbers for a setting mean. WPD uses the same, and the makers add to them.
import { hex } from '../../ptp/codes';
import type { PropertyDescription } from '../../ptp/device-datasets';
import { apertureText, biasText, SERIES, shutterText } from './units';

/** Gives the text for one of a camera's values. */
export type Scale = (raw: number) => string;

const TICKS_A_SECOND = 10_000;
const MOST_STEPS = 500;
/** Of several that have the same number of ticks, the whole stop comes first. */
const USUAL_TIMES: number[] = [1 / 8000, 1 / 4000, ...SERIES.shutterThirds, ...SERIES.shutterHalves];

/** A value that has no name here shows as its number, and can be chosen by that. */
export function named(names: Record<number, string>, otherwise: Scale = hex): Scale {
  return (raw) => names[raw] ?? otherwise(raw);
}

/** Tenths of a millisecond are too coarse for the short times, so a camera rounds those down. */
function exposureTime(ticks: number): string {
  const usual = (cut: (exact: number) => number): number | undefined =>
    USUAL_TIMES.find((seconds) => cut(seconds * TICKS_A_SECOND + 1e-6) === ticks);
  return shutterText(usual(Math.floor) ?? usual(Math.round) ?? ticks / TICKS_A_SECOND);
}

/** Nikon and Sony put a time's dividend and divisor into the halves of one number. */
export const secondsOfFraction = (raw: number): number => (raw >>> 16) / (raw & 0xffff);

export const WHITE_BALANCES: Record<number, string> = {
  1: 'manual',
  2: 'auto',
  3: 'one-push',
  4: 'daylight',
  5: 'fluorescent',
  6: 'tungsten',
  7: 'flash',
};

export const STANDARD_SCALES = {
  iso: named({ 0xffff: 'auto' }, String),
  aperture: named({ 0: 'unknown' }, (hundredths) => apertureText(hundredths / 100)),
  shutter: named({ 0: 'auto', 0xffffffff: 'bulb' }, exposureTime),
  'exposure-bias': (thousandths: number): string => biasText(thousandths / 1000),
  'white-balance': named(WHITE_BALANCES),
} satisfies Record<string, Scale>;

export interface NumericProperty {
  type: number;
  value: number;
  choices: number[];
  writable: boolean;
}

/** A range counts as its steps, unless they are too many to choose from. */
export function numeric({ type, value, writable, choices, range }: PropertyDescription): NumericProperty {
  const [min, max, step] = [Number(range?.min), Number(range?.max), Number(range?.step)];
  const length = Math.floor((max - min) / step) + 1;
  const steps = length <= MOST_STEPS ? Array.from({ length }, (_, index) => min + index * step) : [];
  return { type, value: Number(value), writable, choices: choices?.map(Number) ?? steps };
}
