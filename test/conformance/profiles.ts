// What the suites expect of each real device's profile, on the virtual phone and on the stand-in alike.
import type { RealDeviceName } from '../../src/drivers/virtual/like/real-devices';
import type { Feature } from './subject';

/** Seeking is left out: no device has it, but the Windows driver makes up for that. */
export const LACKS: Record<RealDeviceName, Feature[]> = {
  pixel: ['services'],
  samsung: ['services', 'move', 'copy'],
  iphone: ['services', 'move', 'copy', 'rename', 'write'],
  canon: ['services', 'move', 'copy', 'rename', 'bulk'],
  nikon: ['services', 'move', 'copy', 'rename'],
  stick: ['services', 'move', 'copy', 'bulk'],
};

/** The first storage's name, its place in the folder, and where that device keeps photos. */
export const LAYOUTS: Record<RealDeviceName, { storage: string; subfolder: string; photos: string }> = {
  pixel: { storage: 'Interner gemeinsamer Speicher', subfolder: '', photos: 'DCIM/Camera' },
  samsung: { storage: 'Phone', subfolder: 'Phone/', photos: 'DCIM/Camera' },
  iphone: { storage: 'Internal Storage', subfolder: '', photos: '201407_a' },
  canon: { storage: 'SD1', subfolder: 'SD1/', photos: 'DCIM/100CANON' },
  nikon: { storage: 'A300', subfolder: '', photos: 'DCIM/100NIKON' },
  stick: { storage: 'F:', subfolder: '', photos: 'Pictures' },
};

export const PROFILES = Object.keys(LAYOUTS) as RealDeviceName[];

/** Four photos, which are enough for a bulk read, and a file on the second storage where there is one. */
export function profileFiles(like: RealDeviceName): Record<string, string> {
  const { subfolder, photos } = LAYOUTS[like];
  return {
    ...Object.fromEntries([1, 2, 3, 4].map((number) => [`${subfolder}${photos}/${number}.jpg`, `photo ${number}`])),
    ...(like === 'samsung' && { 'Card/second.txt': 'second' }),
    ...(like === 'canon' && { 'SD2/second.txt': 'second' }),
  };
}
