// What was imported into a library: a file of JSON lines inside it. See docs/stored-formats.md.
import { appendFileSync, closeSync, existsSync, fstatSync, openSync } from 'node:fs';
import { addToGroup } from '../helpers/group-by';
import { count } from '../helpers/text';
import { locally } from '../host/file-errors';
import { childPath } from '../host/files';
import { readRecords, toLines, type LineVisitor } from '../stored/json-lines';

const RECORD_NAME = '.wpd-import.jsonl';
const VERSION = 1;
const LONGEST_LINE: number = 1 << 20;
/** Every entry that we write begins like this, so most lines can be skipped without parsing them. */
const LINE_START: number[] = [...Buffer.from(`{"v":${VERSION},"key":"`)];
/** Seven hex digits fit into one of V8's small integers, which a Set finds fastest. */
const KEY_PREFIX_DIGITS = 7;
/** The largest time that a Date can hold. */
const LAST_TIME = 8.64e15;

export interface Imported {
  /** A hash of the file's name and listed size. */
  key: string;
  /** A hash of the device and the file's path on it. */
  source: string;
  /** The file's time on the device, and this computer's zone then, in milliseconds. */
  time: number | null;
  zone: number;
  /** Missing where the file was marked and never read. */
  digest?: string;
  /** Below the library, with slashes. */
  to?: string;
  /** Its true size. The first releases did not record it. */
  size?: number;
  /** The time of the library's file, where that is not `time`. */
  modified?: number;
  shot?: ShotFiling;
}

/** What the files of one shot share. */
export interface ShotFiling {
  wall?: number;
  /** The zone that the picture states. */
  zone?: number;
  dateFrom: 'file' | 'name' | 'device' | 'none';
  model?: string;
  /** The serial number of the camera's body. */
  serial?: string;
  /** 1 is no suffix. */
  number: number;
  /** What was added to `wall` for filing, to correct the camera's clock. */
  shift?: number;
  /** Its number for `{seq}`. */
  seq?: number;
}

/** The time under which a shot is filed. */
export function shiftedWall({ wall, shift = 0 }: Pick<ShotFiling, 'wall' | 'shift'>): number | undefined {
  return wall === undefined ? undefined : wall + shift;
}

/** A line with no `key`, which earlier releases pass over. */
interface BackupNote {
  /** The real path of a backup that has been written to. */
  backup: string;
  mountPoint: string;
}

/** The first digits of the key as a number, if the line begins as we write it. */
function keyPrefixAt(bytes: Buffer, start: number): number | undefined {
  let at = start;
  for (let index = 0, { length } = LINE_START; index < length; index++)
    if (bytes[at++] !== LINE_START[index]) return undefined;
  let value = 0;
  for (const end = at + KEY_PREFIX_DIGITS; at < end; at++) {
    const digit = bytes[at] ?? 0;
    value = (value << 4) | ((digit & 15) + (digit >> 6) * 9);
  }
  return value;
}

function keyPrefixOf(key: string): number {
  return parseInt(key.slice(0, KEY_PREFIX_DIGITS), 16);
}

type Fields = Record<string, unknown>;

const isText = (value: unknown): boolean => typeof value === 'string' && !value.includes('\0');
const isTime = (value: unknown): boolean => typeof value === 'number' && Math.abs(value) <= LAST_TIME;

function isShotFiling(value: unknown): boolean {
  const { wall, zone, dateFrom, model, serial, number, shift, seq } = (value ?? {}) as Fields;
  return (
    (wall === undefined || isTime(wall)) &&
    (zone === undefined || isTime(zone)) &&
    (shift === undefined || isTime(shift)) &&
    (seq === undefined || Number.isSafeInteger(seq)) &&
    isText(dateFrom) &&
    (model === undefined || typeof model === 'string') &&
    (serial === undefined || typeof serial === 'string') &&
    Number.isSafeInteger(number) &&
    (number as number) >= 1
  );
}

function isImported(line: Fields): line is Fields & Imported {
  return (
    typeof line.key === 'string' &&
    typeof line.source === 'string' &&
    (line.time === null || isTime(line.time)) &&
    isTime(line.zone) &&
    (line.digest === undefined || typeof line.digest === 'string') &&
    (line.to === undefined || isText(line.to)) &&
    (line.size === undefined || Number.isSafeInteger(line.size)) &&
    (line.modified === undefined || isTime(line.modified)) &&
    (line.shot === undefined || isShotFiling(line.shot))
  );
}

function isBackupNote(line: Fields): line is Fields & BackupNote {
  return isText(line.backup) && isText(line.mountPoint);
}

export class ImportRecord {
  readonly #path: string;
  #warn: ((warning: string) => void) | undefined;

  /** `warn` is called once at most, if lines are damaged. */
  constructor(library: string, warn?: (warning: string) => void) {
    this.#path = childPath(library, RECORD_NAME);
    this.#warn = warn;
  }

  get exists(): boolean {
    return existsSync(this.#path);
  }

  /** The entries that have one of these keys, oldest first. A few with other keys may come along. */
  read(keys: string[]): Map<string, Imported[]> {
    const byKey = new Map<string, Imported[]>();
    if (!existsSync(this.#path)) return byKey;
    const wanted = new Set(keys.map(keyPrefixOf));
    this.#scan(
      (entry) => wanted.has(keyPrefixOf(entry.key)) && addToGroup(byKey, entry.key, entry),
      (bytes, start) => {
        const prefix = keyPrefixAt(bytes, start);
        return prefix !== undefined && !wanted.has(prefix);
      },
    );
    return byKey;
  }

  /** Visits every entry. Returns, for each backup that was written to, where its disk was last mounted. */
  readAll(visit: (entry: Imported) => void): Map<string, string> {
    return existsSync(this.#path) ? this.#scan(visit) : new Map<string, string>();
  }

  append(entries: Imported[]): void {
    this.#write(entries.map(({ key, ...rest }) => ({ key, ...rest })));
  }

  appendBackup(backup: string, mountPoint: string): void {
    this.#write([{ backup, mountPoint }]);
  }

  /** It is one write, so that runs can share the file. The leading line end cuts off what a killed run left half written. */
  #write(entries: (Imported | BackupNote)[]): void {
    if (entries.length > 0)
      locally(`Cannot write ${this.#path}`, () => appendFileSync(this.#path, `\n${toLines(entries, VERSION)}`));
  }

  #scan(visit: (entry: Imported) => unknown, skips?: LineVisitor<Fields>['skips']): Map<string, string> {
    const path = this.#path;
    const format = { path, version: VERSION, advice: 'Upgrade wpd.', longestLine: LONGEST_LINE, readsOpenLine: true };
    const mountPoints = new Map<string, string>();
    let damaged = 0;
    const onRecord = (line: Fields): void => {
      if (isImported(line)) visit(line);
      else if (isBackupNote(line)) mountPoints.set(line.backup, line.mountPoint);
      // A line with neither field may be a note that a later release has added.
      else if ('key' in line || 'backup' in line) damaged++;
    };
    locally(`Cannot read ${path}`, () => {
      const file = openSync(path, 'r');
      try {
        readRecords(file, [0, fstatSync(file).size], format, { onRecord, onBadLine: () => damaged++, skips });
      } finally {
        closeSync(file);
      }
    });
    if (damaged > 0) {
      this.#warn?.(`Ignored ${count(damaged, 'damaged line')} in ${path}; files that only they name count as new`);
      this.#warn = undefined;
    }
    return mountPoints;
  }
}
