// What was imported into a library: a file of JSON lines inside it. See docs/stored-formats.md.
import { appendFileSync, closeSync, existsSync, openSync, readSync } from 'node:fs';
import { attempt } from '../helpers/attempt';
import { addToGroup } from '../helpers/group-by';
import { locally } from '../host/file-errors';
import { childPath } from '../host/files';
import { WpdError } from '../protocol/errors';

const RECORD_NAME = '.wpd-import.jsonl';
const VERSION = 1;
const CHUNK_BYTES: number = 1 << 20;
const NEWLINE = 0x0a;
/** Every line that we write begins so, which lets most be passed over unparsed. */
const LINE_START: Buffer = Buffer.from(`{"v":${VERSION},"key":"`);
/** Seven hex digits are a small integer to V8. */
const QUICK_DIGITS = 7;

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
  shot?: ShotFiling;
}

/** What the files of one shot share. */
export interface ShotFiling {
  wall?: number;
  /** The zone that the picture states. */
  zone?: number;
  dateFrom: 'file' | 'device' | 'none';
  model?: string;
  /** 1 is no suffix. */
  number: number;
}

/** A line with no `key`, which earlier releases pass over. */
interface BackupNote {
  /** The real path of a backup that has been written to. */
  backup: string;
  mountPoint: string;
}

function quickKeyAt(bytes: Buffer, start: number): number | undefined {
  for (let at = 0; at < LINE_START.length; at++) if (bytes[start + at] !== LINE_START[at]) return undefined;
  let value = 0;
  for (let at = 0; at < QUICK_DIGITS; at++) {
    const digit = bytes[start + LINE_START.length + at] ?? 0;
    value = (value << 4) | ((digit & 15) + (digit >> 6) * 9);
  }
  return value;
}

/** Memory does not grow with the file. A line longer than a chunk is none of ours, and is passed over in pieces. */
function forEachLine(path: string, visit: (bytes: Buffer, start: number, end: number) => void): void {
  const file = openSync(path, 'r');
  try {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let position = 0, isLast = false; !isLast;) {
      const bytes = chunk.subarray(0, readSync(file, chunk, 0, CHUNK_BYTES, position));
      isLast = bytes.length < CHUNK_BYTES;
      let start = 0;
      for (let end; (end = bytes.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
        if (end > start) visit(bytes, start, end);
        // Each write begins with a line end of its own.
        if (bytes[end + 1] === NEWLINE) end++;
      }
      if (isLast && start < bytes.length) visit(bytes, start, bytes.length);
      position += start || bytes.length;
    }
  } finally {
    closeSync(file);
  }
}

export class ImportRecord {
  readonly #path: string;

  constructor(library: string) {
    this.#path = childPath(library, RECORD_NAME);
  }

  /** The entries that have one of these keys, oldest first. */
  read(keys: string[]): Map<string, Imported[]> {
    const byKey = new Map<string, Imported[]>();
    if (!existsSync(this.#path)) return byKey;
    const wanted = new Set(keys.map((key) => parseInt(key.slice(0, QUICK_DIGITS), 16)));
    const visit = (bytes: Buffer, start: number, end: number): void => {
      const quickKey = quickKeyAt(bytes, start);
      const entry =
        quickKey === undefined || wanted.has(quickKey) ? this.#parse(bytes.toString('utf8', start, end)) : undefined;
      if (typeof entry?.key === 'string') addToGroup(byKey, entry.key, entry as Imported);
    };
    locally(`Cannot read ${this.#path}`, () => forEachLine(this.#path, visit));
    return byKey;
  }

  /** Visits every entry. Gives, for each backup that was written to, where its disk was last mounted. */
  readAll(visit: (entry: Imported) => void): Map<string, string> {
    const mountPoints = new Map<string, string>();
    const visitLine = (bytes: Buffer, start: number, end: number): void => {
      const line = this.#parse(bytes.toString('utf8', start, end)) ?? {};
      if (typeof line.key === 'string') visit(line as Imported);
      else if (line.backup && typeof line.mountPoint === 'string') mountPoints.set(line.backup, line.mountPoint);
    };
    if (existsSync(this.#path)) locally(`Cannot read ${this.#path}`, () => forEachLine(this.#path, visitLine));
    return mountPoints;
  }

  append(entries: Imported[]): void {
    this.#write(entries.map(({ key, ...rest }) => ({ key, ...rest })));
  }

  appendBackup(backup: string, mountPoint: string): void {
    this.#write([{ backup, mountPoint }]);
  }

  /** One write, so that runs can share the file. The leading line end cuts off what a killed one left half written. */
  #write(entries: (Imported | BackupNote)[]): void {
    const lines = entries.map((entry) => `${JSON.stringify({ v: VERSION, ...entry })}\n`);
    if (lines.length > 0)
      locally(`Cannot write ${this.#path}`, () => appendFileSync(this.#path, `\n${lines.join('')}`));
  }

  #parse(line: string): Partial<Imported & BackupNote> | undefined {
    // An editor may have put a byte order mark before the first.
    const entry = attempt(() => JSON.parse(line.trimStart()) as (Imported & { v?: number }) | null);
    if (entry?.v === VERSION) return entry;
    if (typeof entry?.v !== 'number') return undefined;
    throw new WpdError('local', `${this.#path} was written by a newer wpd (format ${entry.v})`, {
      advice: 'Upgrade wpd.',
    });
  }
}
