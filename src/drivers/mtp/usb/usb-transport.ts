import type { Device, Endpoint as UsbEndpoint, Interface, LibUSBException } from 'usb';
import type { Endpoint, Outcome, Status, Transfer, Transport } from '../session/transport';
import { isEndpoint } from './attached';

/** libusb's transfer statuses, and then its errors at submitting one. */
const STATUSES: Record<number, Status> = { 3: 'cancelled', 4: 'stalled', 5: 'gone', [-4]: 'gone', [-9]: 'stalled' };
const CLASS_REQUEST_TO_INTERFACE: number = 0x21;
const DEVICE_TO_HOST: number = 0x80;
const CONTROL_TIMEOUT: number = 2000;

/** A claimed interface, through the `usb` package. */
export class UsbTransport implements Transport {
  readonly packetSizes: Record<Endpoint, number>;
  gone: boolean = false;
  readonly #device: Device;
  readonly #interface: Interface;
  readonly #endpoints: Record<Endpoint, UsbEndpoint | undefined>;
  readonly #pending: Set<Transfer> = new Set();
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
    let resolve: (outcome: Outcome) => void;
    const finish = (error: LibUSBException | undefined, _buffer?: Buffer, length: number = 0): void => {
      this.#pending.delete(transfer);
      resolve({ status: this.#statusOf(error), length });
    };
    const native = (this.#endpoints[endpoint] as UsbEndpoint).makeTransfer(0, finish);
    const transfer: Transfer = {
      done: new Promise((settle) => (resolve = settle)),
      cancel: () => {
        try {
          if (this.#pending.has(transfer)) native.cancel();
        } catch {
          // The device is gone, which ends the transfer too.
        }
      },
    };
    this.#pending.add(transfer);
    try {
      native.submit(buffer);
    } catch (error) {
      finish(error as LibUSBException);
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
    const pending = [...this.#pending];
    for (const transfer of pending) transfer.cancel();
    await Promise.all(pending.map(({ done }) => done));
    // This fails after an unplug, when there is nothing left to release.
    await this.#interface.releaseAsync().catch(() => undefined);
    this.#device.close();
    this.#onClose();
  }

  #statusOf(error: LibUSBException | undefined): Status {
    const status = error ? (STATUSES[error.errno] ?? 'failed') : 'ok';
    if (status === 'gone') this.gone = true;
    return status;
  }
}
