import { didYouMean } from '../../../helpers/suggest';
import { parseSize } from '../../../helpers/text';
import { WpdError } from '../../../protocol/errors';
import { REAL_DEVICES, type RealDevice, type RealDeviceName } from '../like/real-devices';

/** Ways in which `demo`, `demo-camera` and `folder:` devices can misbehave as real ones do. */
export interface Faults {
  /** It has only the commands, content types, events and storages of that real device. */
  like?: RealDeviceName;
  /** It is a music player that takes MP3 and no FLAC, and abstract playlists and albums in place of M3U. */
  player?: boolean;
  /** It opens, and has no storages. */
  locked?: boolean;
  /** Data flows at this many bytes a second. */
  slow?: number;
  /** Service methods take this many milliseconds. */
  slowMethods?: number;
  /** It is unplugged once this many bytes have moved. */
  unplugAfter?: number;
  /** It has no free space. */
  full?: boolean;
  /** It claims free space, but is full after this many bytes. */
  fullAfter?: number;
  readOnly?: boolean;
  noBulk?: boolean;
  noSeek?: boolean;
  noRename?: boolean;
  /** It can neither move nor copy. */
  noMove?: boolean;
  /** The storage also holds two files of one name, and two whose names differ only in case. */
  duplicateNames?: boolean;
  /** The storage also holds files with names such as `..`, `a/b` and `CON`. */
  hostileNames?: boolean;
  /** It refuses the characters that FAT does. */
  strictNames?: boolean;
  /** Uploads get the current time. */
  stampTime?: boolean;
  /** Times are rounded down to two seconds. */
  roundTimes?: boolean;
  /** Times are off by this many minutes. */
  clockShift?: number;
  /** No file has a time. */
  noDates?: boolean;
  /** No file has a size. */
  unknownSize?: boolean;
  /** No file has a size, and nor has its resource. */
  noLength?: boolean;
  /** Every file is listed with this size, as some cameras list large videos with 0 or 0xFFFFFFFF. */
  listedSize?: number;
  /** One in this many attempts to open a stream fails, beginning with the first. */
  flakyOpen?: number;
  /** The file of this name cannot be opened. */
  unreadable?: string;
  /** The object of this name cannot be described. */
  undescribable?: string;
  /** Every object's id changes after this many streams were opened. */
  rescanAfter?: number;
  /** Each read of a file has a different wrong byte. */
  corrupt?: boolean;
  /** Reads end after this many bytes. */
  truncateAfter?: number;
  /** The storage also holds a folder that holds itself. */
  cycle?: boolean;
  /** For `demo-camera`: every so-manyth shot fails, for lack of focus. */
  noFocus?: number;
  /** For `demo-camera`: someone presses its shutter, each time after this many milliseconds. */
  photographer?: number;
}

type Argument = 'flag' | 'bytes' | 'number' | 'name' | 'device';

const ARGUMENTS: Record<keyof Faults, [Argument, unstated?: number]> = {
  like: ['device'],
  player: ['flag'],
  locked: ['flag'],
  slow: ['bytes', 1 << 20],
  slowMethods: ['number', 5000],
  unplugAfter: ['bytes'],
  full: ['flag'],
  fullAfter: ['bytes'],
  readOnly: ['flag'],
  noBulk: ['flag'],
  noSeek: ['flag'],
  noRename: ['flag'],
  noMove: ['flag'],
  duplicateNames: ['flag'],
  hostileNames: ['flag'],
  strictNames: ['flag'],
  stampTime: ['flag'],
  roundTimes: ['flag'],
  clockShift: ['number'],
  noDates: ['flag'],
  unknownSize: ['flag'],
  noLength: ['flag'],
  listedSize: ['bytes'],
  flakyOpen: ['number', 3],
  unreadable: ['name'],
  undescribable: ['name'],
  rescanAfter: ['number'],
  corrupt: ['flag'],
  truncateAfter: ['bytes'],
  cycle: ['flag'],
  noFocus: ['number', 2],
  photographer: ['number', 3000],
};

const REAL_NAMES: string[] = Object.keys(REAL_DEVICES);

const READERS: Record<Argument, [expects: string, read: (text?: string) => boolean | number | string | undefined]> = {
  flag: ['no value', (text) => (text === undefined ? true : undefined)],
  bytes: ['a size such as 300 or 2M', (text = '') => parseSize(text)],
  number: ['a whole number', (text = '') => (/^-?\d{1,9}$/.test(text) ? Number(text) : undefined)],
  name: ['a file name', (text) => text || undefined],
  device: [`one of ${REAL_NAMES.join(', ')}`, (text) => REAL_NAMES.find((name) => name === text?.toLowerCase())],
};

const NAMES: Map<string, keyof Faults> = new Map(
  Object.keys(ARGUMENTS).map((name) => [name.replace(/[A-Z]/g, '-$&').toLowerCase(), name as keyof Faults]),
);

export function realDeviceOf({ like }: Faults): RealDevice | undefined {
  return like && REAL_DEVICES[like];
}

/** From the library: the text of --fault, or an object whose values may be text as there. */
export function readFaults(given: Faults | string): Faults {
  if (typeof given === 'string') return parseFaults(given);
  const faults: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(given) as [keyof Faults, unknown][]) {
    if (value === undefined || value === false) continue;
    const [argument] = ARGUMENTS[name] ?? [];
    const isTyped =
      argument === 'name'
        ? typeof value === 'string'
        : (argument === 'bytes' || argument === 'number') && typeof value === 'number';
    const flag = [...NAMES].find(([, own]) => own === name)?.[0] ?? name;
    Object.assign(
      faults,
      isTyped
        ? { [name]: value }
        : parseFaults(value === true ? flag : `${flag}=${typeof value === 'string' ? value : typeof value}`),
    );
  }
  return faults;
}

/** Reads `no-seek,unplug-after=2M`. */
export function parseFaults(text: string): Faults {
  const faults: Record<string, unknown> = {};
  for (const item of text.split(',').filter((part) => part.trim() !== '')) {
    const [typed = '', given] = item.trim().split(/=(.*)/s);
    const name = NAMES.get(typed.toLowerCase());
    if (!name) {
      const advice = didYouMean(typed, NAMES.keys()) ?? `Choose from: ${[...NAMES.keys()].join(', ')}.`;
      throw new WpdError('usage', `There is no fault "${typed}"`, { advice });
    }
    const [argument, unstated] = ARGUMENTS[name];
    const [expects, read] = READERS[argument];
    faults[name] = given === undefined && unstated ? unstated : read(given);
    if (faults[name] === undefined) throw new WpdError('usage', `The fault "${typed}" takes ${expects}`);
  }
  return faults;
}
