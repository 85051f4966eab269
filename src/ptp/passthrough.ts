// One whole PTP transaction, by way of WPD's MTP_EXT commands.
import { withGrace } from '../helpers/timing';
import type { Command, ParametersOf, ResultsOf } from '../protocol/commands';
import type { SendOptions } from '../protocol/driver';
import { quietly, WpdError } from '../protocol/errors';
import { ALL_ONES } from './codes';

const EXECUTE = 'WPD_COMMAND_MTP_EXT_EXECUTE_COMMAND_WITHOUT_DATA_PHASE';
export const BEGIN_READING = 'WPD_COMMAND_MTP_EXT_EXECUTE_COMMAND_WITH_DATA_TO_READ';
export const BEGIN_WRITING = 'WPD_COMMAND_MTP_EXT_EXECUTE_COMMAND_WITH_DATA_TO_WRITE';
export const READ = 'WPD_COMMAND_MTP_EXT_READ_DATA';
export const WRITE = 'WPD_COMMAND_MTP_EXT_WRITE_DATA';
export const END = 'WPD_COMMAND_MTP_EXT_END_DATA_TRANSFER';

/** No dataset comes near this. */
export const DATASET_LIMIT: number = 1024 * 1024;
const USUAL_PIECE: number = 256 * 1024;
const LARGEST_PIECE: number = 4 * 1024 * 1024;
/** Ending a transfer before its data can hang Android, so after Ctrl-C it has this long to finish. */
const GRACE_MS = 2000;

/** Nothing else may use the device between the commands of one transaction. */
export interface Sender {
  send<C extends Command>(command: C, parameters: ParametersOf<C>, options: SendOptions): Promise<ResultsOf<C>>;
}

export interface PtpRequest {
  operation: number;
  parameters?: readonly number[];
  /** For an operation that sends data to the device. */
  data?: Uint8Array;
  /** For an operation that fetches data: the most bytes that may come. */
  limit?: number;
}

/** A response other than OK is an answer too. */
export interface PtpAnswer {
  response: number;
  parameters: readonly number[];
  data: Buffer;
}

const NO_DATA: Buffer = Buffer.alloc(0);

/** Reads what is left of a transfer's data. `size` is ALL_ONES where the device did not say. */
export async function readData(
  sender: Sender,
  { context, size, bufferSize }: ResultsOf<typeof BEGIN_READING>,
  limit: number,
  options: SendOptions,
): Promise<Buffer> {
  const total = Number(size);
  const piece = Math.min(bufferSize || USUAL_PIECE, LARGEST_PIECE);
  const pieces: Uint8Array[] = [];
  for (let received = 0; received < total;) {
    const length = Math.min(piece, total - received);
    const { data } = await sender.send(READ, { context, length }, options);
    pieces.push(data);
    received += data.length;
    if (received > limit) throw new WpdError('failed', 'The device sent more than it was asked for');
    if (total === ALL_ONES && data.length < length) break;
    if (data.length === 0) throw new WpdError('transient', 'The device sent less than it announced');
  }
  const [only] = pieces;
  return only && pieces.length === 1 ? Buffer.from(only.buffer, only.byteOffset, only.length) : Buffer.concat(pieces);
}

async function writeData(sender: Sender, context: string, data: Uint8Array, options: SendOptions): Promise<Buffer> {
  for (let done = 0; done < data.length;) {
    const piece = data.subarray(done, done + USUAL_PIECE);
    const { length } = await sender.send(WRITE, { context, length: piece.length, data: piece }, options);
    if (length === 0) throw new WpdError('transient', 'The device took no more data');
    done += length;
  }
  return NO_DATA;
}

/** A device that refuses an operation sends no data, and says so only at the end. */
async function end(sender: Sender, context: string, moving: Promise<Buffer>, options: SendOptions): Promise<PtpAnswer> {
  const data = await moving.catch(async (error: unknown) => {
    await quietly(sender.send(END, { context }, { ...options, signal: AbortSignal.timeout(GRACE_MS) }));
    throw error;
  });
  const { response, parameters = [] } = await sender.send(END, { context }, options);
  return { response, parameters, data };
}

export function transact(sender: Sender, request: PtpRequest, given: SendOptions): Promise<PtpAnswer> {
  const { operation, parameters = [], data, limit } = request;
  return withGrace(given.signal, GRACE_MS, async (signal) => {
    const options = { ...given, signal };
    if (data) {
      const { context } = await sender.send(
        BEGIN_WRITING,
        { operation, parameters, size: BigInt(data.length) },
        options,
      );
      return end(sender, context, writeData(sender, context, data, options), options);
    }
    if (limit === undefined)
      return { parameters: [], ...(await sender.send(EXECUTE, { operation, parameters }, options)), data: NO_DATA };
    const begun = await sender.send(BEGIN_READING, { operation, parameters }, options);
    return end(sender, begun.context, readData(sender, begun, limit, options), options);
  });
}
