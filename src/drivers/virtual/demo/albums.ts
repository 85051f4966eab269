import { withExif } from './exif';
import { landscape, type Palette, type Terrain } from './landscape';
import type { PlainFile } from './plain-file';

const PALETTES = {
  dawn: [0x6f86d6, 0xffd3b0, 0xfff6dc, 0xb58bb5, 0x33305e],
  noon: [0x2f8be0, 0xd4efff, 0xffffff, 0x7fb0d8, 0x17506b],
  spring: [0x58b4ee, 0xf0fadc, 0xfffbe0, 0x9bd08a, 0x24753f],
  forest: [0x8fc7c4, 0xf5f1d0, 0xfffdf0, 0x7fb5a2, 0x123f3a],
  lagoon: [0x14a7d8, 0xd0fbef, 0xfffde8, 0x55c2b8, 0x067a8f],
  desert: [0x4aa5c9, 0xffe6b8, 0xfffaf0, 0xf0b070, 0xa8482a],
  autumn: [0xf0b26b, 0xfff0cf, 0xffffff, 0xe08f4f, 0x6e2a22],
  winter: [0x7fa9dd, 0xfdeef0, 0xffffff, 0xf2f6ff, 0x5c7fb5],
  sunset: [0x5a3a8e, 0xff9d52, 0xffeeb0, 0xc2566e, 0x2c1640],
  lavender: [0x9a8ce8, 0xffdce6, 0xfff8f0, 0xc09ce0, 0x53338f],
  night: [0x0a1238, 0x3f62a8, 0xf2f5ff, 0x2b4480, 0x080e28],
} satisfies Record<string, Palette>;

/** `taken` is local time. */
type Shot = [taken: string, palette: keyof typeof PALETTES, terrain: Terrain, shape?: 'upright'];

const ALBUMS: Record<string, Shot[]> = {
  Travels: [
    ['2022-03-12T06:48:10', 'dawn', 'peaks'],
    ['2022-03-13T12:20:41', 'noon', 'lake'],
    ['2022-03-13T18:31:05', 'sunset', 'sea'],
    ['2022-05-21T10:02:37', 'spring', 'hills'],
    ['2022-10-15T16:44:52', 'autumn', 'peaks', 'upright'],
    ['2023-01-28T22:15:09', 'night', 'lake'],
    ['2023-04-08T15:27:33', 'desert', 'hills'],
    ['2023-08-04T11:09:26', 'lagoon', 'sea'],
    ['2023-08-06T20:12:48', 'lavender', 'hills'],
    ['2023-09-16T08:35:14', 'forest', 'peaks'],
    ['2023-09-16T19:22:57', 'sunset', 'peaks', 'upright'],
    ['2024-02-10T09:51:20', 'winter', 'peaks'],
    ['2024-07-06T05:40:03', 'dawn', 'lake'],
    ['2024-07-09T13:18:45', 'spring', 'lake', 'upright'],
    ['2024-10-19T17:06:31', 'autumn', 'sea'],
    ['2025-02-22T23:03:12', 'night', 'hills'],
    ['2025-05-03T12:47:28', 'noon', 'peaks'],
    ['2025-05-04T18:55:39', 'desert', 'lake'],
  ],
  Wallpapers: [
    ['2024-11-02T19:10:22', 'lavender', 'lake', 'upright'],
    ['2025-03-15T08:26:50', 'forest', 'hills', 'upright'],
  ],
};

export function albums(): PlainFile[] {
  let seed = 0;
  return Object.entries(ALBUMS).flatMap(([album, shots]) =>
    shots.map(([taken, palette, terrain, shape]) => ({
      path: `Pictures/${album}/IMG_${taken.replace(/[-:]/g, '').replace('T', '_')}.jpg`,
      modified: new Date(taken),
      data: withExif(landscape(PALETTES[palette], terrain, shape === 'upright', seed++), new Date(taken), 'Demo phone'),
    })),
  );
}
