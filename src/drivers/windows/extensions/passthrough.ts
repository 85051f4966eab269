// MTP operations that WPD has no method for, passed on by Windows' MTP driver. Only ones that read: a write would
// go behind the back of that driver's cache.
import type { Identity } from '../../../protocol/android';
import type { Command, ParametersOf, ResultsOf } from '../../../protocol/commands';
import type { Cancellable } from '../../../protocol/driver';
import { errorFromHresult, hasKind, isFatal, quietly, throwIfAborted, WpdError } from '../../../protocol/errors';
import { hresultOfMtpResponse } from '../../../protocol/hresults';
import type { Key } from '../../../protocol/names';
import { readDeviceInfo } from './datasets';

const EXECUTE = 'WPD_COMMAND_MTP_EXT_EXECUTE_COMMAND_WITH_DATA_TO_READ';
const READ = 'WPD_COMMAND_MTP_EXT_READ_DATA';
const END = 'WPD_COMMAND_MTP_EXT_END_DATA_TRANSFER';

const GET_DEVICE_INFO = 0x1001;
const OK = 0x2001;
const UNKNOWN_TOTAL = 0xffffffff;
const USUAL_PIECE: number = 256 * 1024;
const LARGEST_PIECE: number = 4 * 1024 * 1024;
/** No dataset that we ask for comes near this. */
export const DATASET_LIMIT: number = 1024 * 1024;
/** Ending a transfer before its data can hang Android, so after Ctrl-C it has this long to finish. */
const GRACE_MILLISECONDS = 2000;

/** What the passthrough needs of an open device. */
interface MtpLink {
  readOnly: boolean;
  commands(options: Cancellable): Promise<readonly Key[]>;
  send<C extends Command>(command: C, parameters: ParametersOf<C>, options: Cancellable): Promise<ResultsOf<C>>;
}

/** A fault that a second try may not meet. */
export function mayPass(error: unknown): boolean {
  return hasKind(error, 'busy', 'transient');
}

async function withGrace<Result>(
  { signal }: Cancellable,
  work: (options: Cancellable) => Promise<Result>,
): Promise<Result> {
  throwIfAborted(signal);
  const later = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const onAbort = (): void => void (timer = setTimeout(() => later.abort(signal?.reason), GRACE_MILLISECONDS));
  signal?.addEventListener('abort', onAbort);
  try {
    return await work({ signal: signal && later.signal });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', onAbort);
  }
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
      this.#isOffered = ([EXECUTE, READ, END] as const).every((command) => commands.includes(command));
    }
    return this.#isOffered;
  }

  /** Undefined if the device will not say, which is then not asked again. */
  async identity(options: Cancellable): Promise<Identity | undefined> {
    if (this.#identity || !(await this.isOffered(options))) return this.#identity;
    try {
      this.#identity = readDeviceInfo(await this.read(GET_DEVICE_INFO, [], DATASET_LIMIT, options));
    } catch (error) {
      if (isFatal(error) || mayPass(error)) throw error;
    }
    this.#isOffered = this.#identity !== undefined;
    return this.#identity;
  }

  /** One whole transaction, whose data is at most `limit` bytes. */
  read(operation: number, parameters: number[], limit: number, cancellable: Cancellable): Promise<Buffer> {
    return withGrace(cancellable, async (options) => {
      const started = await this.#link.send(EXECUTE, { operation, parameters }, options);
      const { context } = started;
      const data = await this.#readData(started, limit, options).catch(async (error: unknown) => {
        await quietly(this.#link.send(END, { context }, { signal: AbortSignal.timeout(GRACE_MILLISECONDS) }));
        throw error;
      });
      // A device that refuses sends no data, and says so only here.
      const { response } = await this.#link.send(END, { context }, options);
      if (response === OK) return data;
      throw errorFromHresult(hresultOfMtpResponse(response), `MTP operation 0x${operation.toString(16)} failed`);
    });
  }

  async #readData(started: ResultsOf<typeof EXECUTE>, limit: number, options: Cancellable): Promise<Buffer> {
    const { context } = started;
    const total = Number(started.size);
    const piece = Math.min(started.bufferSize || USUAL_PIECE, LARGEST_PIECE);
    const pieces: Uint8Array[] = [];
    let received = 0;
    while (received < total) {
      const length = Math.min(piece, total - received);
      const { data } = await this.#link.send(READ, { context, length }, options);
      pieces.push(data);
      received += data.length;
      if (received > limit) throw new WpdError('failed', 'The device sent more than it was asked for');
      if (total === UNKNOWN_TOTAL && data.length < length) break;
      if (data.length === 0) throw new WpdError('transient', 'The device sent less than it announced');
    }
    return Buffer.concat(pieces);
  }
}
