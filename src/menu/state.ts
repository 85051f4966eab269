import type { Device } from '../api/device';
import { listDevices } from '../api/list-devices';
import { openDevice, type OpenOptions } from '../api/open-device';
import type { Service } from '../api/service';
import { isVirtual } from '../drivers/choose';
import { VIRTUAL_DEVICES } from '../drivers/virtual';
import type { DeviceInfo, ServiceInfo, Unsubscribe } from '../protocol/driver';
import { explain, hasKind, quietly, toWpdError, WpdError } from '../protocol/errors';
import { formatHresult } from '../protocol/hresults';
import { print, printProse } from '../terminal/output';
import { reword } from '../terminal/reword';
import { Asker } from './asker';

export interface MenuOption {
  key: number;
  label: string;
  run(menu: MenuState): Promise<void> | void;
}

/** What the options of both menus share. */
export class MenuState {
  readonly asker: Asker = new Asker();
  /** Of the step that is running. */
  signal: AbortSignal;
  hasFailed = false;
  unsubscribe: Unsubscribe | undefined;
  /** How many answers a pipe may still hold for questions that were not asked. */
  unasked = 0;
  readonly #openOptions: OpenOptions;
  #device: Device | undefined;
  #service: Service | undefined;
  #serviceId: string | undefined;

  constructor(openOptions: OpenOptions, signal: AbortSignal) {
    this.#openOptions = openOptions;
    this.signal = signal;
  }

  get options(): { signal: AbortSignal } {
    return { signal: this.signal };
  }

  get device(): Device {
    if (this.#device) return this.#device;
    throw new WpdError('no-device', 'No device is open', { advice: 'Choose one with option 1.' });
  }

  readonly fail = (failure: unknown): void => {
    const { message, code, advice } = toWpdError(failure);
    printProse(`${reword(message)}, hr = ${formatHresult(code)}`, 'red', '! ');
    if (advice) printProse(reword(advice), undefined, '  ');
    this.hasFailed = true;
  };

  /** For an option that the device lacks, in place of its `questions`. That is no failure. */
  decline(questions: number, message: string, advice?: string): void {
    printProse(reword(message));
    if (advice) printProse(reword(advice), undefined, '  ');
    if (!this.asker.interactive) this.unasked = questions;
  }

  /** The attached devices; with none, the virtual ones. A virtual device that is open is always among them. */
  async candidates(): Promise<DeviceInfo[]> {
    const attached = await listDevices().catch((error: unknown) => {
      printProse(`${explain(error, 'Real devices are out of reach').message}. "wpd doctor" says more.`, 'yellow');
      return [];
    });
    const offered = attached.length > 0 ? attached : [...VIRTUAL_DEVICES];
    const open = this.#device?.info;
    return open && isVirtual(open) && !offered.some(({ id }) => id === open.id) ? [open, ...offered] : offered;
  }

  async open(info: DeviceInfo, serviceId?: string): Promise<void> {
    // A USB device cannot be open twice, so the old one goes first.
    await this.close();
    this.#device = await openDevice(info, { ...this.#openOptions, ...this.options });
    this.#serviceId = serviceId;
    if (this.#device.readOnly && !this.#openOptions.readOnly)
      print('Read-write access was denied, so the device is open read-only.', 'yellow');
  }

  async contactsServicesOf(info: DeviceInfo): Promise<ServiceInfo[]> {
    const isOpen = info.id === this.#device?.info.id;
    const device = isOpen ? this.device : await openDevice(info, { readOnly: true, ...this.options });
    try {
      return (await device.services(this.options)).filter(({ type }) => type === 'SERVICE_Contacts');
    } catch (error) {
      if (hasKind(error, 'unsupported')) return [];
      throw error;
    } finally {
      if (!isOpen) await device.close();
    }
  }

  async service(): Promise<Service> {
    return (this.#service ??= await this.device.openService(this.#serviceId ?? 'SERVICE_Contacts', this.options));
  }

  /** It opens again when it is next needed. */
  async closeService(): Promise<void> {
    if (this.#service) await quietly(this.#service.close());
    this.#service = undefined;
  }

  async close(): Promise<void> {
    if (this.#device) await quietly(this.#device.close());
    this.#device = this.#service = this.unsubscribe = undefined;
  }
}
