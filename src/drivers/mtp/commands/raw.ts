// WPD's MTP_EXT commands, which pass any operation through. A response that is not OK is a result, not an error.
import { Contexts } from '../../../protocol/contexts';
import type { SendOptions } from '../../../protocol/driver';
import { WpdError } from '../../../protocol/errors';
import type { MtpDevice } from '../model/device';
import { BUFFER_SIZE } from '../session/slabs';
import type { Request, Transaction } from '../session/transaction';
import { ALL_ONES, Operation } from '../wire/codes';
import type { Message } from '../wire/container';
import { bytesToWrite } from './creating';
import type { Group } from './group';
import { targetFor } from './resources';

const MOST_PARAMETERS = 5;

/** The standard operations that change nothing. */
const READING: ReadonlySet<number> = new Set([
  ...[Operation.GetDeviceInfo, Operation.GetStorageIDs, Operation.GetStorageInfo, Operation.GetObjectHandles],
  ...[Operation.GetObjectInfo, Operation.GetObject, Operation.GetThumb, Operation.GetPartialObject],
  ...[Operation.GetDevicePropDesc, Operation.GetDevicePropValue, Operation.GetObjectPropsSupported],
  ...[Operation.GetObjectPropDesc, Operation.GetObjectPropValue, Operation.GetObjectPropList],
]);

interface Transfer {
  transaction: Transaction;
  onlyReads: boolean;
  /** Undefined for data that comes from the device. */
  unwritten?: number;
}

const isReading = (operation: number, { onlyReads }: SendOptions): boolean => onlyReads ?? READING.has(operation);
const isVendorOperation = (code: number): boolean => code >= 0x9000 && code < 0x9800;

function requestFor(
  { operation, parameters = [] }: { operation: number; parameters?: readonly number[] },
  { patience }: SendOptions,
): Request {
  const fits = parameters.length <= MOST_PARAMETERS && parameters.every((number) => number >= 0 && number <= ALL_ONES);
  if (operation < 0 || operation > 0xffff || !fits) {
    throw new WpdError('invalid', 'An operation has a code of 16 bits, and up to five parameters of 32');
  }
  if (operation === Operation.OpenSession || operation === Operation.CloseSession) {
    throw new WpdError('invalid', 'The driver opens and closes the session itself');
  }
  return { operation, parameters, patience };
}

export function raw(device: MtpDevice): Group {
  const { session, description } = device;
  const transfers = new Contexts<Transfer>('transfer');
  const resultsOf = ({ code, parameters }: Message, onlyReads: boolean): { response: number; parameters: number[] } => {
    // There is no telling what any other operation has changed.
    if (!onlyReads) {
      device.catalog.clear();
      device.storages.expire();
    }
    return { response: code, parameters };
  };

  return {
    close: () => Promise.all(transfers.takeAll().map(({ transaction }) => transaction.abandon())),
    handlers: {
      WPD_COMMAND_MTP_EXT_GET_SUPPORTED_VENDOR_OPCODES: () => ({
        operations: description.operations.filter(isVendorOperation),
      }),
      WPD_COMMAND_MTP_EXT_GET_VENDOR_EXTENSION_DESCRIPTION: () => ({ description: description.extensions }),
      async WPD_COMMAND_MTP_EXT_EXECUTE_COMMAND_WITHOUT_DATA_PHASE(parameters, options) {
        const response = await session.exchange(requestFor(parameters, options), undefined, options.signal);
        return resultsOf(response, isReading(parameters.operation, options));
      },
      async WPD_COMMAND_MTP_EXT_EXECUTE_COMMAND_WITH_DATA_TO_READ(parameters, options) {
        const transaction = await session.begin(requestFor(parameters, options), options.signal);
        await transaction.receive(0, options.signal);
        const onlyReads = isReading(parameters.operation, options);
        const size = BigInt(Math.min(transaction.reply.size ?? 0, ALL_ONES));
        return { context: transfers.add({ transaction, onlyReads }), size, bufferSize: BUFFER_SIZE };
      },
      async WPD_COMMAND_MTP_EXT_EXECUTE_COMMAND_WITH_DATA_TO_WRITE(parameters, options) {
        const unwritten = Number(parameters.size);
        if (unwritten < 0) throw new WpdError('invalid', 'A size cannot be negative');
        const transaction = await session.begin(requestFor(parameters, options), options.signal);
        transaction.announce(unwritten);
        const onlyReads = isReading(parameters.operation, options);
        return { context: transfers.add({ transaction, onlyReads, unwritten }), bufferSize: BUFFER_SIZE };
      },
      async WPD_COMMAND_MTP_EXT_READ_DATA({ context, length, data }, { signal }) {
        const { transaction } = transfers.get(context);
        const target = targetFor(length, data, transaction.reply.left);
        const read = await transaction.read(target, signal);
        return { length: read, data: target.subarray(0, read) };
      },
      async WPD_COMMAND_MTP_EXT_WRITE_DATA({ context, length, data }, { signal }) {
        const transfer = transfers.get(context);
        const { transaction, unwritten = 0 } = transfer;
        if (length > unwritten) throw new WpdError('invalid', 'That is more data than the operation announced');
        await transaction.write(bytesToWrite(length, data), signal);
        transfer.unwritten = unwritten - length;
        return { length };
      },
      async WPD_COMMAND_MTP_EXT_END_DATA_TRANSFER({ context }, { signal }) {
        const { transaction, onlyReads, unwritten } = transfers.take(context);
        if (!unwritten) return resultsOf(await transaction.finish(signal), onlyReads);
        await transaction.abandon();
        throw new WpdError('invalid', `The operation was cancelled, since ${unwritten} bytes of its data were missing`);
      },
    },
  };
}
