import { createCipheriv, type CipherGCM } from 'node:crypto';
import { createReadStream } from 'node:fs';

/**
 * Tells one file's contents from another's in the record. It is GMAC under a key of zeros: 128 bits, at many times the
 * speed of SHA-256. It would not withstand a forger, so it never counts as the proof that lets an original be deleted.
 */
export class Digest {
  #cipher: CipherGCM | undefined;
  #length = 0;

  /** Takes each chunk of a download. After a gap, as a resumed download has, `of` reads the file instead. */
  readonly add = (data: Uint8Array, position: number): void => {
    if (position === 0) this.#cipher = createCipheriv('aes-128-gcm', Buffer.alloc(16), Buffer.alloc(12));
    else if (position !== this.#length) this.#cipher = undefined;
    this.#cipher?.setAAD(data);
    this.#length = position + data.length;
  };

  /** Reads the file if it has not seen all of it. */
  async of({ path, size }: { path: string; size: number }): Promise<string> {
    if (!this.#cipher || this.#length !== size) {
      this.add(Buffer.alloc(0), 0);
      for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 }))
        this.add(chunk as Buffer, this.#length);
    }
    this.#cipher?.final();
    return this.#cipher?.getAuthTag().toString('hex') ?? '';
  }
}
