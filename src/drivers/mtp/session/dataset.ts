import { WpdError } from '../../../protocol/errors';
import { checked } from './faults';
import { SLAB_SIZE } from './slabs';
import type { Transaction } from './transaction';

/** Most datasets come in one read of this size. */
export const USUAL_DATASET = 4000;
/** Enough for the property list of half a million files. */
const LARGEST_DATASET: number = 256 * 1024 * 1024;

/** Carries a transaction through, and gives all its data. */
export async function receiveDataset(
  transaction: Transaction,
  operation: number,
  signal?: AbortSignal,
): Promise<Buffer> {
  await transaction.receive(USUAL_DATASET, signal);
  const pieces: Buffer[] = [];
  for (let size = 0; transaction.reply.left > 0;) {
    // The length that the device claims is no reason to allocate it.
    const piece = Buffer.allocUnsafe(Math.min(transaction.reply.left, SLAB_SIZE));
    pieces.push(piece.subarray(0, await transaction.read(piece, signal)));
    if ((size += piece.length) <= LARGEST_DATASET) continue;
    await transaction.abandon();
    throw new WpdError('limit', `The device's answer is longer than ${LARGEST_DATASET >> 20} MiB`);
  }
  checked(operation, await transaction.finish(signal));
  return pieces.length === 1 ? (pieces[0] as Buffer) : Buffer.concat(pieces);
}
