import { DeviceState } from '../files/device/device-state';
import { refuseNearMisses } from '../helpers/options';
import { didYouMean } from '../helpers/suggest';
import { fold } from '../helpers/text';
import {
  readCapabilities,
  readCategories,
  readEvents,
  type Capabilities,
  type CategoryInfo,
} from '../operations/connection/device-capabilities';
import { Queue } from '../operations/connection/queue';
import { SharedChannel } from '../operations/connection/shared-channel';
import { noticingStalls } from '../operations/connection/stalls';
import { tracedChannel, type Tracer } from '../operations/connection/trace';
import { ROOT } from '../operations/objects/description';
import { listFolder } from '../operations/objects/listing';
import { describeStorage, type StorageInfo } from '../operations/objects/storages';
import type { Cancellable, Channel, Connection, DeviceInfo, ServiceInfo } from '../protocol/driver';
import { WpdError } from '../protocol/errors';
import { parseGuid } from '../protocol/names';
import { asNumber, asString } from '../protocol/values';
import { Content } from './content';
import { Service } from './service';

export interface DeviceDetails {
  name: string;
  manufacturer: string;
  model: string;
  serial: string | null;
  firmware: string | null;
  protocol: string | null;
  /** In per cent. */
  battery: number | null;
  storages: StorageInfo[];
}

export interface Observers {
  /** Hears of every command, result and event. */
  trace?: Tracer;
  /** Called when the device has not answered for several seconds. It may still recover. */
  onWaiting?: () => void;
}

function traced(channel: Channel, trace: Tracer | undefined): Channel {
  return trace ? tracedChannel(channel, trace) : channel;
}

/** An open phone, camera or player. Close it when done. */
export class Device extends Content {
  readonly info: DeviceInfo;
  /** True if that was asked for, or if write access was denied. */
  readonly readOnly: boolean;
  /** @internal */
  readonly home: string;
  /** @internal */
  readonly connection: Connection;
  readonly #trace: Tracer | undefined;

  /** @internal */
  constructor(connection: Connection, info: DeviceInfo, home: string, { trace, onWaiting }: Observers) {
    const direct = traced(onWaiting ? noticingStalls(connection, onWaiting) : connection, trace);
    super(new DeviceState(new SharedChannel(direct, new Queue(), false), connection, info, home));
    this.channel.lockedAdvice = connection.lockedAdvice;
    this.info = info;
    this.readOnly = connection.readOnly;
    this.home = home;
    this.connection = connection;
    this.#trace = trace;
  }

  /** @internal The folder on this computer that holds a virtual device's files. */
  get hostFolder(): string | undefined {
    return this.connection.hostFolder;
  }

  async details(options: Cancellable = {}): Promise<DeviceDetails> {
    const values = await this.getProperties(ROOT, options);
    return {
      name: asString(values.WPD_DEVICE_FRIENDLY_NAME) || this.info.name,
      manufacturer: asString(values.WPD_DEVICE_MANUFACTURER) || this.info.manufacturer,
      model: asString(values.WPD_DEVICE_MODEL) || this.info.description,
      serial: asString(values.WPD_DEVICE_SERIAL_NUMBER) || this.info.serial,
      firmware: asString(values.WPD_DEVICE_FIRMWARE_VERSION) ?? null,
      protocol: asString(values.WPD_DEVICE_PROTOCOL) ?? null,
      battery: asNumber(values.WPD_DEVICE_POWER_LEVEL) ?? null,
      storages: await this.storages(options),
    };
  }

  /** None on a locked phone. */
  async storages(options: Cancellable = {}): Promise<StorageInfo[]> {
    refuseNearMisses(options);
    const storages: StorageInfo[] = [];
    for (const object of (await listFolder(this.channel, ROOT, options)).entries) {
      if (object.kind === 'storage') storages.push(await describeStorage(this.channel, object, options));
    }
    return storages;
  }

  async capabilities(options: Cancellable = {}): Promise<Capabilities> {
    refuseNearMisses(options);
    return readCapabilities(this.channel, options);
  }

  /** The `categories` of `capabilities`, alone. */
  async categories(options: Cancellable = {}): Promise<CategoryInfo[]> {
    refuseNearMisses(options);
    return readCategories(this.channel, options);
  }

  /** The `events` of `capabilities`, alone. */
  async events(options: Cancellable = {}): Promise<Capabilities['events']> {
    refuseNearMisses(options);
    return readEvents(this.channel, options);
  }

  async services(options: Cancellable = {}): Promise<ServiceInfo[]> {
    refuseNearMisses(options);
    return this.channel.inTurn(() => this.connection.listServices(options), options.signal);
  }

  /** By name, id or type. */
  async openService(selector: string = 'Contacts', options: Cancellable = {}): Promise<Service> {
    const services = await this.services(options);
    const types = [parseGuid(selector), parseGuid(`SERVICE_${selector}`)];
    const info = services.find(
      ({ id, name, type }) => [fold(id), fold(name)].includes(fold(selector)) || types.includes(type),
    );
    if (!info) {
      const names = services.map(({ name }) => name);
      const advice =
        didYouMean(selector, names) ?? (names.length > 0 ? `It has: ${names.join(', ')}.` : 'It offers no services.');
      throw new WpdError('not-found', `${this.info.name} has no ${selector} service`, { advice });
    }
    const channel = await this.channel.inTurn(() => this.connection.openService(info.id, options), options.signal);
    const shared = new SharedChannel(traced(channel, this.#trace), this.channel.queue, true);
    shared.onClose(this.channel.onClose(() => shared.markClosed()));
    return new Service(new DeviceState(shared, this.connection, this.info, this.home), info);
  }

  /** Reverts any open upload, and makes every call, stream and watch that is left fail. Safe to call twice. */
  close(): Promise<void> {
    return this.channel.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
