import type { Device, Endpoint as UsbEndpoint, Interface, LibUSBException } from 'usb';
import { Transfer, type Endpoint, type Status, type Transport } from '../session/transport';
import { isEndpoint } from './attached';

/** libusb's transfer statuses, and then its errors at submitting one. */
const STATUSES: Record<number, Status> = { 3: 'cancelled', 4: 'stalled', 5: 'gone', [-4]: 'gone', [-9]: 'stalled' };
const CLASS_REQUEST_TO_INTERFACE = 0x21;
const DEVICE_TO_HOST = 0x80;
const CONTROL_TIMEOUT = 2000;

/** A libusb transfer, used again and again: making one costs as much as submitting it. */
interface Slot {
  native: ReturnType<UsbEndpoint['makeTransfer']>;
  finish: (error: LibUSBException | undefined, buffer?: Buffer, length?: number) => void;
  cancel: () => void;
  transfer: Transfer | undefined;
}

/** A claimed interface, through the `usb` package. */
export class UsbTransport implements Transport {
  readonly packetSizes: Record<Endpoint, number>;
  gone = false;
  readonly #device: Device;
  readonly #interface: Interface;
  readonly #endpoints: Record<Endpoint, UsbEndpoint | undefined>;
  readonly #slots: Slot[] = [];
  readonly #idle: Record<Endpoint, Slot[]> = { in: [], out: [], interrupt: [] };
  readonly #onClose: () => void;

  constructor(device: Device, claimed: Interface, onClose: () => void) {
    const find = (kind: Endpoint): UsbEndpoint | undefined =>
      claimed.endpoints.find(({ address, transferType }) => isEndpoint(kind, address, transferType));
    const sizeOf = (kind: Endpoint): number => (find(kind)?.descriptor.wMaxPacketSize ?? 0) & 0x7ff;
    this.#endpoints = { in: find('in'), out: find('out'), interrupt: find('interrupt') };
    this.packetSizes = { in: sizeOf('in'), out: sizeOf('out'), interrupt: sizeOf('interrupt') };
    this.#device = device;
    this.#interface = claimed;
    this.#onClose = onClose;
    device.timeout = CONTROL_TIMEOUT;
  }

  transfer(endpoint: Endpoint, buffer: Buffer): Transfer {
    const slot = this.#idle[endpoint].pop() ?? this.#newSlot(endpoint);
    const transfer = (slot.transfer = new Transfer(buffer, slot.cancel));
    try {
      slot.native.submit(buffer);
    } catch (error) {
      slot.finish(error as LibUSBException);
    }
    return transfer;
  }

  control(request: number, data: Buffer | number): Promise<Buffer | undefined> {
    const type = CLASS_REQUEST_TO_INTERFACE | (typeof data === 'number' ? DEVICE_TO_HOST : 0);
    return new Promise((resolve) => {
      this.#device.controlTransfer(type, request, 0, this.#interface.interfaceNumber, data, (error, answer) => {
        if (this.#statusOf(error) !== 'ok') resolve(undefined);
        else resolve(typeof answer === 'object' ? answer : Buffer.alloc(0));
      });
    });
  }

  clearHalt(endpoint: Endpoint): Promise<void> {
    // A failure shows in the next transfer.
    return new Promise((resolve) => (this.#endpoints[endpoint] as UsbEndpoint).clearHalt(() => resolve()));
  }

  async close(): Promise<void> {
    const pending = this.#slots.flatMap(({ transfer }) => transfer ?? []);
    for (const transfer of pending) transfer.cancel();
    await Promise.all(pending.map(({ done }) => done));
    // This fails after an unplug, when there is nothing left to release.
    await this.#interface.releaseAsync().catch(() => undefined);
    this.#onClose();
    this.#device.close();
  }

  #newSlot(endpoint: Endpoint): Slot {
    const idle = this.#idle[endpoint];
    const finish: Slot['finish'] = (error, _buffer, length = 0) => {
      const { transfer } = slot;
      slot.transfer = undefined;
      idle.push(slot);
      transfer?.end({ status: this.#statusOf(error), length });
    };
    const native = (this.#endpoints[endpoint] as UsbEndpoint).makeTransfer(0, finish);
    const cancel = (): void => {
      try {
        native.cancel();
      } catch {
        // The device is gone, which ends the transfer too.
      }
    };
    const slot: Slot = { native, finish, cancel, transfer: undefined };
    this.#slots.push(slot);
    return slot;
  }

  #statusOf(error: LibUSBException | undefined): Status {
    const status = error ? (STATUSES[error.errno] ?? 'failed') : 'ok';
    if (status === 'gone') this.gone = true;
    return status;
  }
}
