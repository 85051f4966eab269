// Paints ridges that fade into the haze, under a sun or a moon, and perhaps mirrored in water.
import { blocksToJpeg } from './jpeg';

/** The colours are 0xRRGGBB. */
export type Palette = [sky: number, horizon: number, sun: number, farRidge: number, nearRidge: number];
export type Terrain = keyof typeof TERRAINS;

/** Heights count from 0 at the top to 1 at the bottom. `first` and `last` are those of the ridges' feet. */
const TERRAINS = {
  peaks: { ridges: 4, first: 0.56, last: 1, height: 0.3, isJagged: true, shore: 1 },
  hills: { ridges: 4, first: 0.62, last: 1, height: 0.2, isJagged: false, shore: 1 },
  lake: { ridges: 2, first: 0.58, last: 0.66, height: 0.28, isJagged: true, shore: 0.64 },
  sea: { ridges: 2, first: 0.66, last: 0.72, height: 0.2, isJagged: false, shore: 0.6 },
} as const;
const [LONG_SIDE, SHORT_SIDE] = [96, 72];
const { abs, ceil, floor, max, min, sin, sqrt } = Math;

export interface Canvas {
  columns: number;
  rows: number;
  /** Red, green and blue, row by row. */
  colours: Float64Array;
}

interface Sun {
  column: number;
  row: number;
  radius: number;
  colour: number;
}

interface Ridge {
  /** The row at which it begins, in each column. */
  tops: number[];
  colour: number;
  haze: number;
  hazePerRow: number;
}

/** Moves the colour at `at` that share of the way to `rgb`. */
function blend(colours: Float64Array, at: number, rgb: number, share: number): void {
  const rest = 1 - share;
  colours[at] = (colours[at] as number) * rest + (rgb >> 16) * share;
  colours[at + 1] = (colours[at + 1] as number) * rest + ((rgb >> 8) & 255) * share;
  colours[at + 2] = (colours[at + 2] as number) * rest + (rgb & 255) * share;
}

function mix(one: number, other: number, share: number): number {
  const channel = (shift: number): number =>
    (((one >> shift) & 255) * (1 - share) + ((other >> shift) & 255) * share) << shift;
  return channel(16) | channel(8) | channel(0);
}

/** From 0 to 1, and always the same for one seed. */
function randomNumbers(seed: number): () => number {
  let state = (seed + 1) * 7919;
  return () => (state = (state * 48271) % 0x7fffffff) / 0x7fffffff;
}

/** A ridge's height in each column, from about 0 to 1. */
function outline(columns: number, isJagged: boolean, random: () => number): number[] {
  const [pace, phase] = [(3 + 2.5 * random()) / LONG_SIDE, 100 * random()];
  const wave = isJagged ? (angle: number) => 1 - abs(sin(angle)) : (angle: number) => 0.5 + 0.5 * sin(angle);
  return Array.from({ length: columns }, (_, column) => {
    const angle = phase + pace * column;
    return 0.65 * wave(angle) + 0.28 * wave(2.3 * angle) + (isJagged ? 0.1 * wave(5.1 * angle) : 0);
  });
}

/** One row of the sky. */
function paintSky({ columns, colours }: Canvas, row: number, sky: number, sun: Sun): void {
  const down = row - sun.row;
  for (let column = 0, at = 3 * row * columns; column < columns; column++, at += 3) {
    const across = column - sun.column;
    const square = (across * across + down * down) / (sun.radius * sun.radius);
    const glow = 0.55 / (1 + 0.3 * square);
    blend(colours, at, sky, 1);
    blend(colours, at, sun.colour, square < 1 ? max(glow, min(1, 0.6 * sun.radius * (1 - sqrt(square)))) : glow);
  }
}

/** One column of a ridge, down to `end`, where a nearer one hides it. */
function paintRidge({ columns, colours }: Canvas, column: number, top: number, end: number, ridge: Ridge): void {
  for (let row = max(0, ceil(top - 1)) | 0; row < end; row++) {
    const at = 3 * (row * columns + column);
    // The edge is spread over two blocks, which hides its steps.
    blend(colours, at, ridge.colour, min(1, (row - top + 1) / 2));
    blend(colours, at, ridge.haze, min(0.5, (row - top + 1) * ridge.hazePerRow));
  }
}

/** One row of water, which mirrors what is above the shore. */
function paintWater({ columns, colours }: Canvas, row: number, shore: number, tint: number): void {
  const depth = row - shore;
  const ripple = floor(0.5 + 0.05 * depth * sin(2.1 * row));
  const from = 3 * (max(1, floor(shore - 1 - 1.15 * depth)) * columns);
  const [start, end] = [3 * row * columns, 3 * (row + 1) * columns];
  colours.copyWithin(start, from, from + 3 * columns);
  colours.copyWithin(start + 3 * max(0, ripple), start + 3 * max(0, -ripple), end - 3 * max(0, ripple));
  for (let at = start; at < end; at += 3) blend(colours, at, tint, 0.22 + 0.008 * depth);
}

export function paintLandscape(palette: Palette, terrain: Terrain, isUpright: boolean, seed: number): Canvas {
  const [columns, rows] = isUpright ? [SHORT_SIDE, LONG_SIDE] : [LONG_SIDE, SHORT_SIDE];
  const canvas = { columns, rows, colours: new Float64Array(3 * columns * rows) };
  const [sky, horizon, sunColour, far, near] = palette;
  const { ridges: count, first, last, height, isJagged, shore } = TERRAINS[terrain];
  const shoreRow = floor(rows * shore);
  const random = randomNumbers(seed);
  const ridges = Array.from({ length: count }, (_, index): Ridge => {
    const nearness = index / (count - 1);
    const [foot, rise] = [rows * (first + (last - first) * nearness), SHORT_SIDE * height * (1 - 0.25 * nearness)];
    const tops = outline(columns, isJagged, random).map((share) => foot - rise * share);
    return { tops, colour: mix(far, near, nearness), haze: horizon, hazePerRow: 0.016 - 0.015 * nearness };
  });
  const [sunColumn, sunRow] = [columns * (0.25 + 0.5 * random()), rows * (0.2 + 0.17 * random())];
  const sun = { column: sunColumn, row: sunRow, radius: 4.5 + 3.5 * random(), colour: sunColour };

  for (let row = 0; row < rows * first + 1; row++)
    paintSky(canvas, row, mix(sky, horizon, min(1, row / (rows * first))), sun);
  ridges.forEach((ridge, index) => {
    const nearer = ridges[index + 1]?.tops;
    ridge.tops.forEach((top, column) =>
      paintRidge(canvas, column, top, ceil(min(shoreRow, (nearer?.[column] ?? rows) + 1)), ridge),
    );
  });
  for (let row = shoreRow; row < rows; row++) paintWater(canvas, row, shoreRow, near);
  return canvas;
}

export function landscape(...scene: Parameters<typeof paintLandscape>): Buffer {
  const { columns, rows, colours } = paintLandscape(...scene);
  return blocksToJpeg(columns, rows, colours);
}
