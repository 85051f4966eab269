// One registration with WPD serves all the listeners of a device or service.
import type { DeviceEvent, EventListener, Unsubscribe } from '../../protocol/driver';
import { hasKind } from '../../protocol/errors';
import { asGuid, asValues } from '../../protocol/values';
import { OUT, type ComObject } from './shim/com-object';
import type { Message } from './shim/mailbox';

type Registration = [callback: ComObject, cookie: string];

export class Events {
  readonly #source: ComObject;
  readonly #onRemoved: () => void;
  /** Wrapped, so that one function can subscribe twice. */
  readonly #listeners: Set<{ listener: EventListener }> = new Set();
  #registration: Promise<Registration | undefined> | undefined;

  constructor(source: ComObject, onRemoved: () => void) {
    this.#source = source;
    this.#onRemoved = onRemoved;
  }

  async subscribe(listener: EventListener): Promise<Unsubscribe> {
    const entry = { listener };
    const unsubscribe = async (): Promise<void> => {
      if (this.#listeners.delete(entry) && this.#listeners.size === 0) await this.close();
    };
    this.#listeners.add(entry);
    try {
      await (this.#registration ??= this.#advise());
    } catch (error) {
      await unsubscribe();
      throw error;
    }
    return unsubscribe;
  }

  emit(event: DeviceEvent): void {
    for (const { listener } of [...this.#listeners]) listener(event);
  }

  async close(): Promise<void> {
    const registration = this.#registration;
    this.#registration = undefined;
    this.#listeners.clear();
    const [callback, cookie] = (await registration?.catch(() => undefined)) ?? [];
    callback?.release();
    if (cookie !== undefined) await this.#source.tidy('Unadvise', [cookie]);
  }

  async #advise(): Promise<Registration | undefined> {
    const receive = (message: Message): void => this.#receive(message);
    try {
      return await this.#source.withCallback<[string]>('Advise', (callback) => [0, callback, null, OUT], receive);
    } catch (error) {
      // A service with no events of its own still completes its methods.
      if (hasKind(error, 'unsupported')) return undefined;
      throw error;
    }
  }

  #receive({ values }: Message): void {
    const parameters = asValues(values[0]) ?? {};
    const event = asGuid(parameters.WPD_EVENT_PARAMETER_EVENT_ID);
    // WPD's own completion names a context that we never see; ours comes from the method's callback.
    if (!event || event === 'WPD_EVENT_SERVICE_METHOD_COMPLETE') return;
    this.emit({ event, parameters });
    if (event === 'WPD_EVENT_DEVICE_REMOVED') this.#onRemoved();
  }
}
