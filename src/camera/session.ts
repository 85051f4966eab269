// The control of one camera over one connection.
import { join } from 'node:path';
import type { Device } from '../api/device';
import { pause } from '../helpers/timing';
import { Queue } from '../operations/connection/queue';
import { readOnlyError } from '../protocol/dispatch';
import type { DeviceEvent, Unsubscribe } from '../protocol/driver';
import { closedError, quietly, throwIfAborted, WpdError } from '../protocol/errors';
import { recognise, type DialectName, type Recognised } from './dialects';
import type { Dialect } from './dialects/dialect';
import { Journal, SCOPES, type Scope } from './link/journal';
import { PtpLink } from './link/ptp-link';

const controlled: WeakSet<Device> = new WeakSet();

function cannotCaptureError({ info, readOnly }: Device): WpdError {
  return new WpdError('unsupported', `${info.name} cannot take pictures for a computer`, {
    advice: `If it is a camera, set its USB mode to PC Remote or PTP, and switch its Wi-Fi off.${readOnly ? ' Windows may also need it opened for writing.' : ''}`,
  });
}

export class Session {
  readonly device: Device;
  readonly name: DialectName;
  readonly dialect: Dialect;
  /** In the data folder: what is stored about this camera. */
  readonly folder: string;
  readonly #link: PtpLink;
  readonly #turns: Queue = new Queue();
  #unsubscribe: Unsubscribe | undefined;
  #wake: AbortController | undefined;
  #hasNews = false;
  #isGone = false;
  #closing: Promise<void> | undefined;

  private constructor(device: Device, recognised: Recognised) {
    this.device = device;
    this.name = recognised.name;
    this.folder = join(device.home, 'cameras', device.tree().state.key);
    this.#link = new PtpLink(device, recognised, new Journal(this.folder));
    this.dialect = recognised.speak(this.#link);
  }

  static async open(device: Device, signal: AbortSignal | undefined): Promise<Session> {
    const recognised = await recognise(device, signal);
    if (!recognised) throw cannotCaptureError(device);
    if (controlled.has(device))
      throw new WpdError('busy', 'The camera is open already', { advice: 'Use that one, or close it first.' });
    const session = new Session(device, recognised);
    controlled.add(device);
    try {
      session.#unsubscribe = await device.subscribe((event) => session.#onEvent(event));
      await session.step(signal, async (dialect) => dialect.connect?.());
      // These are what a run that was killed has left.
      if (!device.readOnly) await session.undo(...SCOPES.filter((scope) => scope !== 'connection'));
      return session;
    } catch (error) {
      await session.close();
      throw error;
    }
  }

  requireWritable(): void {
    if (this.device.readOnly) throw readOnlyError();
  }

  /** Runs operations that belong together, with no other step in between. */
  async step<Result>(signal: AbortSignal | undefined, work: (dialect: Dialect) => Promise<Result>): Promise<Result> {
    throwIfAborted(signal);
    await this.#turns.acquire(signal);
    try {
      if (this.#isGone) throw new WpdError('disconnected', 'The camera was unplugged');
      if (this.device.channel.isClosed) throw closedError();
      this.#link.signal = signal;
      return await work(this.dialect);
    } finally {
      this.#turns.release();
    }
  }

  /** Never rejects. */
  undo(...scopes: Scope[]): Promise<void> {
    return quietly(this.step(undefined, () => this.#link.undo(...scopes)));
  }

  /** Waits that long, or until the camera raises an event. */
  async rest(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
    throwIfAborted(signal);
    const wake = (this.#wake = new AbortController());
    const onAbort = (): void => wake.abort();
    signal?.addEventListener('abort', onAbort);
    if (!this.#hasNews) await quietly(pause(milliseconds, wake.signal));
    signal?.removeEventListener('abort', onAbort);
    this.#hasNews = false;
    throwIfAborted(signal);
  }

  /** Leaves the camera as it was found, and the device open. Never rejects. */
  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  async #close(): Promise<void> {
    const undo = async (): Promise<void> => {
      this.#turns.close();
      await this.#link.undo(...(this.device.readOnly ? (['connection'] as const) : SCOPES));
    };
    await quietly(this.step(undefined, undo));
    this.#turns.close();
    await quietly(this.#unsubscribe?.() ?? Promise.resolve());
    this.#link.journal.close();
    controlled.delete(this.device);
  }

  #onEvent(event: DeviceEvent): void {
    if (event.event === 'WPD_EVENT_DEVICE_REMOVED') this.#isGone = true;
    this.dialect.onEvent(event);
    this.#hasNews = true;
    this.#wake?.abort();
  }
}
