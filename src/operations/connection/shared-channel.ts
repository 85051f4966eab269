import { fieldsToValues, valuesToFields } from '../../protocol/command-values';
import { COMMANDS, isCommand, type Command, type ParametersOf, type ResultsOf } from '../../protocol/commands';
import { unsupportedCommand } from '../../protocol/dispatch';
import type {
  Cancellable,
  Channel,
  EventListener,
  SendOptions,
  SubscribeOptions,
  Unsubscribe,
} from '../../protocol/driver';
import { closedError, quietly, unlessRefused } from '../../protocol/errors';
import type { Key } from '../../protocol/names';
import type { Values } from '../../protocol/values';
import {
  BEGIN_READING,
  BEGIN_WRITING,
  END,
  READ,
  transact,
  WRITE,
  type PtpAnswer,
  type PtpRequest,
} from '../../ptp/passthrough';
import { HeldTransfer } from './held-transfer';
import type { Queue } from './queue';

/** A channel as the API uses it: commands take turns, and one subscription serves every listener. */
export class SharedChannel {
  /** For whoever holds the queue's turn. */
  readonly direct: Channel;
  /** Shared by a device and its services. */
  readonly queue: Queue;
  readonly isService: boolean;
  /** What to do when the device shows no storage, if its driver knows. */
  lockedAdvice: string | undefined;
  isClosed = false;
  readonly #closeListeners: Set<() => void> = new Set();
  readonly #listeners: Set<EventListener> = new Set();
  /** By context. */
  readonly #transfers: Map<string, HeldTransfer> = new Map();
  #subscription: Promise<Unsubscribe> | undefined;
  #isOnlyListed = false;
  #commands: readonly Key[] | undefined;

  constructor(direct: Channel, queue: Queue, isService: boolean) {
    this.direct = direct;
    this.queue = queue;
    this.isService = isService;
  }

  send<C extends Command>(command: C, parameters: ParametersOf<C>, options?: SendOptions): Promise<ResultsOf<C>> {
    if (command === BEGIN_READING || command === BEGIN_WRITING) return this.#begin(command, parameters, options);
    if (this.#transfers.size > 0 && !this.isClosed && (command === READ || command === WRITE || command === END)) {
      const { context } = parameters as ParametersOf<typeof END>;
      const transfer = this.#transfers.get(context);
      if (command === END) this.#transfers.delete(context);
      if (transfer) return transfer.send(command, parameters, options);
    }
    return this.inTurn(() => this.direct.send(command, parameters, options), options?.signal);
  }

  /** One whole PTP transaction, in one turn. */
  transact(request: PtpRequest, options: SendOptions): Promise<PtpAnswer> {
    return this.inTurn(() => transact(this.direct, request, options), options.signal);
  }

  /** As `send`, with parameters and results by WPD name. The command may be one that only the device knows. */
  async sendValues(command: Key, values: Values, options: Cancellable): Promise<Values> {
    if (isCommand(command)) {
      const { parameters, results } = COMMANDS[command];
      const fields = valuesToFields(parameters, values) as ParametersOf<typeof command>;
      return fieldsToValues(results, await this.send(command, fields, options));
    }
    const sendRaw = this.direct.sendRaw?.bind(this.direct);
    if (!sendRaw) throw unsupportedCommand(command);
    return this.inTurn(() => sendRaw(command, values, options), options.signal);
  }

  async inTurn<Result>(work: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    const turn = this.queue.acquire(signal);
    if (turn) await turn;
    try {
      if (this.isClosed) throw closedError();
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

  /** A device that lists no commands may still take them. */
  async lacks(command: Command, options: Cancellable): Promise<boolean> {
    const commands = await this.commands(options);
    return commands.length > 0 && !commands.includes(command);
  }

  async subscribe(listener: EventListener, options: SubscribeOptions = {}): Promise<Unsubscribe> {
    const own: EventListener = (event) => listener(event);
    this.#listeners.add(own);
    const mustWiden = this.#subscription !== undefined && this.#isOnlyListed && !options.onlyListed;
    if (mustWiden || !this.#subscription) this.#isOnlyListed = options.onlyListed ?? false;
    this.#subscription ??= this.inTurn(() => this.direct.subscribe((event) => this.#fanOut(event), options));
    try {
      await this.#subscription;
      // A subscription of a moment makes the driver watch all that it can.
      if (mustWiden) await quietly(this.inTurn(() => this.direct.subscribe(() => undefined)).then((end) => end()));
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

  /** Gives a function that takes the listener off again. */
  onClose(listener: () => void): () => void {
    if (this.isClosed) queueMicrotask(listener);
    else this.#closeListeners.add(listener);
    return () => void this.#closeListeners.delete(listener);
  }

  /** Ends whatever waits on this channel. The driver's own closing follows. */
  markClosed(): void {
    this.isClosed = true;
    if (!this.isService) this.queue.close();
    for (const listener of this.#closeListeners) listener();
    this.#closeListeners.clear();
  }

  close(): Promise<void> {
    this.markClosed();
    return this.direct.close();
  }

  async #begin<C extends Command>(
    command: C,
    parameters: ParametersOf<C>,
    options?: SendOptions,
  ): Promise<ResultsOf<C>> {
    await this.queue.acquire(options?.signal);
    try {
      if (this.isClosed) throw closedError();
      const results = await this.direct.send(command, parameters, options);
      const begun = results as ResultsOf<typeof BEGIN_READING | typeof BEGIN_WRITING>;
      this.#transfers.set(begun.context, new HeldTransfer(this.direct, this.queue, begun));
      return results;
    } catch (error) {
      this.queue.release();
      throw error;
    }
  }

  #fanOut(event: Parameters<EventListener>[0]): void {
    // Outside the driver's call, so that a listener that throws cannot upset the driver.
    for (const listener of this.#listeners) queueMicrotask(() => listener(event));
  }
}
