import type { DeviceState } from '../files/device/device-state';
import { readOptions, refuseNearMisses } from '../helpers/options';
import type { Cancellable, ServiceInfo } from '../protocol/driver';
import type { Guid } from '../protocol/names';
import { Content } from './content';
import {
  readFormats,
  readMethods,
  readServiceEvents,
  type EventInfo,
  type FormatInfo,
  type MethodInfo,
} from './services/capabilities';
import { invoke, type InvokeOptions, type InvokeResult } from './services/invoke';
import { methodNamed, methodValues, type MethodArguments } from './services/method-arguments';

const IMPLEMENTATION_INHERITANCE = 0;

/** An open device service, such as Contacts. It closes with its device. */
export class Service extends Content {
  readonly info: ServiceInfo;
  #methods: MethodInfo[] | undefined;

  /** @internal */
  constructor(state: DeviceState, info: ServiceInfo) {
    super(state);
    this.info = info;
  }

  async methods(options: Cancellable = {}): Promise<MethodInfo[]> {
    refuseNearMisses(options);
    return (this.#methods ??= await readMethods(this.channel, options));
  }

  async formats(options: Cancellable = {}): Promise<FormatInfo[]> {
    refuseNearMisses(options);
    return readFormats(this.channel, options);
  }

  async events(options: Cancellable = {}): Promise<EventInfo[]> {
    refuseNearMisses(options);
    return readServiceEvents(this.channel, options);
  }

  /** The abstract services that it implements, such as `SERVICE_FullEnumSync`. */
  async inheritedServices(options: Cancellable = {}): Promise<Guid[]> {
    const parameters = { inheritanceType: IMPLEMENTATION_INHERITANCE };
    return [
      ...(await this.send('WPD_COMMAND_SERVICE_CAPABILITIES_GET_INHERITED_SERVICES', parameters, options)).services,
    ];
  }

  /** `method` is a name or a GUID. Aborting the signal cancels the method on the device. */
  async invoke(method: string, args: MethodArguments = {}, options: InvokeOptions = {}): Promise<InvokeResult> {
    options = readOptions(options);
    const found = methodNamed(await this.methods(options), method);
    return invoke(this.channel, found, methodValues(found, args), options);
  }

  /** Rejects if `invoke` would refuse that name or those arguments, and calls nothing. */
  async checkCall(method: string, args: MethodArguments = {}, options: Cancellable = {}): Promise<void> {
    methodValues(methodNamed(await this.methods(options), method), args);
  }

  close(): Promise<void> {
    return this.channel.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
