// The driver contract. Code above it never asks which driver it has.
import type { Command, ParametersOf, ResultsOf } from './commands';
import type { Guid, Key } from './names';
import type { Values } from './values';

export interface DeviceInfo {
  /** What the driver opens it by. */
  id: string;
  /** The friendly name. */
  name: string;
  manufacturer: string;
  description: string;
  /** Null if it cannot be known without opening the device. */
  serial: string | null;
  driver: 'windows' | 'mtp' | 'virtual';
  /** Why it cannot be opened, if that is already known. */
  problem?: string;
}

export interface ServiceInfo {
  id: string;
  /** Such as `Contacts`. */
  name: string;
  /** Such as `SERVICE_Contacts`. */
  type: Guid;
}

export interface DeviceEvent {
  event: Guid;
  parameters: Values;
  /** Of the event's object, where `watch` was asked for it. No driver gives it. */
  path?: string;
}

export interface Cancellable {
  signal?: AbortSignal;
}

export interface SendOptions extends Cancellable {
  /** For START_INVOKE: the caller will only wait, so the driver may run the method before it answers. */
  blocking?: boolean;
  /** For PROPERTIES_GET: a file's fate hangs on the answer, so it must not come from a cache. */
  fresh?: boolean;
  /**
   * For reading and writing data: the buffer of the next such command, which the driver may begin on as soon as this
   * one has moved all its bytes. The caller leaves it alone until it has sent that command, or ended the stream.
   */
  nextChunk?: Uint8Array;
  /**
   * For RESOURCES_OPEN and PROPERTIES_GET: the file that will probably be read next, with no other command in between.
   * For START_FIND: the folder that will be listed next, unless this one holds folders.
   */
  nextObjectId?: string;
  /** For RESOURCES_OPEN: the stream may be given up early, so the device should not be asked for the whole file. */
  readsParts?: boolean;
  /**
   * For each command of a passed-through operation: it changes no file and no setting. A read-only connection may then
   * send it, and the driver keeps its cache. Only the caller can know that of a maker's operation.
   */
  onlyReads?: boolean;
  /** For a passed-through operation that may take longer than others, as an exposure does: milliseconds. */
  patience?: number;
}

export interface SubscribeOptions {
  /** Events are needed only for the folders that have been listed. Android sends no others until it is made to list more. */
  onlyListed?: boolean;
}

export type EventListener = (event: DeviceEvent) => void;
export type Unsubscribe = () => Promise<void>;

/**
 * An open device or service. Callers send one command at a time to a device and its services, and while a stream is
 * open, only that stream's commands. CANCEL_INVOKE alone may come at any time.
 */
export interface Channel {
  /** Rejects with a WpdError. When the signal aborts, it stops the work and rejects soon, leaving the channel usable. */
  send<C extends Command>(command: C, parameters: ParametersOf<C>, options?: SendOptions): Promise<ResultsOf<C>>;
  /** Passes on a command that commands.ts does not describe. Only a driver with another behind it has this. */
  sendRaw?(command: Key, parameters: Values, options?: Cancellable): Promise<Values>;
  /** Events flow once this resolves. The listener must not throw. */
  subscribe(listener: EventListener, options?: SubscribeOptions): Promise<Unsubscribe>;
  /** Reverts open uploads and frees every context. Safe to call twice, and after an unplug. */
  close(): Promise<void>;
}

/** An open device. Closing it closes its services, and leaves nothing that keeps the process alive. */
export interface Connection extends Channel {
  /** True if it was asked for, or if write access was denied. */
  readonly readOnly: boolean;
  /** Where its files lie, if they lie on this computer. A transfer must not take them for a second copy. */
  readonly hostFolder?: string;
  /**
   * The device itself removes an upload that breaks off, even if we are killed, where the file has fewer bytes than
   * this. Such a file can travel under its final name. Without this method, no upload is known to be removed.
   */
  wholeUploadLimit?(options?: Cancellable): Promise<number>;
  /** What to do when it shows no storage, if the driver knows what kind of device it is. */
  readonly lockedAdvice?: string;
  listServices(options?: Cancellable): Promise<ServiceInfo[]>;
  openService(id: string, options?: Cancellable): Promise<Channel>;
}

export interface ConnectOptions extends Cancellable {
  readOnly?: boolean;
  /** Reports a step below the commands, such as an MTP transaction, for the trace. */
  onWire?: (text: string) => void;
}

/** One line of `wpd doctor`. It holds no serial number and no name of a user's file. */
export interface Finding {
  /** `waiting`: the device had not answered when we stopped looking, and still may. */
  status: 'ok' | 'waiting' | 'warning' | 'problem';
  message: string;
  cure?: string;
}

export interface Driver {
  /** Polled about once a second while someone watches for arrivals, so it must not disturb any device. */
  list(): Promise<DeviceInfo[]>;
  open(id: string, options?: ConnectOptions): Promise<Connection>;
  /** Never rejects: a driver that cannot load says so in a finding. */
  diagnose?(): Promise<Finding[]>;
}
