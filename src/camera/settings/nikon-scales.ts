// What a Nikon's numbers for a setting mean.
import { named, secondsOfFraction, WHITE_BALANCES, type Scale } from './scales';
import { shutterText } from './units';

export const shutter: Scale = named({ 0xffffffff: 'bulb', 0xfffffffe: 'flash-sync', 0xfffffffd: 'time' }, (raw) =>
  shutterText(secondsOfFraction(raw)),
);

export const whiteBalance: Scale = named({
  ...WHITE_BALANCES,
  0x8010: 'cloudy',
  0x8011: 'shade',
  0x8012: 'kelvin',
  0x8013: 'custom',
  0x8016: 'auto-natural',
});

const JPEGS: string[] = ['jpeg-basic', 'jpeg-normal', 'jpeg-fine'];
/** The menus of newer bodies have each quality twice, the better with a star. */
const STARRED: string[] = JPEGS.flatMap((name) => [name, `${name}-star`]);
const withRaw = (jpegs: string[]): string[] => jpegs.map((name) => `raw+${name}`);

/** Three generations number their formats differently, and the last choice that a body offers tells which it is. */
const FORMATS: Record<number, string[]> = {
  4: [...JPEGS, 'raw', 'raw+jpeg-basic'],
  7: [...JPEGS, 'tiff', 'raw', ...withRaw(JPEGS)],
  13: [...STARRED, 'tiff', 'raw', ...withRaw(STARRED)],
};

export function formatsOf(choices: number[]): Scale | undefined {
  const names = FORMATS[Math.max(...choices)];
  return names && named(names);
}
