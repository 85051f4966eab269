import { unlessAborted } from '../../helpers/timing';
import type { Cancellable, DeviceEvent } from '../../protocol/driver';
import { quietly, WpdError } from '../../protocol/errors';
import type { SharedChannel } from './shared-channel';

/** The events of a channel, kept until they are asked for. */
export class EventInbox {
  readonly #events: DeviceEvent[] = [];
  #wake: () => void = () => undefined;
  #unsubscribe: () => Promise<void> = () => Promise.resolve();
  #removed: boolean = false;

  static async open(channel: SharedChannel): Promise<EventInbox> {
    const inbox = new EventInbox();
    inbox.#unsubscribe = await channel.subscribe((event) => {
      inbox.#events.push(event);
      inbox.#wake();
    });
    return inbox;
  }

  /** After the event that says the device is gone, it rejects. */
  async next(signal: AbortSignal | undefined): Promise<DeviceEvent> {
    if (this.#removed) throw new WpdError('disconnected', 'The device was unplugged');
    let event = this.#events.shift();
    while (!event) {
      await unlessAborted(new Promise<void>((resolve) => (this.#wake = resolve)), signal);
      event = this.#events.shift();
    }
    this.#removed = event.event === 'WPD_EVENT_DEVICE_REMOVED';
    return event;
  }

  close(): Promise<void> {
    return quietly(this.#unsubscribe());
  }
}

export interface WatchOptions extends Cancellable {
  /** Called once events flow. */
  onReady?: () => void;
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
