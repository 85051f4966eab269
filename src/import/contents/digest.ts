// The checksum that tells one file's contents from another's in the record.
import { createCipheriv, type CipherGCM } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { yieldToEventLoop } from '../../helpers/timing';
import { throwIfAborted } from '../../protocol/errors';

/** It fits into the processor's cache. Each chunk is used before the next `await`, so all files can share it. */
const CHUNK: Buffer = Buffer.allocUnsafeSlow(256 << 10);

const newCipher = (): CipherGCM => createCipheriv('aes-128-gcm', Buffer.alloc(16), Buffer.alloc(12));

/**
 * GMAC under a key of zeros: 128 bits, at many times the speed of SHA-256. It would not withstand a forger, so it never
 * counts as the proof that lets an original be deleted.
 */
export class Digest {
  #cipher: CipherGCM | undefined;
  #length = 0;

  /** Takes each chunk of a download. After a gap, as a resumed download has, `of` reads the file instead. */
  readonly add = (data: Uint8Array, position: number): void => {
    if (position === 0) this.#cipher = newCipher();
    else if (position !== this.#length) this.#cipher = undefined;
    this.#cipher?.setAAD(data);
    this.#length = position + data.length;
  };

  /** Returns the checksum of what was added. */
  finish(): string {
    const cipher = this.#cipher ?? newCipher();
    cipher.final();
    return cipher.getAuthTag().toString('hex');
  }

  /** Reads the file if it has not seen all of it. */
  async of({ path, size }: { path: string; size: number }): Promise<string> {
    return this.#cipher && this.#length === size ? this.finish() : digestOfFile(path, {});
  }
}

interface ReadOptions {
  signal?: AbortSignal;
  /** Reads only this many bytes. */
  limit?: number;
  onBytes?: (done: number) => void;
}

export async function digestOfFile(path: string, { signal, limit = Infinity, onBytes }: ReadOptions): Promise<string> {
  const digest = new Digest();
  const file = openSync(path, 'r');
  try {
    for (let done = 0, length = 1; length > 0 && done < limit; done += length) {
      const turn = yieldToEventLoop();
      if (turn) await turn;
      throwIfAborted(signal);
      length = readSync(file, CHUNK, 0, Math.min(CHUNK.length, limit - done), done);
      digest.add(CHUNK.subarray(0, length), done);
      onBytes?.(done + length);
    }
    return digest.finish();
  } finally {
    closeSync(file);
  }
}
