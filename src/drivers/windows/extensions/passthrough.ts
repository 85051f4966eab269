// MTP operations that WPD has no method for, passed on by Windows' MTP driver. Only ones that read: a write would
// go behind the back of that driver's cache.
import { attempt } from '../../../helpers/attempt';
import type { Identity } from '../../../protocol/android';
import type { Cancellable } from '../../../protocol/driver';
import { errorFromHresult, hasKind, isFatal } from '../../../protocol/errors';
import { hresultOfMtpResponse } from '../../../protocol/hresults';
import type { Key } from '../../../protocol/names';
import { hex, Operation, ResponseCode } from '../../../ptp/codes';
import { parseDeviceInfo } from '../../../ptp/device-datasets';
import { BEGIN_READING, DATASET_LIMIT, END, READ, transact, type Sender } from '../../../ptp/passthrough';

/** What the passthrough needs of an open device. */
interface MtpLink extends Sender {
  readOnly: boolean;
  commands(options: Cancellable): Promise<readonly Key[]>;
}

/** A fault that a second try may not meet. */
export function mayPass(error: unknown): boolean {
  return hasKind(error, 'busy', 'transient');
}

export class Passthrough {
  readonly #link: MtpLink;
  #isOffered: boolean | undefined;
  #identity: Identity | undefined;

  constructor(link: MtpLink) {
    this.#link = link;
  }

  /** Asks only Windows, not the device. WPD counts these commands as writes, so a read-only connection has none. */
  async isOffered(options: Cancellable): Promise<boolean> {
    if (this.#link.readOnly) return false;
    if (this.#isOffered === undefined) {
      const commands = await this.#link.commands(options);
      this.#isOffered = ([BEGIN_READING, READ, END] as const).every((command) => commands.includes(command));
    }
    return this.#isOffered;
  }

  /** Undefined if the device will not say, which is then not asked again. */
  async identity(options: Cancellable): Promise<Identity | undefined> {
    if (this.#identity || !(await this.isOffered(options))) return this.#identity;
    try {
      const dataset = await this.read(Operation.GetDeviceInfo, [], DATASET_LIMIT, options);
      this.#identity = attempt(() => parseDeviceInfo(dataset));
    } catch (error) {
      if (isFatal(error) || mayPass(error)) throw error;
    }
    this.#isOffered = this.#identity !== undefined;
    return this.#identity;
  }

  /** One whole transaction, whose data is at most `limit` bytes. */
  async read(operation: number, parameters: number[], limit: number, { signal }: Cancellable): Promise<Buffer> {
    const { response, data } = await transact(this.#link, { operation, parameters, limit }, { signal });
    if (response === ResponseCode.OK) return data;
    throw errorFromHresult(hresultOfMtpResponse(response), `MTP operation ${hex(operation)} failed`);
  }
}
