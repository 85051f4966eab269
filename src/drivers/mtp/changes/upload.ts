import { quietly, throwIfAborted, WpdError } from '../../../protocol/errors';
import type { MtpDevice } from '../model/device';
import { checked, isRefusal } from '../session/faults';
import { SLAB_SIZE } from '../session/slabs';
import type { Transaction } from '../session/transaction';
import { Operation } from '../wire/codes';
import { announce, discard, noteCreated, tag, type Plan } from './creation';
import { blameName, requireKeptName } from './names';

/**
 * A new file, in two transactions. The device hears nothing until there is data to follow at once, because Android
 * keeps the name reserved if the first comes without the second.
 */
export class Upload {
  readonly #device: MtpDevice;
  readonly #plan: Plan;
  readonly #held: Buffer[] = [];
  #written = 0;
  #announced: { handle: number; tagged: boolean } | undefined;
  #transaction: Transaction | undefined;

  constructor(device: MtpDevice, plan: Plan) {
    this.#device = device;
    this.#plan = plan;
  }

  async write(data: Uint8Array, signal?: AbortSignal): Promise<void> {
    if (this.#written + data.length > this.#plan.size) throw this.#sizeError(this.#written + data.length);
    if (this.#written + data.length <= SLAB_SIZE) this.#held.push(Buffer.from(data));
    else await this.#naming(async () => (this.#transaction ?? (await this.#start(signal))).write(data, signal));
    this.#written += data.length;
  }

  /** Gives the new object's handle. After a failure nothing is left on the device. */
  async commit(signal?: AbortSignal): Promise<number> {
    try {
      await this.#complete(signal);
      const { handle, tagged } = this.#announced as { handle: number; tagged: boolean };
      if (!tagged) await tag(this.#device, handle, this.#plan, signal);
      await requireKeptName(this.#device, handle, this.#plan, signal);
      this.#announced = undefined;
      noteCreated(this.#device, handle, this.#plan);
      return handle;
    } catch (error) {
      await quietly(this.revert());
      throw error;
    }
  }

  async revert(): Promise<void> {
    await this.#transaction?.abandon();
    const handle = this.#announced?.handle;
    this.#announced = undefined;
    if (handle !== undefined) await discard(this.#device, handle, this.#plan);
  }

  async #complete(signal: AbortSignal | undefined): Promise<void> {
    if (this.#written !== this.#plan.size) throw this.#sizeError(this.#written);
    await this.#naming(async () => {
      const transaction = this.#transaction ?? (await this.#start(signal));
      checked(Operation.SendObject, await transaction.finish(signal));
    });
  }

  async #start(signal: AbortSignal | undefined): Promise<Transaction> {
    throwIfAborted(signal);
    this.#announced = await announce(this.#device, this.#plan, signal);
    this.#transaction = await this.#device.session.begin({ operation: Operation.SendObject });
    this.#transaction.announce(this.#plan.size);
    for (const data of this.#held.splice(0)) await this.#transaction.write(data, signal);
    return this.#transaction;
  }

  async #naming(step: () => Promise<void>): Promise<void> {
    try {
      await step();
    } catch (error) {
      // The folder is tried again before the next file.
      if (isRefusal(error)) this.#device.proofs.noteFolder(this.#plan.folder, false);
      throw blameName(this.#device, this.#plan, error);
    }
  }

  #sizeError(size: number): WpdError {
    return new WpdError('invalid', `The object was announced with ${this.#plan.size} bytes, but has ${size}`);
  }
}
