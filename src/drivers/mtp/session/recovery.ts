// Brings a device back to rest after a transaction that did not reach its response. It never resets the USB port,
// which ends MTP on some phones until they are plugged in again.
import { setTimeout as sleep } from 'node:timers/promises';
import { throwIfAborted } from '../../../protocol/errors';
import { ClassRequest, DataType, ResponseCode } from '../wire/codes';
import { closingResponse, type Message } from '../wire/container';
import { encodeValues } from '../../../ptp/writer';
import type { BulkPipes } from './bulk-pipes';
import { silenceError, transferError } from './faults';
import { SLAB_SIZE } from './slabs';

export interface Unfinished {
  transaction: number;
  /** Whether the device is known to be in a data phase, either way. */
  midData: boolean;
  /** How many more bytes to read and drop before the device is asked to cancel. */
  allowance: number;
  /** A stall is the device's own way to cancel. */
  stalled: boolean;
  /** Nothing is wrong with the device, and its data is worth waiting for even when it pauses. */
  patient?: boolean;
  cancelled?: boolean;
}

/** The most that is asked of a device at once, if it has partial reads. */
export const WINDOW: number = 8 * 1024 * 1024;
/** A download this near its end is read to the end. That is quick, and phones can hang after a cancel. */
export const SHORT_REMAINDER: number = WINDOW + SLAB_SIZE;

const CANCEL_TRANSACTION = 0x4001;
const STATUS_SIZE = 32;
const STATUS_INTERVAL = 50;

async function cancel({ transport }: BulkPipes, state: Unfinished): Promise<void> {
  state.cancelled = true;
  const request = encodeValues([
    [DataType.uint16, CANCEL_TRANSACTION],
    [DataType.uint32, state.transaction],
  ]);
  await transport.control(ClassRequest.Cancel, request);
}

async function clearHalts({ transport, inbound }: BulkPipes): Promise<void> {
  await inbound.stop();
  await transport.clearHalt('in');
  await transport.clearHalt('out');
}

/** Reads until the response or silence. */
async function drain(pipes: BulkPipes, state: Unfinished, inTime: () => void): Promise<Message | undefined> {
  const { inbound, timing, transport } = pipes;
  for (let heardAt = performance.now(); ; inTime()) {
    // One read at a time before the cancel: a full one then shows that the device is still sending, and
    // uMTP-Responder drops off the bus if a cancel finds it idle.
    if (state.cancelled) inbound.expect(Infinity);
    else if (inbound.idle) inbound.queue(SLAB_SIZE);
    const chunk = await inbound.next(timing.quiet);
    if (chunk) heardAt = performance.now();
    const isPatient = state.patient && !state.cancelled && performance.now() - heardAt < timing.data;
    if (!chunk) {
      if (isPatient && state.midData) continue;
      if ((await inbound.stop()) === 0) return undefined;
      if (isPatient) state.midData = true;
      else state.allowance = 0;
    } else if (chunk.status === 'gone') {
      throw transferError(chunk.status);
    } else if (chunk.status !== 'ok') {
      state.cancelled ||= chunk.status === 'stalled';
      await clearHalts(pipes);
      await sleep(STATUS_INTERVAL);
      continue;
    } else {
      const response = closingResponse(chunk.bytes, transport.packetSizes.in, state.transaction);
      if (response) return response;
      state.allowance -= chunk.bytes.length;
      if (isPatient) state.midData = !chunk.short;
    }
    if (!state.cancelled && state.allowance <= 0 && inbound.idle && !chunk?.short) await cancel(pipes, state);
  }
}

/** A device that has cancelled may wait for its status to be read before it takes a command. */
async function awaitReady(pipes: BulkPipes, inTime: () => void): Promise<void> {
  for (; ; inTime()) {
    const status = await pipes.transport.control(ClassRequest.GetDeviceStatus, STATUS_SIZE);
    const code = status && status.length >= 4 ? status.readUInt16LE(2) : ResponseCode.OK;
    if (code === ResponseCode.TransactionCancelled) await clearHalts(pipes);
    if (code !== ResponseCode.DeviceBusy) return;
    await sleep(STATUS_INTERVAL);
  }
}

/** Gives the transaction's response if one came. If it throws, it can be called again with the same state. */
export async function recover(
  pipes: BulkPipes,
  state: Unfinished,
  limit: number,
  signal?: AbortSignal,
): Promise<Message | undefined> {
  const deadline = performance.now() + limit;
  const inTime = (): void => {
    throwIfAborted(signal);
    if (performance.now() > deadline) throw silenceError();
  };
  if (state.stalled) {
    Object.assign(state, { stalled: false, cancelled: true });
    await pipes.transport.clearHalt('out');
    if (pipes.inbound.idle) await pipes.transport.clearHalt('in');
  }
  let response = await drain(pipes, state, inTime);
  if (!response && state.midData && !state.cancelled) {
    await cancel(pipes, state);
    response = await drain(pipes, state, inTime);
  }
  await pipes.inbound.stop();
  if (state.cancelled) await awaitReady(pipes, inTime);
  return response;
}
