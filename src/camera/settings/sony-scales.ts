// What a Sony's numbers for a setting mean.
import { named, secondsOfFraction, WHITE_BALANCES, type Scale } from './scales';
import { SERIES, shutterText } from './units';

const AUTO_ISO = 0xffffff;
const BULB = 0;

/** The highest byte asks for noise reduction over several frames. */
export const iso: Scale = (raw) => {
  const speed = raw & AUTO_ISO;
  return `${speed === AUTO_ISO ? 'auto' : speed}${raw > AUTO_ISO ? `-multi-frame-${raw >>> 24}` : ''}`;
};

export const shutter: Scale = named({ [BULB]: 'bulb', 0xffffffff: 'auto' }, (raw) =>
  shutterText(secondsOfFraction(raw)),
);

/** Where a time stands on the dial, which turns towards the short ones. */
export const shutterPosition = (raw: number): number => (raw === BULB ? -Infinity : -Math.log(secondsOfFraction(raw)));

export const whiteBalance: Scale = named({
  ...WHITE_BALANCES,
  0x8001: 'fluorescent-warm-white',
  0x8002: 'fluorescent-cool-white',
  0x8003: 'fluorescent-day-white',
  0x8004: 'fluorescent-daylight',
  0x8010: 'cloudy',
  0x8011: 'shade',
  0x8012: 'kelvin',
  0x8020: 'custom-1',
  0x8021: 'custom-2',
  0x8022: 'custom-3',
  0x8023: 'custom',
  0x8030: 'underwater',
});

const KINDS: Record<number, string> = { 0x00: 'jpeg', 0x10: 'raw+jpeg', 0x30: 'heif', 0x40: 'raw+heif' };
const QUALITIES: string[] = ['light', 'standard', 'fine', 'extra-fine'];

export const format: Scale = named({
  0x10: 'raw',
  ...Object.fromEntries(
    Object.entries(KINDS).flatMap(([base, kind]) =>
      QUALITIES.map((quality, index) => [Number(base) + index + 1, `${kind}-${quality}`] as const),
    ),
  ),
});

/** A Sony lists neither its apertures nor its times, so these stand in for them. */
export const USUAL_APERTURES: number[] = SERIES.apertureThirds
  .filter((each) => each <= 40)
  .map((each) => Math.round(100 * each));
export const USUAL_TIMES: number[] = SERIES.shutterThirds
  .filter((seconds) => seconds >= 1 / 8000)
  .map((seconds) => (seconds < 0.35 ? 0x10000 + Math.round(1 / seconds) : Math.round(10 * seconds) * 0x10000 + 10));
