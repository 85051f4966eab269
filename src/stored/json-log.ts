import { appendFileSync, closeSync, openSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { makeFolders } from '../host/files';
import { locally } from '../host/file-errors';
import { readRecords, toLines } from './json-lines';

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
    const entries: Entry[] = [];
    locally(`Cannot read ${this.#path}`, () => this.#readInto(entries));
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

  #readInto(entries: Entry[]): void {
    const size = statSync(this.#path, { throwIfNoEntry: false })?.size ?? 0;
    if (size <= this.#bytesRead) return;
    const file = openSync(this.#path, 'r');
    try {
      const format = { path: this.#path, version: this.#version };
      this.#bytesRead = readRecords<Entry>(file, [this.#bytesRead, size], format, {
        onRecord: (entry) => entries.push(entry),
      });
    } finally {
      closeSync(file);
    }
  }
}
