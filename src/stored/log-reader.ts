// Follows a log that other processes append to, seal and replace. compacting-log.ts has the other half of the rules.
import { fstatSync, readSync, type Stats } from 'node:fs';
import { readRecords, type LineFormat } from './json-lines';

const FIRST_LINE_BYTES = 80;

export const DRAFT_PATTERN = '\\d+-[0-9a-f]{16}';
const BEGIN: RegExp = new RegExp(`^\\{"v":\\d+,"op":"begin","draft":"(${DRAFT_PATTERN})"`);
const DRAFT: RegExp = new RegExp(`^${DRAFT_PATTERN}$`);

/** The log's own records. `draft` names one attempt to compact it. */
export interface Marker {
  op: 'begin' | 'seal' | 'reopen';
  draft: string;
}

/** `by` names one attempt to append. The first release's records have none, nor have a compacted log's first. */
type Tagged<Entry> = Entry & { by?: string };

export interface Listener<Entry> {
  /** The log is read again from its start. */
  reset(): void;
  apply(entry: Tagged<Entry>): void;
}

/** The draft that this file once was; empty if it has never been compacted. Inode numbers are used again too soon. */
export function identityOf(file: number): string {
  const start = Buffer.alloc(FIRST_LINE_BYTES);
  return BEGIN.exec(start.toString('latin1', 0, readSync(file, start, 0, start.length, 0)))?.[1] ?? '';
}

export class LogReader<Entry extends { op: string }> {
  /** Of the file last read. */
  identity: string | undefined;
  /** The draft that may replace that file at any moment. Until a `reopen`, what is appended does not count. */
  seal: string | undefined;
  records = 0;
  /** A record with no tag has come since the file was first read. */
  hasSeenOldWriter = false;
  readonly #format: LineFormat;
  #offset = 0;
  #isFirstReading = true;
  #seen: Stats | undefined;

  constructor(path: string, version: number) {
    this.#format = { path, version };
  }

  hasRead({ ino, size, mtimeMs }: Stats): boolean {
    return this.#seen?.size === size && this.#seen.mtimeMs === mtimeMs && this.#seen.ino === ino;
  }

  /** Gives the listener each record that counts, from where it left off to the end of `file`. */
  catchUp(file: number, listener: Listener<Entry>): void {
    const [stats, identity] = [fstatSync(file), identityOf(file)];
    this.#isFirstReading = identity !== this.identity || stats.size < this.#offset;
    if (this.#isFirstReading) {
      [this.seal, this.records, this.#offset] = [undefined, 0, 0];
      listener.reset();
    }
    // After a failure half way, the next call starts again.
    this.identity = this.#seen = undefined;
    this.#offset = readRecords<Tagged<Entry>>(file, [this.#offset, stats.size], this.#format, {
      onRecord: (entry) => this.#take(entry, listener),
    });
    [this.identity, this.#seen] = [identity, stats];
  }

  #take(entry: Tagged<Entry>, listener: Listener<Entry>): void {
    this.records++;
    const { op, draft } = entry as Partial<Marker>;
    if (op === 'seal') this.seal ??= DRAFT.exec(String(draft))?.[0];
    else if (op === 'reopen') this.seal = draft === this.seal ? undefined : this.seal;
    else if (op !== 'begin') this.#takeChange(entry, listener);
  }

  /** The first release knows no seals, and would not append again. */
  #takeChange(entry: Tagged<Entry>, listener: Listener<Entry>): void {
    if (entry.by === undefined && !this.#isFirstReading) this.hasSeenOldWriter = true;
    if (entry.by === undefined || this.seal === undefined) listener.apply(entry);
  }
}
