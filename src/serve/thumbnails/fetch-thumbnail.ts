import type { ObjectInfo } from '../../operations/objects/description';
import { hasKind, isFatal, throwIfAborted, WpdError } from '../../protocol/errors';
import type { Drive } from '../device/drive';
import { parsePhoto, PHOTO_NAME } from './formats/parse-photo';
import type { Photo, ReadAt } from './formats/photo';
import { LIMITS, type ThumbnailKind } from './limits';
import { embeddedPreview, uprightThumbnail } from './previews';
import { RangedReader } from './ranged-reader';

const ATTEMPTS = 3;

export interface Thumbnail {
  /** Undefined if there is none. */
  picture: Buffer | undefined;
  /** False if a read failed, so that another request may get a better answer. */
  isFinal: boolean;
}

/** Fetches one file's thumbnail for one request. */
export class ThumbnailFetch {
  readonly #drive: Drive;
  readonly #file: ObjectInfo;
  readonly #signal: AbortSignal;
  #isFinal = true;

  constructor(drive: Drive, file: ObjectInfo, signal: AbortSignal) {
    this.#drive = drive;
    this.#file = file;
    this.#signal = signal;
  }

  async small(): Promise<Thumbnail> {
    const own = await this.#fromDevice();
    const picture = await this.#fromPhoto('small', (read, photo) =>
      own ? uprightThumbnail(read, photo, own) : embeddedPreview(read, photo, 'small'),
    );
    return { picture: picture ?? own, isFinal: this.#isFinal };
  }

  async large(): Promise<Thumbnail> {
    const picture = await this.#fromPhoto('large', (read, photo) => embeddedPreview(read, photo, 'large'));
    return { picture, isFinal: this.#isFinal };
  }

  #fromDevice(): Promise<Buffer | undefined> {
    const options = { resource: 'WPD_RESOURCE_THUMBNAIL', signal: this.#signal } as const;
    return this.#withRetries(async () => {
      // Devices have many ways to say that they have none.
      const data = await this.#drive.device.readFile(this.#file, options).catch((error: unknown) => {
        if (isFatal(error) || hasKind(error, 'transient', 'busy')) throw error;
      });
      return data?.length ? data : undefined;
    });
  }

  async #fromPhoto(
    kind: ThumbnailKind,
    choose: (read: ReadAt, photo: Photo) => Promise<Buffer | undefined>,
  ): Promise<Buffer | undefined> {
    if (!PHOTO_NAME.test(this.#file.name)) return undefined;
    return this.#withRetries(async () => {
      const reader = new RangedReader(this.#drive, this.#file, LIMITS[kind], this.#signal);
      try {
        return await choose(reader.read, await parsePhoto(reader.read));
      } finally {
        await reader.close();
      }
    });
  }

  /** A file that cannot be read has no thumbnail for now. */
  async #withRetries(work: () => Promise<Buffer | undefined>): Promise<Buffer | undefined> {
    for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
      try {
        return await work();
      } catch (error) {
        throwIfAborted(this.#signal);
        if (isFatal(error) || !(error instanceof WpdError)) throw error;
        if (!hasKind(error, 'transient')) break;
      }
    }
    this.#isFinal = false;
    return undefined;
  }
}
