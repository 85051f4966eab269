import { closeSync, constants, openSync, readSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { attempt } from '../../helpers/attempt';
import { localFileError } from '../../host/file-errors';
import { WpdError } from '../../protocol/errors';
import { PlainSource } from '../plain-sources';
import type { Reader } from '../tree';
import { LocalEntry } from './entries';

export class LocalSource extends PlainSource {
  readonly localPath: string;
  #file: LocalEntry;

  constructor(file: LocalEntry | string) {
    super();
    this.#file = typeof file === 'string' ? new LocalEntry('', file, 'file') : file;
    this.localPath = this.#file.path;
  }

  get size(): number {
    return this.#file.size;
  }

  get modified(): Date {
    return this.#file.modified;
  }

  async open(): Promise<Reader> {
    const explain = (error: unknown): never => {
      throw localFileError(error, `Cannot read ${this.localPath}`);
    };
    const file = await open(this.localPath).catch(explain);
    return this.readerOn(
      async (into, position) =>
        into.subarray(0, (await file.read(into, 0, into.length, position).catch(explain)).bytesRead),
      () => file.close(),
    );
  }

  override requireSameVersion(): Promise<void> {
    if (this.#file.isUnchanged()) return Promise.resolve();
    this.#file = new LocalEntry(this.#file.name, this.localPath, 'file');
    return Promise.reject(new WpdError('transient', 'It changed while it was being copied'));
  }
}

let scratch: Buffer | undefined;

/** Brings the start of a file into the system's cache while a device is at work, so that it never waits for the disk. */
export function warmUp({ path }: LocalEntry): void {
  attempt(() => {
    const file = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    attempt(() => readSync(file, (scratch ??= Buffer.allocUnsafe(64 << 10))));
    closeSync(file);
  });
}
