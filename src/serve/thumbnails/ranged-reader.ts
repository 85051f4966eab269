// Scattered parts of a file on the device, through one open stream, with no byte read twice.
import { buffer } from 'node:stream/consumers';
import type { Reader, Source } from '../../files/tree';
import type { ObjectInfo } from '../../operations/objects/description';
import { hasKind } from '../../protocol/errors';
import type { Drive } from '../device/drive';
import type { ReadAt } from './formats/photo';
import type { Limits } from './limits';

const PAGE_BYTES = 4096;
/** Reading across a gap this short costs less than a seek. */
const SHORT_GAP_BYTES: number = 2 * PAGE_BYTES;
/** A longer read goes through a stream that lets other requests use the device meanwhile. */
const LONG_READ_BYTES: number = 256 << 10;
/** A file whose directories lead all over it may cost this much more than the longest preview. */
const DIRECTORY_BYTES: number = 512 << 10;
const NOTHING: Buffer = Buffer.alloc(0);

/** It holds the device from its first read until it is closed. */
export class RangedReader {
  readonly #drive: Drive;
  readonly #file: ObjectInfo;
  readonly #source: Source;
  readonly #limits: Limits;
  readonly #signal: AbortSignal;
  /** By offset. */
  readonly #pages: Map<number, Buffer> = new Map();
  #reader: Reader | undefined;
  #seeks: Promise<boolean> | undefined;
  #position = 0;
  #fileEnd: number = Number.MAX_SAFE_INTEGER;
  #bytesLeft: number;

  constructor(drive: Drive, file: ObjectInfo, limits: Limits, signal: AbortSignal) {
    this.#drive = drive;
    this.#file = file;
    this.#source = drive.tree(signal).read(file);
    this.#limits = limits;
    this.#signal = signal;
    this.#bytesLeft = limits.previewBytes + DIRECTORY_BYTES;
  }

  readonly read: ReadAt = async (offset, length) => {
    if (length <= 0 || offset >= this.#fileEnd) return NOTHING;
    if (length > LONG_READ_BYTES && (await this.#canSeek())) {
      const bytes = await this.#readLong(offset, length);
      if (bytes) return bytes;
    }
    const [first, end] = [offset - (offset % PAGE_BYTES), offset + length];
    const pages: Buffer[] = [];
    for (let at = first; at < Math.min(end, this.#fileEnd); at += PAGE_BYTES) {
      if (!this.#pages.has(at)) await this.#fetch(at, end);
      const page = this.#pages.get(at);
      if (!page) break;
      pages.push(page);
    }
    return Buffer.concat(pages).subarray(offset - first, end - first);
  };

  async close(): Promise<void> {
    const reader = this.#reader;
    this.#reader = undefined;
    this.#position = 0;
    await reader?.close();
  }

  /** Undefined if the device refuses to seek after all. */
  async #readLong(start: number, length: number): Promise<Buffer | undefined> {
    if (!this.#spend(length)) return NOTHING;
    await this.close();
    const options = { start, end: start + length - 1, mustSeek: true, signal: this.#signal };
    return buffer(this.#drive.device.createReadStream(this.#file, options)).catch((error: unknown) => {
      if (!hasKind(error, 'unsupported')) throw error;
      this.#bytesLeft += length;
      return undefined;
    });
  }

  /** Reads the missing pages from `start` on, if the limits allow it. */
  async #fetch(start: number, wantedEnd: number): Promise<void> {
    let end = start + PAGE_BYTES;
    while (end < wantedEnd && !this.#pages.has(end)) end += PAGE_BYTES;
    const canSeek = await this.#canSeek();
    const reader = (this.#reader ??= await this.#source.open({ readsParts: true }));
    const gap = start - this.#position;
    if (canSeek && (gap < 0 || gap > SHORT_GAP_BYTES) && (await reader.seek(start))) this.#position = start;
    else if (gap < 0 || ((!canSeek || gap > SHORT_GAP_BYTES) && wantedEnd > this.#limits.bytesFromStart)) return;
    if (!this.#spend(end - this.#position)) return;

    const bytes = Buffer.alloc(end - this.#position);
    let filled = 0;
    while (filled < bytes.length && this.#position + filled < this.#fileEnd) {
      const chunk = await reader.read(bytes.subarray(filled, filled + reader.bufferSize));
      bytes.set(chunk, filled);
      filled += chunk.length;
      if (chunk.length === 0) this.#fileEnd = this.#position + filled;
    }
    for (let at = 0; at < filled; at += PAGE_BYTES)
      this.#pages.set(this.#position + at, bytes.subarray(at, Math.min(at + PAGE_BYTES, filled)));
    this.#position += filled;
  }

  /** Asking may need the device, so it is done before the stream is opened. */
  #canSeek(): Promise<boolean> {
    return (this.#seeks ??= this.#source.canSeek());
  }

  #spend(bytes: number): boolean {
    if (bytes > this.#bytesLeft) return false;
    this.#bytesLeft -= bytes;
    return true;
  }
}
