// Values as photographers write them, and back.

const nominal = (list: string): number[] =>
  list.split(' ').map((text) => (text.startsWith('/') ? 1 / Number(text.slice(1)) : Number(text)));

/** The numbers that cameras show, which are rounder than the true steps. */
export const SERIES = {
  isoThirds: nominal(
    '6 8 10 12 16 20 25 32 40 50 64 80 100 125 160 200 250 320 400 500 640 800 1000 1250 1600 2000 2500 3200 4000 5000 6400 8000 10000 12800 16000 20000 25600 32000 40000 51200 64000 80000 102400 128000 160000 204800 409600 819200',
  ),
  apertureThirds: nominal(
    '1 1.1 1.2 1.4 1.6 1.8 2 2.2 2.5 2.8 3.2 3.5 4 4.5 5 5.6 6.3 7.1 8 9 10 11 13 14 16 18 20 22 25 29 32 36 40 45 51 57 64 72 81 91',
  ),
  apertureHalves: nominal('1.2 1.8 2.5 3.5 4.5 6.7 9.5 13 19 27 38 54 76'),
  shutterThirds: nominal(
    '30 25 20 15 13 10 8 6 5 4 3.2 2.5 2 1.6 1.3 1 0.8 0.6 0.5 0.4 0.3 /4 /5 /6 /8 /10 /13 /15 /20 /25 /30 /40 /50 /60 /80 /100 /125 /160 /200 /250 /320 /400 /500 /640 /800 /1000 /1250 /1600 /2000 /2500 /3200 /4000 /5000 /6400 /8000 /10000 /12800 /16000',
  ),
  shutterHalves: nominal('20 10 6 3 1.5 0.7 0.3 /6 /10 /20 /45 /90 /180 /350 /750 /1500 /3000 /6000 /12000'),
} as const;

export function nearest(series: readonly number[], amount: number): number {
  const gap = (other: number): number => Math.abs(Math.log(other / amount));
  return series.reduce((best, other) => (gap(other) < gap(best) ? other : best));
}

const oneDecimal = (amount: number): number => Math.round(10 * amount) / 10;

export const apertureText = (fNumber: number): string => `f/${oneDecimal(fNumber)}`;

export function shutterText(seconds: number): string {
  const divisor = 1 / seconds;
  const isFraction = seconds < 0.29 || (divisor > 1.9 && Math.abs(divisor - Math.round(divisor)) < 0.01);
  return isFraction ? `1/${Math.round(divisor)}` : `${oneDecimal(seconds)}s`;
}

export function biasText(stops: number): string {
  const rounded = Math.sign(stops) * oneDecimal(Math.abs(stops));
  return rounded > 0 ? `+${rounded}` : `${rounded || 0}`;
}

/** Reads `2.8`, `2,8`, `1/250` and `1 2/3`. Anything else gives NaN. */
function parseNumber(text: string): number {
  const [, sign, whole = '0', dividend, divisor = '1'] =
    /^([+-]?) ?(?:(\d+) (?=\d+\/))?(\d+\.?\d*|\.\d+)(?:\/(\d+\.?\d*))?$/.exec(
      text.replace(',', '.').replace('−', '-'),
    ) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(whole) + Number(dividend) / Number(divisor));
}

// Each takes text in lower case.
export const parseIso = (text: string): number => parseNumber(text.replace(/^iso ?/, ''));
export const parseAperture = (text: string): number => parseNumber(text.replace(/^[fƒ] ?\/? ?/, ''));
export const parseShutter = (text: string): number => parseNumber(text.replace(/ ?(s|secs?|seconds?|"|″)$/, ''));
export const parseBias = (text: string): number => parseNumber(text.replace(/ ?ev$/, ''));
