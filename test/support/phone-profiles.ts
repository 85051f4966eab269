// What the manual says of the virtual phones, for tests that read a phone's folder instead of asking wpd.
import { join } from 'node:path';
import type { Faults } from '../../src';

/** The storages of the plain phone and of each `like=` profile. */
const STORAGES = {
  plain: ['Internal storage'],
  pixel: ['Interner gemeinsamer Speicher'],
  samsung: ['Phone', 'Card'],
  canon: ['SD1', 'SD2'],
  nikon: ['A300'],
  stick: ['F:'],
  iphone: ['Internal Storage'],
};

export type Profile = keyof typeof STORAGES;
export const PROFILES = Object.keys(STORAGES) as Profile[];

/** Each storage's name, and the folder that holds its files when the device is `folder:phone`. */
export const storagesOf = (profile: Profile, phone: string) =>
  STORAGES[profile].map((name, _, all) => ({ name, folder: all.length > 1 ? join(phone, name) : phone }));

export const withProfile = (profile: Profile, faults: Faults): Faults =>
  profile === 'plain' ? faults : { like: profile, ...faults };

/** The text that `--fault` takes. */
export const faultText = (faults: Faults) =>
  Object.entries(faults)
    .map(([name, value]) => name.replace(/[A-Z]/g, '-$&').toLowerCase() + (value === true ? '' : `=${value}`))
    .join(',');

/** The paths that differ from another only in case. On a real storage, one would have overwritten the other. */
export function caseTwins(paths: string[]) {
  return paths.filter((path) => paths.some((other) => other !== path && other.toLowerCase() === path.toLowerCase()));
}

/** Turns `a.jpg` into `A.JPG`, and any name with a capital into small letters. */
export const inOtherCase = (name: string) => (name === name.toLowerCase() ? name.toUpperCase() : name.toLowerCase());

/** The rest of `path` after the folder `top`, which is empty for `top` itself; undefined for a path elsewhere. */
export function below(top: string, path: string) {
  if (top === '' || top === path) return path.slice(top.length);
  return path.startsWith(`${top}/`) ? path.slice(top.length + 1) : undefined;
}
