import { unlessAborted } from '../../helpers/timing';
import type { Cancellable, DeviceEvent } from '../../protocol/driver';
import { closedError, quietly, throwIfAborted, WpdError } from '../../protocol/errors';
import type { SharedChannel } from './shared-channel';

/** The events of a channel, kept until they are asked for. */
export class EventInbox {
  readonly #events: DeviceEvent[] = [];
  #wake: () => void = () => undefined;
  #unsubscribe: () => Promise<void> = () => Promise.resolve();
  #forgetClose: () => void = () => undefined;
  #ending: WpdError | undefined;

  static async open(channel: SharedChannel): Promise<EventInbox> {
    const inbox = new EventInbox();
    inbox.#unsubscribe = await channel.subscribe((event) => {
      inbox.#events.push(event);
      inbox.#wake();
    });
    inbox.#forgetClose = channel.onClose(() => {
      inbox.#ending ??= closedError();
      inbox.#wake();
    });
    return inbox;
  }

  /** After the event that says the device is gone, and once the device is closed, it rejects. */
  async next(signal: AbortSignal | undefined): Promise<DeviceEvent> {
    for (;;) {
      throwIfAborted(signal);
      if (this.#ending) throw this.#ending;
      const event = this.#events.shift();
      if (event?.event === 'WPD_EVENT_DEVICE_REMOVED')
        this.#ending = new WpdError('disconnected', 'The device was unplugged');
      if (event) return event;
      await unlessAborted(new Promise<void>((resolve) => (this.#wake = resolve)), signal);
    }
  }

  close(): Promise<void> {
    this.#forgetClose();
    return quietly(this.#unsubscribe());
  }
}

export interface WatchOptions extends Cancellable {
  /** Called once events flow. */
  onReady?: () => void;
  /** Looks up the path of each event's object. */
  withPaths?: boolean;
}

export async function* watchEvents(
  channel: SharedChannel,
  { signal, onReady }: WatchOptions,
): AsyncGenerator<DeviceEvent, void> {
  const inbox = await EventInbox.open(channel);
  try {
    onReady?.();
    for (;;) yield await inbox.next(signal);
  } finally {
    await inbox.close();
  }
}
