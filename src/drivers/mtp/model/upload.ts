import { quietly, throwIfAborted, WpdError } from '../../../protocol/errors';
import { checked, ignoreRefusal } from '../session/faults';
import { SLAB_SIZE } from '../session/slabs';
import type { Transaction } from '../session/transaction';
import { Operation } from '../wire/codes';
import { announce, noteCreated, tag, type Plan } from './creation';
import type { MtpDevice } from './device';
import { blameName, riskyCharacter } from './names';

/**
 * A new file, in two transactions. The device hears nothing until there is data to follow at once, because Android
 * keeps the name reserved if the first comes without the second.
 */
export class Upload {
  readonly #device: MtpDevice;
  readonly #plan: Plan;
  readonly #held: Buffer[] = [];
  #written: number = 0;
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
    if (handle === undefined) return;
    // Android removes a broken upload by itself, and then refuses this. Other devices keep what they got.
    const { session } = this.#device;
    const request = { operation: Operation.DeleteObject, parameters: [handle, 0] };
    await session.run(request, undefined, AbortSignal.timeout(2 * session.timing.tidying)).catch(ignoreRefusal);
  }

  async #complete(signal: AbortSignal | undefined): Promise<void> {
    if (this.#written !== this.#plan.size) throw this.#sizeError(this.#written);
    await this.#naming(async () => {
      const transaction = this.#transaction ?? (await this.#start(signal));
      checked(Operation.SendObject, await transaction.finish(signal));
    });
  }

  async #start(signal: AbortSignal | undefined): Promise<Transaction> {
    if (this.#plan.size > 0 && riskyCharacter(this.#plan.name)) await this.#tryName(signal);
    throwIfAborted(signal);
    this.#announced = await announce(this.#device, this.#plan, signal);
    this.#transaction = await this.#device.session.begin({ operation: Operation.SendObject });
    this.#transaction.announce(this.#plan.size);
    for (const data of this.#held.splice(0)) await this.#transaction.write(data, signal);
    return this.#transaction;
  }

  /** Android refuses a name only after the data has begun, and reads the rest as commands. An empty file is safe. */
  async #tryName(signal: AbortSignal | undefined): Promise<void> {
    const trial = new Upload(this.#device, { ...this.#plan, size: 0 });
    try {
      await trial.#complete(signal);
    } finally {
      await trial.revert();
    }
  }

  async #naming(step: () => Promise<void>): Promise<void> {
    try {
      await step();
    } catch (error) {
      throw blameName(this.#plan.name, error);
    }
  }

  #sizeError(size: number): WpdError {
    return new WpdError('invalid', `The object was announced with ${this.#plan.size} bytes, but has ${size}`);
  }
}
