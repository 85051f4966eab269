// The device through unplugging and plugging in again.
import type { Device } from '../../api/device';
import { pause } from '../../helpers/timing';
import { hasKind, quietly, toWpdError, WpdError } from '../../protocol/errors';
import type { DeviceStatus } from '../app/messages';
import type { Chooser } from './chooser';
import { Drive } from './drive';

/** Many requests come at once, and each try may cost a look at the bus. */
const RETRY_AFTER_MS = 250;

interface Settings {
  path: string;
  readOnly: boolean;
  warn: (news: string) => void;
}

export class Attachment {
  readonly chooser: Chooser;
  readonly #settings: Settings;
  /** The caller's, which it closes itself. */
  #given: Device | undefined;
  #drive: Drive | undefined;
  #coming: Promise<Drive> | undefined;
  #failedAt = 0;
  #lettingGo: Promise<unknown> = Promise.resolve();
  #isClosed = false;
  #isMissed = false;
  #earlierChanges = 0;

  constructor(chooser: Chooser, settings: Settings) {
    this.chooser = chooser;
    this.#settings = settings;
  }

  get readOnly(): boolean {
    return this.#settings.readOnly || (this.#drive?.device ?? this.#given)?.readOnly === true;
  }

  /** Changes whenever something on the device may have. */
  get revision(): number {
    return this.#earlierChanges + (this.#drive?.revision ?? 0);
  }

  /** For a page that opens while the device is too busy to be asked. */
  get presumedStatus(): DeviceStatus | undefined {
    const isBusy = (this.#drive?.listings.writes ?? 0) > 0;
    return isBusy ? { status: 'ready', device: this.chooser.current, choices: [], storages: [] } : undefined;
  }

  async adopt(device: Device): Promise<void> {
    this.#given = device;
    this.#drive = await this.#driveOn(await this.chooser.remember(device));
  }

  /** Rejects while the device is away. */
  drive(): Promise<Drive> {
    if (this.#drive) return Promise.resolve(this.#drive);
    return (this.#coming ??= this.#open().finally(() => (this.#coming = undefined)));
  }

  /** Hears of each request's failure. */
  notice(drive: Drive, error: unknown): void {
    if (hasKind(error, 'disconnected', 'not-responding', 'no-device')) this.#lose(drive);
    else if (hasKind(error, 'locked')) drive.listings.clear();
  }

  async switchTo(id: unknown): Promise<void> {
    const info = await this.chooser.find(id);
    while (this.#coming) await quietly(this.#coming);
    this.#letGo();
    this.#isMissed = false;
    this.chooser.choose(info);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await quietly(this.#coming ?? Promise.resolve());
    const drive = this.#drive;
    if (drive && drive.device === this.#given) await quietly(drive.stopListening());
    else await quietly(drive?.device.close() ?? this.#lettingGo);
  }

  async #driveOn(device: Device): Promise<Drive> {
    const { path, readOnly, warn } = this.#settings;
    for (const news of readOnly || device.readOnly ? [] : await device.tree().putBackRescued()) warn(news);
    return Drive.open(device, path, (drive) => this.#lose(drive));
  }

  #letGo(): void {
    this.#earlierChanges = this.revision + 1;
    this.#lettingGo = quietly(this.#drive?.device.close() ?? this.#lettingGo);
    this.#drive = undefined;
  }

  #lose(drive: Drive): void {
    if (this.#drive !== drive || this.#isClosed) return;
    this.#letGo();
    this.#isMissed = true;
    this.#settings.warn(`${drive.device.info.name} is gone; it is served again when it is plugged in`);
  }

  async #open(): Promise<Drive> {
    let device: Device | undefined;
    try {
      await this.#lettingGo;
      await pause(Math.max(0, this.#failedAt + RETRY_AFTER_MS - Date.now()));
      if (this.#isClosed) throw new WpdError('disconnected', 'The server is closed');
      device = await this.chooser.open();
      this.#drive = await this.#driveOn(device);
      if (this.#isMissed) this.#settings.warn(`${device.info.name} is back`);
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
