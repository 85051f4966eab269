// What goes wrong on the wire, as errors.
import { kindOfHresult, MEANINGS, type ErrorKind } from '../../../protocol/error-kinds';
import { hasKind, WpdError } from '../../../protocol/errors';
import { hresultOfMtpResponse } from '../../../protocol/hresults';
import { nameOf, Operation, ResponseCode } from '../wire/codes';
import type { Message } from '../wire/container';
import type { Status } from './transport';

/** Responses that mean more, or something else, than their HRESULT's kind says. */
const MEANING_OF_RESPONSE: Record<number, [kind: ErrorKind, cause: string, advice?: string]> = {
  [ResponseCode.SessionNotOpen]: ['disconnected', 'the device ended the session'],
  [ResponseCode.TransactionCancelled]: ['transient', 'the device broke off the transfer'],
  [ResponseCode.StoreNotAvailable]: [
    'locked',
    'the storage is not available',
    'Unlock the device, or put its card in.',
  ],
  [ResponseCode.StoreReadOnly]: ['access-denied', 'the storage is read-only'],
  [ResponseCode.ObjectWriteProtected]: ['access-denied', 'the object is write-protected'],
  [ResponseCode.PartialDeletion]: ['failed', 'not all of it could be deleted'],
  [ResponseCode.InvalidObjectPropCode]: ['unsupported', 'that property is not supported'],
  [ResponseCode.InvalidObjectPropValue]: ['invalid', 'the device refused the value'],
  [ResponseCode.ObjectTooLarge]: [
    'limit',
    'the file is too large for the storage',
    'A card formatted as FAT32 holds no file of 4 GiB or more. Use another storage.',
  ],
};

export function responseError(operation: number, response: number): WpdError {
  const code = hresultOfMtpResponse(response);
  const usual = kindOfHresult(code);
  const [kind, cause, advice] = MEANING_OF_RESPONSE[response] ?? [usual, MEANINGS[usual].cause];
  const answer = `${nameOf(Operation, operation)} answered ${nameOf(ResponseCode, response)}`;
  return new WpdError(kind, `${cause.charAt(0).toUpperCase()}${cause.slice(1)} (${answer})`, { code, advice });
}

export function checked(operation: number, response: Message): Message {
  if (response.code !== ResponseCode.OK) throw responseError(operation, response.code);
  return response;
}

/** Whether the device answered with an error, or with nonsense, and may be asked in another way. */
export function isRefusal(error: unknown): error is WpdError {
  return hasKind(error, 'failed', 'unsupported', 'invalid', 'not-found', 'access-denied');
}

export function isResponse(error: unknown, response: number): boolean {
  return error instanceof WpdError && error.code === hresultOfMtpResponse(response);
}

/** For `.catch`: undefined in place of a refusal. */
export function ignoreRefusal(error: unknown): undefined {
  if (!isRefusal(error)) throw error;
  return undefined;
}

export function transferError(status: Status): WpdError {
  if (status === 'gone') return new WpdError('disconnected', 'The device is no longer connected');
  return new WpdError(
    'transient',
    status === 'stalled' ? 'The device broke off the transfer' : 'A USB transfer failed',
  );
}

export function outOfStepError(): WpdError {
  return new WpdError('transient', 'The device sent something other than the answer that was due');
}

export function silenceError(): WpdError {
  return new WpdError('not-responding', 'The device is not responding', {
    advice: 'Unlock it and try again. If that does not help, unplug it and plug it in again.',
  });
}
