import { yieldToEventLoop } from '../../helpers/timing';
import { deviceFileError } from '../../host/file-errors';
import { COMMANDS, type Command, type ParametersOf, type ResultsOf } from '../../protocol/commands';
import { dispatch, type Handlers } from '../../protocol/dispatch';
import type { Channel, DeviceEvent, EventListener, SendOptions, Unsubscribe } from '../../protocol/driver';
import { closedError } from '../../protocol/errors';

/** Raises events of its own accord while someone listens. */
export interface EventSource {
  start(post: EventListener): void;
  /** A command has just changed something. */
  changed?(): void;
  stop(): void;
}

interface ChannelSetup {
  readOnly: boolean;
  events: EventSource;
  /** Runs before each command, and may refuse it. */
  prepare?(command: Command): void;
}

/** One client's connection to a virtual device or service. Whoever makes it fills in the handlers. */
export class VirtualChannel implements Channel {
  readonly handlers: Handlers = {};
  readonly readOnly: boolean;
  readonly #setup: ChannelSetup;
  readonly #listeners: Set<EventListener> = new Set();
  readonly #cleanUps: (() => unknown)[] = [];
  #closed = false;

  constructor(setup: ChannelSetup) {
    this.#setup = setup;
    this.readOnly = setup.readOnly;
  }

  onClose(cleanUp: () => unknown): void {
    this.#cleanUps.push(cleanUp);
  }

  post(event: DeviceEvent): void {
    for (const listener of [...this.#listeners]) listener(event);
  }

  async send<C extends Command>(command: C, parameters: ParametersOf<C>, options?: SendOptions): Promise<ResultsOf<C>> {
    const turn = yieldToEventLoop();
    if (turn) await turn;
    if (this.#closed) throw closedError();
    try {
      this.#setup.prepare?.(command);
      const results = await dispatch(this, command, parameters, options);
      if (this.#listeners.size > 0 && COMMANDS[command].writes && !('data' in parameters))
        this.#setup.events.changed?.();
      return results;
    } catch (error) {
      throw deviceFileError(error);
    }
  }

  subscribe(listener: EventListener): Promise<Unsubscribe> {
    if (this.#listeners.size === 0) this.#setup.events.start((event) => this.post(event));
    this.#listeners.add(listener);
    return Promise.resolve(() => {
      if (this.#listeners.delete(listener) && this.#listeners.size === 0) this.#setup.events.stop();
      return Promise.resolve();
    });
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#setup.events.stop();
    this.#listeners.clear();
    for (const cleanUp of this.#cleanUps.splice(0)) await cleanUp();
  }
}
