import type { ErrorKind } from '../protocol/error-kinds';
import { explain, toWpdError, WpdError } from '../protocol/errors';

type Meaning = [kind: ErrorKind, cause: string, advice?: string];

const DENIED: Meaning = ['access-denied', 'Permission is denied', 'Check its permissions.'];
const FULL: Meaning = ['full', 'The disk is full'];

const MEANINGS: Record<string, Meaning> = {
  ENOENT: ['not-found', 'There is no such file or folder', 'Check the path.'],
  ENOTDIR: ['not-found', 'A part of the path is not a folder', 'Check the path.'],
  ELOOP: ['not-found', 'It is a symbolic link that cannot be followed'],
  EISDIR: ['invalid', 'It is a folder', 'Name a file.'],
  EACCES: DENIED,
  EPERM: DENIED,
  EROFS: ['access-denied', 'The disk is read-only'],
  EEXIST: ['exists', 'That name is taken'],
  ENOTEMPTY: ['not-empty', 'The folder is not empty'],
  ENAMETOOLONG: ['invalid', 'The name is too long', 'Choose a shorter one.'],
  EINVAL: ['invalid', 'The disk does not take that name or value'],
  EFBIG: ['limit', 'The file is too large for this disk'],
  EBUSY: ['failed', 'Another program is using it'],
  ENOSPC: FULL,
  EDQUOT: FULL,
};

export function errnoOf(error: unknown): string | undefined {
  const { code } = (error ?? {}) as { code?: unknown };
  return typeof code === 'string' ? code : undefined;
}

/** For a virtual device, whose disk faults are the device's faults. */
export function deviceFileError(error: unknown): WpdError {
  const errno = errnoOf(error);
  if (errno === undefined) return toWpdError(error);
  const [kind, cause, advice] = MEANINGS[errno] ?? ['failed', `The system reported ${errno}`];
  return new WpdError(kind, cause, { advice, cause: error });
}

/** For the user's own files, which must not be mistaken for objects on a device. `action` is "Cannot read a.jpg". */
export function localFileError(error: unknown, action: string): WpdError {
  if (errnoOf(error) === undefined) return toWpdError(error);
  const { kind, message, code, advice } = explain(deviceFileError(error), action);
  return new WpdError(kind === 'full' ? kind : 'local', message, { code, advice, cause: error });
}

export function locally<Result>(action: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw localFileError(error, action);
  }
}
