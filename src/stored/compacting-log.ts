// A log of JSON lines that processes share without a lock, and that any of them shortens. See docs/stored-formats.md.
//
// A compactor writes a draft, appends a seal to the log, and renames the draft over it. A writer whose record lands
// after a seal deletes that draft and appends again. Of the rename and the deletion only one can succeed, so nobody
// ever waits for another process, which may be dead or stopped.
import {
  closeSync,
  existsSync,
  fchmodSync,
  fstatSync,
  fsyncSync,
  openSync,
  readdirSync,
  renameSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname } from 'node:path';
import { attempt } from '../helpers/attempt';
import { errnoOf, locally } from '../host/file-errors';
import { makeFolders } from '../host/files';
import { retryWhileLocked } from '../host/held-files';
import { isRunning } from '../host/processes';
import { WpdError } from '../protocol/errors';
import { toLines } from './json-lines';
import { DRAFT_PATTERN, identityOf, LogReader, type Listener, type Marker } from './log-reader';
import { shortHash } from './short-hash';

/** A log is compacted once it has this many records more than twice what it needs. */
const SLACK = 1000;
const RECORDS_PER_WRITE = 1000;
/** Each that fails means that another process began to compact in that moment. */
const APPEND_ATTEMPTS = 100;

/** What the records add up to. */
interface Summary<Entry> extends Listener<Entry> {
  /** How many records `snapshot` gives. */
  size(): number;
  snapshot(): Iterable<Entry>;
}

const newToken = (): string => shortHash(`${process.pid} ${Date.now()} ${Math.random()}`);

function withFile<Result>(path: string, flags: string, work: (file: number) => Result): Result {
  const file = retryWhileLocked(() => openSync(path, flags));
  try {
    return work(file);
  } finally {
    closeSync(file);
  }
}

export class CompactingLog<Entry extends { op: string }> {
  readonly #path: string;
  readonly #version: number;
  readonly #summary: Summary<Entry>;
  readonly #reader: LogReader<Entry>;
  readonly #writer: string = newToken().slice(0, 10);
  #appends = 0;
  /** After an attempt to compact, the next waits until so many more records have been appended here. */
  #appendsToWait = 0;

  constructor(path: string, version: number, summary: Summary<Entry>) {
    this.#path = path;
    this.#version = version;
    this.#summary = summary;
    this.#reader = new LogReader(path, version);
  }

