import type { Device } from '../api/device';
import { readOptions, wrongType } from '../helpers/options';
import { pause } from '../helpers/timing';
import type { Cancellable } from '../protocol/driver';
import { closedError, hasKind, quietly, WpdError } from '../protocol/errors';
import { isDate } from '../protocol/values';
import type { DialectName } from './dialects';
import { frames } from './live-view';
import { readShootingOptions, type CameraShot, type CaptureOptions, type TetherOptions } from './options';
import { Session } from './session';
import { changeSettings, readChanges, readSettings } from './settings/change';
import type { CameraSettings, SettingChanges } from './settings/setting';
import { capture } from './shots/capture';
import { tether } from './shots/tether';

const RECONNECT_MS = 500;

/** Opens the device anew, or rejects while it is away. */
type Reopen = (device: Device, serial: string) => Promise<Device>;

/** A camera under this program's control. Close it when done, before its device. */
export class Camera {
  readonly dialect: DialectName;
  readonly hasLiveView: boolean;
  readonly #given: Device;
  readonly #reopen: Reopen;
  #session: Session;
  #isShooting = false;
  #isClosed = false;

  /** @internal */
  constructor(session: Session, reopen: Reopen) {
    this.dialect = session.name;
    this.hasLiveView = session.dialect.liveView !== undefined;
    this.#given = session.device;
    this.#reopen = reopen;
    this.#session = session;
  }

  async settings(options: Cancellable = {}): Promise<CameraSettings> {
    return this.#session.step(readOptions(options).signal, readSettings);
  }

  /** Takes values as `settings` shows them, or as photographers write them. Gives all settings as they are afterwards. */
  async set(changes: SettingChanges, options: Cancellable = {}): Promise<CameraSettings> {
    const [session, wanted, { signal }] = [this.#session, readChanges(changes), readOptions(options)];
    session.requireWritable();
    return session.step(signal, (dialect) => changeSettings(dialect, wanted)).finally(() => session.undo('control'));
  }

  /** Without a time it sets this computer's, as the next second begins. Gives the time that it set. */
  async setClock(time?: Date, options: Cancellable = {}): Promise<Date> {
    const { signal } = readOptions(options);
    if (time !== undefined && !(isDate(time) && time.getFullYear() >= 1970 && time.getFullYear() <= 2099))
      throw wrongType('time', 'a Date between the years 1970 and 2099');
    this.#session.requireWritable();
    return this.#session.step(signal, async (dialect) => {
      const wanted = time ?? new Date(1000 * Math.ceil(Date.now() / 1000));
      if (!time) await pause(wanted.getTime() - Date.now(), signal);
      await dialect.setClock(wanted);
      return wanted;
    });
  }

  /** Takes pictures, and yields each once it is filed under `destination`, as `importMedia` would file it. */
  async *capture(destination: string, options: CaptureOptions = {}): AsyncGenerator<CameraShot, void> {
    yield* this.#alone(capture(this.#session, destination, readShootingOptions(options)));
  }

  /** Yields each shot that the photographer takes, once it is filed. After an unplugging it waits for the camera. */
  async *tether(destination: string, options: TetherOptions = {}): AsyncGenerator<CameraShot, void> {
    const cable = { session: () => this.#session, reconnect: this.#reconnect.bind(this) };
    yield* this.#alone(tether(cable, destination, readShootingOptions(options)));
  }

  /** The live view as JPEGs, as fast as they are taken. Other calls may run meanwhile. */
  async *frames(options: Cancellable = {}): AsyncGenerator<Buffer, void> {
    const { signal } = readOptions(options);
    this.#session.requireWritable();
    yield* frames(this.#session, signal);
  }

  /** One frame of the live view, as a JPEG. */
  async preview(options: Cancellable = {}): Promise<Buffer> {
    for await (const frame of this.frames(options)) return frame;
    throw closedError();
  }

  /** Leaves the camera as it was found, except for the settings that were changed. Safe to call twice. */
  async close(): Promise<void> {
    this.#isClosed = true;
    const { device } = this.#session;
    await this.#session.close();
    if (device !== this.#given) await quietly(device.close());
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async *#alone(shots: AsyncGenerator<CameraShot, void>): AsyncGenerator<CameraShot, void> {
    if (this.#isShooting)
      throw new WpdError('busy', 'The camera is shooting already', { advice: 'Wait for that to end.' });
    this.#isShooting = true;
    try {
      yield* shots;
    } finally {
      this.#isShooting = false;
    }
  }

  async #reconnect(serial: string, signal: AbortSignal | undefined): Promise<void> {
    const lost = this.#session.device;
    // Whoever has closed the device wants no other in its place.
    if (lost.channel.isClosed) throw closedError();
    await this.#session.close();
    await quietly(lost.close());
    while (!this.#isClosed) {
      await pause(RECONNECT_MS, signal);
      let device: Device | undefined;
      try {
        this.#session = await Session.open((device = await this.#reopen(lost, serial)), signal);
        if (!this.#isClosed) return;
        await this.close();
      } catch (error) {
        await quietly(device?.close() ?? Promise.resolve());
        if (hasKind(error, 'cancelled')) throw error;
      }
    }
    throw closedError();
  }
}
