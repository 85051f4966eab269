import { meaningOfHresult, MEANINGS, type ErrorKind } from './error-kinds';
import { formatHresult, HR, isFailure } from './hresults';

interface ErrorDetails {
  code?: number;
  advice?: string;
  cause?: unknown;
}

/** The one error type. `message` names the cause, with no final full stop; `advice` is a sentence on what to do next. */
export class WpdError extends Error {
  override readonly name: string = 'WpdError';
  readonly kind: ErrorKind;
  /** An HRESULT. An MTP response code is in the low word of 0x8004xxxx. */
  readonly code: number;
  readonly advice: string | undefined;

  constructor(kind: ErrorKind, message: string, details: ErrorDetails = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.kind = kind;
    this.code = (details.code ?? MEANINGS[kind].codes[0] ?? HR.E_FAIL) >>> 0;
    this.advice = details.advice ?? MEANINGS[kind].advice;
  }

  toJSON(): { kind: ErrorKind; message: string; code: string; advice?: string } {
    return { kind: this.kind, message: this.message, code: formatHresult(this.code), advice: this.advice };
  }
}

/** A driver has seen the device store a file under another name than it was given. */
export class ChangedNameError extends WpdError {
  constructor(stored: string) {
    const details = { code: HR.ERROR_INVALID_NAME, advice: 'Choose another name.' };
    super('invalid', `The device changes the name to ${JSON.stringify(stored)}`, details);
  }
}

/** `action` reads like "Cannot delete a.jpg"; the cause in words is added to it. */
export function errorFromHresult(hresult: number, action: string): WpdError {
  const { kind, cause, advice } = meaningOfHresult(hresult);
  return new WpdError(kind, `${action}: ${cause}`, { code: hresult, advice });
}

export function throwIfFailed(hresult: number, action: string): void {
  if (isFailure(hresult)) throw errorFromHresult(hresult, action);
}

export function toWpdError(error: unknown): WpdError {
  if (error instanceof WpdError) return error;
  const { name, message } = (error ?? {}) as Partial<Error>;
  if (name === 'AbortError') return new WpdError('cancelled', 'Interrupted', { cause: error });
  if (name === 'TimeoutError') return new WpdError('timeout', 'The time ran out', { cause: error });
  return new WpdError('failed', message ?? String(error), { cause: error });
}

export function hasKind(error: unknown, ...kinds: ErrorKind[]): boolean {
  return error instanceof WpdError && kinds.includes(error.kind);
}

/** Whether nothing more can be done with the device, as opposed to with one object. */
export function isFatal(error: unknown): boolean {
  return hasKind(error, 'cancelled', 'timeout', 'disconnected', 'not-responding', 'locked', 'no-device');
}

/** The error for an aborted signal. It is always fatal, or a job would report it for one object and go on. */
export function abortError(signal: AbortSignal): WpdError {
  const error = toWpdError(signal.reason);
  return isFatal(error) ? error : new WpdError('cancelled', 'Interrupted', { cause: signal.reason });
}

export function closedError(): WpdError {
  return new WpdError('disconnected', 'The device is closed', { code: HR.E_WPD_DEVICE_NOT_OPEN });
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortError(signal);
}

/** Puts what was being done, such as "Cannot delete a.jpg", before the cause. A fatal error needs no such help. */
export function explain(error: unknown, action: string): WpdError {
  const cause = toWpdError(error);
  if (isFatal(cause) || cause.message.startsWith(action)) return cause;
  const reason = cause.message.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase());
  return new WpdError(cause.kind, `${action}: ${reason}`, { code: cause.code, advice: cause.advice, cause });
}

export async function explaining<Result>(action: string, work: Promise<Result>): Promise<Result> {
  try {
    return await work;
  } catch (error) {
    throw explain(error, action);
  }
}

/** For an optional feature: undefined if the device refuses, while a lost device or Ctrl-C still ends the job. */
export async function unlessRefused<Result>(work: Promise<Result>): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if (isFatal(error)) throw error;
    return undefined;
  }
}

/** For clean-up after a failure, which must not hide that failure. */
export async function quietly(work: Promise<unknown>): Promise<void> {
  await work.catch(() => undefined);
}

export function withAdvice(error: unknown, advice: string): WpdError {
  const { kind, message, code } = toWpdError(error);
  return new WpdError(kind, message, { code, advice, cause: error });
}
