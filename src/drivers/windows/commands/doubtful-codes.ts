// Two codes mean either that the device is gone or that one object cannot be had. Only DEVICE can tell which.
import type { Cancellable } from '../../../protocol/driver';
import { DEVICE_ID } from '../../../protocol/enums';
import { kindOfHresult, type ErrorKind } from '../../../protocol/error-kinds';
import { WpdError } from '../../../protocol/errors';
import { HR, isFailure } from '../../../protocol/hresults';
import { OUT } from '../shim/com-object';
import type { Target } from './target';

/** What each means while the device answers, and the code that says so without doubt. */
const OF_ONE_OBJECT: Record<number, [kind: ErrorKind, message: string, plainCode: number]> = {
  // As for a stick's System Volume Information.
  [HR.ERROR_FILE_NOT_FOUND]: ['not-found', 'It cannot be found on the device', HR.ERROR_NOT_FOUND],
  // As for a card reader's empty slot.
  [HR.ERROR_NOT_READY]: ['failed', 'It is not ready', HR.E_FAIL],
};

async function deviceAnswers(target: Target, options: Cancellable): Promise<boolean> {
  const { hresult } = await (
    await target.properties(options)
  ).attempt('GetSupportedProperties', [DEVICE_ID, OUT], options);
  // While a stream is open, "busy" is the answer of a device that is there.
  return !isFailure(hresult) || kindOfHresult(hresult) === 'busy';
}

/** Gives the error to throw in its place. */
export async function settledError(target: Target, error: unknown, options: Cancellable): Promise<unknown> {
  if (!(error instanceof WpdError) || error.kind !== 'disconnected') return error;
  const meaning = OF_ONE_OBJECT[error.code];
  if (!meaning || !(await deviceAnswers(target, options).catch(() => false))) return error;
  return new WpdError(meaning[0], meaning[1], { code: error.code, cause: error });
}

/** For an object's or a key's own result, of which callers see only the code. */
export async function settledCode(target: Target, hresult: number, options: Cancellable): Promise<number> {
  const meaning = OF_ONE_OBJECT[hresult];
  return meaning && (await deviceAnswers(target, options)) ? meaning[2] : hresult;
}
