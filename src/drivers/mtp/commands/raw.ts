// WPD's MTP_EXT commands, which pass any operation through. A response that is not OK is a result, not an error.
import { Contexts } from '../../../protocol/contexts';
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

const isVendorOperation = (code: number): boolean => code >= 0x9000 && code < 0x9800;

function requestFor({ operation, parameters = [] }: { operation: number; parameters?: readonly number[] }): Request {
  const fits = parameters.length <= MOST_PARAMETERS && parameters.every((number) => number >= 0 && number <= ALL_ONES);
  if (operation < 0 || operation > 0xffff || !fits) {
    throw new WpdError('invalid', 'An operation has a code of 16 bits, and up to five parameters of 32');
  }
  if (operation === Operation.OpenSession || operation === Operation.CloseSession) {
    throw new WpdError('invalid', 'The driver opens and closes the session itself');
  }
  return { operation, parameters };
}

export function raw(device: MtpDevice): Group {
  const { session, description } = device;
  /** `unwritten` is undefined for data that comes from the device. */
  const transfers = new Contexts<{ transaction: Transaction; unwritten?: number }>('transfer');
  const resultsOf = ({ code, parameters }: Message): { response: number; parameters: number[] } => {
    // There is no telling what it changed.
    device.catalog.clear();
    device.storages.expire();
    return { response: code, parameters };
  };

  return {
    close: () => Promise.all(transfers.takeAll().map(({ transaction }) => transaction.abandon())),
    handlers: {
      WPD_COMMAND_MTP_EXT_GET_SUPPORTED_VENDOR_OPCODES: () => ({
        operations: description.operations.filter(isVendorOperation),
      }),
      WPD_COMMAND_MTP_EXT_GET_VENDOR_EXTENSION_DESCRIPTION: () => ({ description: description.extensions }),
      async WPD_COMMAND_MTP_EXT_EXECUTE_COMMAND_WITHOUT_DATA_PHASE(parameters, { signal }) {
        return resultsOf(await session.exchange(requestFor(parameters), undefined, signal));
      },
      async WPD_COMMAND_MTP_EXT_EXECUTE_COMMAND_WITH_DATA_TO_READ(parameters, { signal }) {
        const transaction = await session.begin(requestFor(parameters), signal);
        await transaction.receive(0, signal);
        const size = BigInt(Math.min(transaction.reply.size ?? 0, ALL_ONES));
        return { context: transfers.add({ transaction }), size, bufferSize: BUFFER_SIZE };
      },
      async WPD_COMMAND_MTP_EXT_EXECUTE_COMMAND_WITH_DATA_TO_WRITE(parameters, { signal }) {
        const unwritten = Number(parameters.size);
        if (unwritten < 0) throw new WpdError('invalid', 'A size cannot be negative');
        const transaction = await session.begin(requestFor(parameters), signal);
        transaction.announce(unwritten);
        return { context: transfers.add({ transaction, unwritten }), bufferSize: BUFFER_SIZE };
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
        const { transaction, unwritten } = transfers.take(context);
        if (!unwritten) return resultsOf(await transaction.finish(signal));
        await transaction.abandon();
        throw new WpdError('invalid', `The operation was cancelled, since ${unwritten} bytes of its data were missing`);
      },
    },
  };
}
