import { appendFileSync, closeSync, openSync, readSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { makeFolders } from '../host/files';
import { locally } from '../host/file-errors';
import { fromLine, NEWLINE, toLines } from './json-lines';

/**
 * A file of JSON lines that only grows. Each record is one appending write, so processes can share it without a lock,
 * and carries the format's version as `v`.
 */
export class JsonLog<Entry extends object> {
  readonly #path: string;
  readonly #version: number;
  #bytesRead = 0;

  constructor(path: string, version: number) {
    this.#path = path;
    this.#version = version;
  }

  /** The records added, by any process, since the last call. */
  readNew(): Entry[] {
    const bytes = locally(`Cannot read ${this.#path}`, () => this.#unread());
    if (!bytes) return [];
    const whole = bytes.lastIndexOf(NEWLINE) + 1;
    const entries = bytes
      .toString('utf8', 0, whole)
      .split('\n')
      .flatMap((line) => fromLine<Entry>(line, this.#version, this.#path) ?? []);
    this.#bytesRead += whole;
    return entries;
  }

  append(entries: Entry[]): void {
    // The leading line end cuts off what a killed writer left half written.
    this.#write(() => appendFileSync(this.#path, `\n${toLines(entries, this.#version)}`));
  }

  /** Only for a cache: a record that another process appends meanwhile is lost. */
  replace(entries: Entry[]): void {
    const temporary = `${this.#path}.new`;
    this.#write(() => {
      writeFileSync(temporary, toLines(entries, this.#version));
      renameSync(temporary, this.#path);
    });
  }

  #write(work: () => void): void {
    locally(`Cannot write ${this.#path}, in WPD_HOME`, () => {
      makeFolders(dirname(this.#path));
      work();
    });
  }

  #unread(): Buffer | undefined {
    const size = statSync(this.#path, { throwIfNoEntry: false })?.size ?? 0;
    if (size <= this.#bytesRead) return undefined;
    const bytes = Buffer.allocUnsafe(size - this.#bytesRead);
    const file = openSync(this.#path, 'r');
    try {
      return bytes.subarray(0, readSync(file, bytes, 0, bytes.length, this.#bytesRead));
    } finally {
      closeSync(file);
    }
  }
}
