import { closeSync, openSync, readSync, statfsSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { phrase } from '../helpers/phrases';
import { formatSize } from '../helpers/text';
import { WpdError } from '../protocol/errors';
import { locally } from './file-errors';
import { childPath, writeFully } from './files';

export const LARGEST_SPOOL: number = 8 * 2 ** 30;
const IN_MEMORY_BYTES: number = 256 << 10;
let spools: number = 0;
/** What all open spools hold on disk. */
let spooledBytes: number = 0;

/** Data that waits in a temporary file. The file has no name, so not even a kill leaves it behind. */
export class Spool {
  size = 0;
  #small: Buffer = Buffer.alloc(0);
  #file: number | undefined;
  #limit = 0;

  /** All spools together take no more than LARGEST_SPOOL, or half of the free space. */
  append(data: Uint8Array): void {
    if (this.#file === undefined && this.size + data.length <= IN_MEMORY_BYTES) {
      if (this.size === 0) this.#small = Buffer.allocUnsafe(IN_MEMORY_BYTES);
      this.#small.set(data, this.size);
    } else {
      locally(`Cannot use the temporary folder ${tmpdir()}`, () => {
        const file = this.#file ?? this.#open();
        if (spooledBytes + data.length > this.#limit) {
          const advice = phrase('largerTemporaryFolder');
          throw new WpdError('limit', `At most ${formatSize(this.#limit)} can wait in ${tmpdir()}`, { advice });
        }
        writeFully(file, data, this.size);
        spooledBytes += data.length;
      });
    }
    this.size += data.length;
  }

  read(into: Uint8Array, position: number): Uint8Array {
    const length = Math.min(into.length, this.size - position);
    const file = this.#file;
    if (file === undefined) return into.subarray(0, this.#small.copy(into, 0, position, position + length));
    return into.subarray(
      0,
      locally('Cannot read a temporary file', () => readSync(file, into, 0, length, position)),
    );
  }

  /** It can be filled anew afterwards. */
  clear(): void {
    if (this.#file !== undefined) {
      closeSync(this.#file);
      spooledBytes -= this.size;
    }
    this.#file = undefined;
    this.size = 0;
  }

  #open(): number {
    const { bavail, bsize } = statfsSync(tmpdir());
    this.#limit = Math.min(LARGEST_SPOOL, (bavail * bsize + spooledBytes) / 2);
    const path = childPath(tmpdir(), `wpd-spool-${process.pid}-${process.hrtime.bigint()}-${++spools}`);
    this.#file = openSync(path, 'wx+', 0o600);
    spooledBytes += this.size;
    unlinkSync(path);
    writeFully(this.#file, this.#small.subarray(0, this.size), 0);
    return this.#file;
  }
}
