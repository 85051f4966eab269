// Which device is served. Once it has had one, it never goes over to another unasked.
import type { Device } from '../../api/device';
import { listDevices } from '../../api/list-devices';
import { findDevice, openDevice, reopenDevice, type OpenOptions } from '../../api/open-device';
import type { DeviceInfo } from '../../protocol/driver';
import { quietly, unlessRefused, WpdError } from '../../protocol/errors';
import { asString } from '../../protocol/values';
import type { DeviceChoice, DeviceStatus } from '../app/messages';

const DEMO_ID = 'demo';

export class Chooser {
  /** Undefined where the server was given its one device. */
  readonly #options: OpenOptions | undefined;
  readonly #selector: string | undefined;
  #chosen: DeviceInfo | undefined;
  #last: { device: Device; serial: string | null } | undefined;
  /** Sticks and card readers, which must be chosen by name. */
  readonly #passedOver: Set<string> = new Set();
  #choices = 0;

  constructor(options?: OpenOptions, selector?: string) {
    this.#options = options;
    this.#selector = selector;
  }

  get current(): DeviceStatus['device'] {
    const info = this.#last?.device.info ?? this.#chosen;
    return info && { id: info.id, name: info.name, key: String(this.#choices) };
  }

  async remember(device: Device): Promise<Device> {
    this.#last = { device, serial: device.info.serial ?? (await unlessRefused(device.details()))?.serial ?? null };
    return device;
  }

  async open(): Promise<Device> {
    if (this.#last) return (this.#last.device = await reopenDevice(this.#last.device, this.#last.serial));
    const info = this.#chosen ?? (await findDevice(this.#selector, this.#options));
    const isNamed = this.#chosen !== undefined || this.#selector !== undefined;
    if (!isNamed && this.#passedOver.has(info.id)) throw new WpdError('no-device', 'No phone or camera is attached');
    const device = await openDevice(info, this.#options);
    try {
      const values = isNamed ? {} : await device.getProperties('/', { keys: ['WPD_DEVICE_PROTOCOL'] });
      if (!asString(values.WPD_DEVICE_PROTOCOL)?.startsWith('MSC:')) return await this.remember(device);
      this.#passedOver.add(info.id);
      throw new WpdError('no-device', 'No phone or camera is attached');
    } catch (error) {
      await quietly(device.close());
      throw error;
    }
  }

  async choices(): Promise<DeviceChoice[]> {
    return (await this.#offered()).map(({ id, name }) => ({ id, name, isDemo: id === DEMO_ID }));
  }

  /** A request can name only what is offered, and so no folder of this computer. */
  async find(id: unknown): Promise<DeviceInfo> {
    const info = (await this.#offered()).find((each) => each.id === id);
    if (info) return info;
    throw new WpdError('not-found', 'That device is not attached');
  }

  choose(info: DeviceInfo): void {
    [this.#chosen, this.#last] = [info, undefined];
    this.#choices++;
  }

  async #offered(): Promise<DeviceInfo[]> {
    if (!this.#options) return [];
    const named = /^(folder:|demo-camera$)/i.test(this.#selector ?? '')
      ? await findDevice(this.#selector).catch(() => undefined)
      : undefined;
    const all = [...(await listDevices()), named ?? [], await findDevice(DEMO_ID)].flat();
    return [...new Map(all.map((info) => [info.id, info])).values()];
  }
}