  /** Takes in what any process has written since the last call. */
  refresh(): void {
    locally(`Cannot read ${this.#path}`, () => {
      const stats = retryWhileLocked(() => statSync(this.#path, { throwIfNoEntry: false }));
      if (stats && !this.#reader.hasRead(stats))
        withFile(this.#path, 'r', (file) => this.#reader.catchUp(file, this.#summary));
    });
  }

  checkWritable(): void {
    this.#writing(() => undefined);
  }

  /** When it returns, the record is in the log for good, and has been applied. */
  append(entry: Entry): void {
    for (let tries = 0; tries < APPEND_ATTEMPTS; tries++) {
      if (!this.#writing((file) => this.#appendTo(file, entry))) continue;
      if (--this.#appendsToWait <= 0) this.compactIfLong();
      return;
    }
    throw new WpdError('busy', `Cannot write ${this.#path}, which other processes keep replacing`);
  }

  /** A failure is of no account: the log stays as it was, and a read-only one still opens. */
  compactIfLong(): void {
    if (!this.#shouldCompact()) return;
    const draft = `${process.pid}-${newToken()}`;
    const isDone = attempt(() => this.#compact(draft));
    if (!isDone) attempt(() => this.#removeDraft(draft));
    this.#appendsToWait = isDone ? 0 : SLACK / 4 + this.#summary.size();
    this.refresh();
  }

  /** A running process of the first release would go on reading the new file from its place in the old. */
  #shouldCompact(): boolean {
    return this.#reader.records > 2 * this.#summary.size() + SLACK && !this.#reader.hasSeenOldWriter;
  }

  #appendTo(file: number, entry: Entry): boolean {
    const by = this.#writer + (this.#appends++).toString(36);
    this.#write(file, { ...entry, by });
    let counts = false;
    this.#catchUp(file, (record) => (counts ||= record.by === by));
    if (!counts) this.#breakSeal(file);
    return counts;
  }

  /** Once its draft is gone, the file that is still the log can no longer be replaced on the strength of that seal. */
  #breakSeal(file: number): void {
    const { seal: draft, identity } = this.#reader;
    if (draft === undefined) return;
    this.#removeDraft(draft);
    if (withFile(this.#path, 'r', identityOf) === identity) this.#write(file, { op: 'reopen', draft });
  }

  #compact(draft: string): boolean {
    if (!this.#clearTheWay() || !this.#shouldCompact()) return false;
    const { uid, mode } = statSync(this.#path);
    const isReady = withFile(this.#draftPath(draft), 'wx', (out) => {
      // Under sudo, the new file would no longer be its owner's to write.
      if (fstatSync(out).uid !== uid) return false;
      attempt(() => fchmodSync(out, mode));
      this.#writeSnapshot(out, draft);
      fsyncSync(out);
      const tail = this.#writing((file) => this.#sealWith(file, draft));
      if (tail) writeFileSync(out, toLines(tail, this.#version));
      return tail !== undefined;
    });
    if (isReady) retryWhileLocked(() => renameSync(this.#draftPath(draft), this.#path));
    return isReady;
  }

  /** Removes what killed compactors left. False if another is just finishing. */
  #clearTheWay(): boolean {
    const isAtWork = (draft: string): boolean => isRunning(parseInt(draft)) && existsSync(this.#draftPath(draft));
    const prefix = `${basename(this.#path)}.`;
    const pattern = new RegExp(`^(${DRAFT_PATTERN})\\.draft$`);
    for (const name of readdirSync(dirname(this.#path))) {
      const draft = name.startsWith(prefix) ? pattern.exec(name.slice(prefix.length))?.[1] : undefined;
      if (draft && !isAtWork(draft)) this.#removeDraft(draft);
    }
    return this.#writing((file) => {
      this.#reader.catchUp(file, this.#summary);
      if (this.#reader.seal !== undefined && isAtWork(this.#reader.seal)) return false;
      this.#breakSeal(file);
      return true;
    });
  }

  #writeSnapshot(out: number, draft: string): void {
    const batch: (Entry | Marker)[] = [{ op: 'begin', draft }];
    for (const entry of this.#summary.snapshot())
      if (batch.push(entry) === RECORDS_PER_WRITE) writeFileSync(out, toLines(batch.splice(0), this.#version));
    writeFileSync(out, toLines(batch, this.#version));
  }

  /** Gives the records between the snapshot and the seal; undefined if the draft must not replace the log. */
  #sealWith(file: number, draft: string): Entry[] | undefined {
    const tail: Entry[] = [];
    const readsOn = (): boolean => this.#catchUp(file, (record) => tail.push(record)) && !this.#reader.hasSeenOldWriter;
    if (!readsOn() || this.#reader.seal !== undefined) return undefined;
    this.#write(file, { op: 'seal', draft });
    return readsOn() && this.#reader.seal === draft ? tail : undefined;
  }

  /** False if it is another file than before, and was read from its start. */
  #catchUp(file: number, onRecord: (record: Entry & { by?: string }) => unknown): boolean {
    let isSameFile = true;
    this.#reader.catchUp(file, {
      reset: () => {
        isSameFile = false;
        this.#summary.reset();
      },
      apply: (record) => {
        this.#summary.apply(record);
        onRecord(record);
      },
    });
    return isSameFile;
  }

  #removeDraft(draft: string): void {
    try {
      retryWhileLocked(() => unlinkSync(this.#draftPath(draft)));
    } catch (error) {
      if (errnoOf(error) !== 'ENOENT') throw error;
    }
  }

  #draftPath(draft: string): string {
    return `${this.#path}.${draft}.draft`;
  }

  #write(file: number, record: Entry | Marker): void {
    // The leading line end cuts off what a killed writer left half written.
    writeFileSync(file, `\n${toLines([record], this.#version)}`);
  }

  #writing<Result>(work: (file: number) => Result): Result {
    return locally(`Cannot write ${this.#path}, in WPD_HOME`, () => {
      makeFolders(dirname(this.#path));
      return withFile(this.#path, 'a+', work);
    });
  }
}
