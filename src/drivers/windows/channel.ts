// An open device or service: the commands that both have, and the order in which it closes.
import type { Command, ParametersOf, ResultsOf } from '../../protocol/commands';
import { dispatch, type Handlers } from '../../protocol/dispatch';
import type { Cancellable, Channel, EventListener, SendOptions, Unsubscribe } from '../../protocol/driver';
import { closedError, errorFromHresult, type WpdError } from '../../protocol/errors';
import { HR } from '../../protocol/hresults';
import type { Key } from '../../protocol/names';
import type { Values } from '../../protocol/values';
import { bulkCommands } from './commands/bulk';
import { capabilityCommands } from './commands/capabilities';
import { settledError } from './commands/doubtful-codes';
import { enumerationCommands } from './commands/enumeration';
import { managementCommands } from './commands/management';
import { methodCommands } from './commands/methods';
import { propertyCommands } from './commands/properties';
import { resourceCommands } from './commands/resources';
import { passedOnCommands, sendCommand } from './commands/send-command';
import type { CommandGroup, Target } from './commands/target';
import { uploadCommands } from './commands/uploads';
import { Events } from './events';
import type { PartialReads } from './extensions/partial-reads';

const SHARED_GROUPS: ((target: Target) => CommandGroup)[] = [
  enumerationCommands,
  propertyCommands,
  bulkCommands,
  uploadCommands,
  managementCommands,
  passedOnCommands,
];

export class WindowsChannel implements Channel {
  readonly readOnly: boolean;
  readonly #target: Target;
  readonly #events: Events;
  readonly #groups: CommandGroup[];
  readonly #handlers: Handlers;
  #refusal: (() => WpdError) | undefined;
  #closing: Promise<void> | undefined;

  constructor(target: Target, kind: 'Device' | 'Service', partialReads?: PartialReads) {
    this.readOnly = target.readOnly;
    this.#target = target;
    this.#events = new Events(target.root, () => {
      this.#refusal = () => errorFromHresult(HR.ERROR_DEVICE_NOT_CONNECTED, 'Cannot go on');
      this.onRemoved();
    });
    this.#groups = [
      ...SHARED_GROUPS.map((group) => group(target)),
      resourceCommands(target, partialReads),
      ...(kind === 'Device'
        ? [capabilityCommands(target, 'Capabilities', partialReads)]
        : [
            capabilityCommands(target, 'ServiceCapabilities'),
            methodCommands(target, (event) => this.#events.emit(event)),
          ]),
    ];
    this.#handlers = Object.assign({}, ...this.#groups.map((group) => group.handlers)) as Handlers;
  }

  get closed(): boolean {
    return this.#closing !== undefined;
  }

  async send<C extends Command>(command: C, parameters: ParametersOf<C>, options?: SendOptions): Promise<ResultsOf<C>> {
    this.checkOpen();
    try {
      return await dispatch({ handlers: this.#handlers, readOnly: this.readOnly }, command, parameters, options);
    } catch (error) {
      throw await settledError(this.#target, error, { signal: options?.signal });
    }
  }

  async sendRaw(command: Key, parameters: Values, options: Cancellable = {}): Promise<Values> {
    this.checkOpen();
    return sendCommand(this.#target, command, parameters, options);
  }

  async subscribe(listener: EventListener): Promise<Unsubscribe> {
    this.checkOpen();
    return this.#events.subscribe(listener);
  }

  close(): Promise<void> {
    this.#refusal ??= closedError;
    return (this.#closing ??= this.release());
  }

  /** Tells the listeners of a service what its device was told, since WPD may tell only the device. */
  reportRemoval(): void {
    const event = 'WPD_EVENT_DEVICE_REMOVED';
    this.#events.emit({ event, parameters: { WPD_EVENT_PARAMETER_EVENT_ID: event } });
  }

  protected checkOpen(): void {
    if (this.#refusal) throw this.#refusal();
  }

  /** Windows cannot finish removing a device, nor take it back, while a program holds it. */
  protected onRemoved(): void {
    void this.close();
  }

  protected async release(): Promise<void> {
    await Promise.all([this.#events.close(), ...this.#groups.map(async (group) => group.close?.())]);
    await this.#target.close();
  }
}
