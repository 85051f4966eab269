import type { Command, ParametersOf, ResultsOf } from '../../protocol/commands';
import type { Cancellable, Channel, EventListener, SendOptions, Unsubscribe } from '../../protocol/driver';
import { unlessRefused } from '../../protocol/errors';
import type { Key } from '../../protocol/names';
import type { Queue } from './queue';

/** A channel as the API uses it: commands take turns, and one subscription serves every listener. */
export class Link {
  /** Direct, for whoever holds the queue's turn. */
  readonly channel: Channel;
  /** Shared by a device and its services. */
  readonly queue: Queue;
  readonly isService: boolean;
  readonly #listeners: Set<EventListener> = new Set();
  #subscription: Promise<Unsubscribe> | undefined;
  #commands: readonly Key[] | undefined;

  constructor(channel: Channel, queue: Queue, isService: boolean) {
    this.channel = channel;
    this.queue = queue;
    this.isService = isService;
  }

  send<C extends Command>(command: C, parameters: ParametersOf<C>, options?: SendOptions): Promise<ResultsOf<C>> {
    return this.inTurn(() => this.channel.send(command, parameters, options), options?.signal);
  }

  async inTurn<Result>(work: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    const turn = this.queue.acquire(signal);
    if (turn) await turn;
    try {
      return await work();
    } finally {
      this.queue.release();
    }
  }

  async commands(options: Cancellable): Promise<readonly Key[]> {
    if (this.#commands) return this.#commands;
    const command = this.isService
      ? 'WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_COMMANDS'
      : 'WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_COMMANDS';
    return (this.#commands = (await unlessRefused(this.send(command, {}, options)))?.commands ?? []);
  }

  async supports(command: Command, options: Cancellable): Promise<boolean> {
    return (await this.commands(options)).includes(command);
  }

  async subscribe(listener: EventListener): Promise<Unsubscribe> {
    const own: EventListener = (event) => listener(event);
    this.#listeners.add(own);
    this.#subscription ??= this.inTurn(() => this.channel.subscribe((event) => this.#fanOut(event)));
    try {
      await this.#subscription;
    } catch (error) {
      this.#listeners.delete(own);
      this.#subscription = undefined;
      throw error;
    }
    return async () => {
      if (!this.#listeners.delete(own) || this.#listeners.size > 0) return;
      const subscription = this.#subscription;
      this.#subscription = undefined;
      await (
        await subscription
      )?.();
    };
  }

  #fanOut(event: Parameters<EventListener>[0]): void {
    // Outside the driver's call, so that a listener that throws cannot upset the driver.
    for (const listener of this.#listeners) queueMicrotask(() => listener(event));
  }
}
