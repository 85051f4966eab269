// Formats whose date stands in a simple header.
import { parseWallTime } from '../../helpers/wall-clock';
import type { Findings } from './capture';
import type { FileWindow } from './file-window';
import { readDateText, wallFromFields } from './metadata/date-text';

/** The sidecar of a MOD or TOD clip. Its seconds are in thousandths. */
export function readMoi(file: FileWindow): Findings {
  return { taken: wallFromFields([file.uint(6, 2), ...file.read(8, 4), Math.floor(file.uint(12, 2) / 1000)]) };
}

/** RED's R3D, where each text follows the two bytes of its tag. */
export function readR3d(file: FileWindow): Findings {
  const header = file.latin1(0, 4096);
  const textOf = (tag: string): string | undefined => new RegExp(`\x10${tag}([ -~]+)`).exec(header)?.[1];
  const digits = /^(\d{4})(\d\d)(\d\d) (\d\d)(\d\d)(\d\d)/.exec(`${textOf('\x23')} ${textOf('\\\x24')}`) ?? [];
  return { taken: wallFromFields(digits.slice(1).map(Number)), model: textOf('\xa0'), serial: textOf('\x06') };
}

/** The RAW files of Kyocera and Contax, whose texts are written backwards. */
export function readKyocera(file: FileWindow): Findings {
  const textAt = (offset: number, length: number): string =>
    [...file.latin1(offset, length)].reverse().join('').replaceAll('\0', '').trim();
  return { taken: parseWallTime(textAt(0x21, 20)), model: textAt(0x0c, 12) };
}

/** Sony's PMP, whose year has two digits. */
export function readPmp(file: FileWindow): Findings {
  const [year = NaN, ...rest] = file.read(0x4c, 6);
  return { taken: wallFromFields([year + (year < 70 ? 2000 : 1900), ...rest]) };
}

/** The DPX frames of cinema cameras and film scanners. */
export function readDpx(file: FileWindow): Findings {
  return { taken: wallFromFields(file.latin1(136, 19).split(/\D/).map(Number)) };
}

/** Lytro's LFP, which begins with its metadata as JSON. */
export function readLfp(file: FileWindow): Findings {
  const json = file.latin1(0, 16 << 10);
  return readDateText(/"zuluTime" ?: ?"([^"]+)"/.exec(json)?.[1]);
}
