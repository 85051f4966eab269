// The device through unplugging and plugging in again.
import type { Device } from '../../api/device';
import { reopenDevice } from '../../api/open-device';
import { pause } from '../../helpers/timing';
import { hasKind, quietly, toWpdError, unlessRefused, WpdError } from '../../protocol/errors';
import { Drive } from './drive';

/** Many requests come at once, and each try may cost a look at the bus. */
const RETRY_AFTER_MS = 250;

export class Attachment {
  /** The caller's, which it closes itself. */
  readonly #given: Device;
  readonly #path: string;
  readonly #readOnly: boolean;
  readonly #warn: (news: string) => void;
  #serial: string | null = null;
  #drive: Drive | undefined;
  #coming: Promise<Drive> | undefined;
  #failedAt = 0;
  #lettingGo: Promise<unknown> = Promise.resolve();
  #isClosed = false;

  private constructor(device: Device, path: string, readOnly: boolean, warn: (news: string) => void) {
    this.#given = device;
    this.#path = path;
    this.#readOnly = readOnly || device.readOnly;
    this.#warn = warn;
  }

  static async open(
    device: Device,
    path: string,
    readOnly: boolean,
    warn: (news: string) => void,
  ): Promise<Attachment> {
    const attachment = new Attachment(device, path, readOnly, warn);
    attachment.#serial = device.info.serial ?? (await unlessRefused(device.details()))?.serial ?? null;
    attachment.#drive = await attachment.#driveOn(device);
    return attachment;
  }

  /** Rejects while the device is away. */
  drive(): Promise<Drive> {
    if (this.#drive) return Promise.resolve(this.#drive);
    return (this.#coming ??= this.#reopen().finally(() => (this.#coming = undefined)));
  }

  /** Hears of each request's failure. */
  notice(drive: Drive, error: unknown): void {
    if (hasKind(error, 'disconnected', 'not-responding', 'no-device')) this.#lose(drive);
    else if (hasKind(error, 'locked')) drive.listings.clear();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await quietly(this.#coming ?? Promise.resolve());
    const drive = this.#drive;
    await quietly(drive?.device === this.#given ? drive.stopListening() : (drive?.device.close() ?? this.#lettingGo));
  }

  async #driveOn(device: Device): Promise<Drive> {
    for (const news of this.#readOnly ? [] : await device.tree().putBackRescued()) this.#warn(news);
    return Drive.open(device, this.#path, (drive) => this.#lose(drive));
  }

  #lose(drive: Drive): void {
    if (this.#drive !== drive || this.#isClosed) return;
    this.#drive = undefined;
    this.#lettingGo = quietly(drive.device.close());
    this.#warn(`${this.#given.info.name} is gone; it is served again when it is plugged in`);
  }

  async #reopen(): Promise<Drive> {
    let device: Device | undefined;
    try {
      await this.#lettingGo;
      await pause(Math.max(0, this.#failedAt + RETRY_AFTER_MS - Date.now()));
      device = await reopenDevice(this.#given, this.#serial);
      this.#drive = await this.#driveOn(device);
      this.#warn(`${this.#given.info.name} is back`);
      return this.#drive;
    } catch (cause) {
      this.#failedAt = Date.now();
      await quietly(device?.close() ?? Promise.resolve());
      // A folder that is missing for now must not look deleted to a client.
      const { message, advice } = toWpdError(cause);
      throw new WpdError('disconnected', message, { advice, cause });
    }
  }
}
