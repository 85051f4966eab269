// The device through unplugging and plugging in again.
import type { Device } from '../../api/device';
import { reopenDevice } from '../../api/open-device';
import { hasKind, quietly, toWpdError, WpdError } from '../../protocol/errors';
import { Drive } from './drive';

/** Many requests come at once, and each try may cost a look at the bus. */
const RETRY_AFTER_MS: number = 250;

export class Attachment {
  /** The caller's, which it closes itself. */
  readonly #given: Device;
  readonly #path: string;
  readonly #onChange: (isAttached: boolean) => void;
  #drive: Drive | undefined;
  #coming: Promise<Drive> | undefined;
  #lettingGo: Promise<unknown> = Promise.resolve();
  #isClosed: boolean = false;

  private constructor(device: Device, path: string, onChange: (isAttached: boolean) => void) {
    this.#given = device;
    this.#path = path;
    this.#onChange = onChange;
  }

  static async open(device: Device, path: string, onChange: (isAttached: boolean) => void): Promise<Attachment> {
    const attachment = new Attachment(device, path, onChange);
    attachment.#drive = await attachment.#driveOn(device);
    return attachment;
  }

  /** Rejects while the device is away. */
  drive(): Promise<Drive> {
    if (this.#drive) return Promise.resolve(this.#drive);
    return (this.#coming ??= this.#reopen().finally(() =>
      setTimeout(() => (this.#coming = undefined), this.#drive ? 0 : RETRY_AFTER_MS).unref(),
    ));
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

  #driveOn(device: Device): Promise<Drive> {
    return Drive.open(device, this.#path, (drive) => this.#lose(drive));
  }

  #lose(drive: Drive): void {
    if (this.#drive !== drive || this.#isClosed) return;
    this.#drive = undefined;
    this.#lettingGo = quietly(drive.device.close());
    this.#onChange(false);
  }

  async #reopen(): Promise<Drive> {
    let device: Device | undefined;
    try {
      await this.#lettingGo;
      device = await reopenDevice(this.#given);
      this.#drive = await this.#driveOn(device);
      this.#onChange(true);
      return this.#drive;
    } catch (cause) {
      await quietly(device?.close() ?? Promise.resolve());
      // A folder that is missing for now must not look deleted to a client.
      const { message, advice } = toWpdError(cause);
      throw new WpdError('disconnected', message, { advice, cause });
    }
  }
}
