import { HR } from './hresults';

export type ErrorKind =
  | 'usage'
  | 'no-device'
  | 'locked'
  | 'busy'
  | 'disconnected'
  | 'not-responding'
  | 'not-found'
  | 'exists'
  | 'not-empty'
  | 'access-denied'
  | 'unsupported'
  | 'invalid'
  | 'full'
  | 'transient'
  | 'timeout'
  | 'limit'
  | 'local'
  | 'cancelled'
  | 'failed';

interface Meaning {
  /** The first is the code of an error that was given none. */
  codes: number[];
  cause: string;
  advice?: string;
}

export const MEANINGS: Record<ErrorKind, Meaning> = {
  invalid: {
    codes: [HR.E_INVALIDARG, HR.ERROR_INVALID_NAME, HR.E_WPD_SERVICE_BAD_PARAMETER_ORDER, 0x8004201a, 0x8004201d],
    cause: 'the device refused a value',
  },
  disconnected: {
    codes: [HR.ERROR_DEVICE_NOT_CONNECTED, 0x80070002, HR.E_WPD_DEVICE_NOT_OPEN, 0x802a00c9, HR.ERROR_NOT_READY],
    cause: 'the device is no longer connected',
    advice: 'Plug it in again and repeat the command.',
  },
  busy: {
    codes: [HR.ERROR_BUSY, 0x80042019],
    cause: 'the device is busy',
    advice: 'Close other programs that use it, then try again.',
  },
  'not-responding': {
    codes: [HR.E_WPD_DEVICE_IS_HUNG, 0x8007001f, 0x8007045d, 0x80070079, HR.ERROR_TIMEOUT, 0x80070141],
    cause: 'the device is not responding',
    advice: 'Unplug it, plug it in again and repeat the command.',
  },
  'not-found': {
    codes: [HR.ERROR_NOT_FOUND, 0x80042009, 0x80042008, 0x80042010, HR.ERROR_RESOURCE_NOT_AVAILABLE],
    cause: 'there is no such object',
  },
  exists: { codes: [HR.ERROR_ALREADY_EXISTS, 0x80070050], cause: 'that name is taken' },
  'not-empty': { codes: [HR.ERROR_DIR_NOT_EMPTY, 0x800710dd], cause: 'the folder is not empty' },
  'access-denied': {
    codes: [HR.E_ACCESSDENIED, 0x80030005, 0x80070013, 0x8004200d, 0x8004200e, 0x8004200f],
    cause: 'access is denied',
  },
  unsupported: {
    codes: [HR.E_NOTIMPL, HR.E_NOINTERFACE, HR.ERROR_NOT_SUPPORTED, 0x80030001, 0x80042005, 0x80042006, 0x8004a80a],
    cause: 'this is not supported by the device',
  },
  full: {
    codes: [HR.STG_E_MEDIUMFULL, 0x80070070, 0x8004200c],
    cause: 'the storage is full',
    advice: 'Free some space and repeat the command.',
  },
  transient: {
    codes: [HR.ERROR_READ_FAULT, 0x80042007],
    cause: 'the transfer broke off',
    advice: 'Try again, with another cable if it keeps happening.',
  },
  cancelled: { codes: [HR.ERROR_CANCELLED, 0x800703e3, 0x8004201f], cause: 'it was cancelled' },
  failed: { codes: [HR.E_FAIL], cause: 'the device reported a failure' },

  // The kinds below are ours: a device's code always finds its kind above.
  usage: { codes: [HR.E_INVALIDARG], cause: 'the request is wrong' },
  'no-device': { codes: [HR.ERROR_DEVICE_NOT_CONNECTED], cause: 'there is no usable device' },
  locked: {
    codes: [HR.ERROR_NOT_READY],
    cause: 'the device shows no storage',
    advice: 'Unlock the phone and choose File transfer in its USB notification.',
  },
  timeout: { codes: [HR.ERROR_TIMEOUT], cause: 'the time ran out' },
  limit: { codes: [HR.E_FAIL], cause: 'a limit was passed' },
  local: { codes: [HR.E_FAIL], cause: 'a local file could not be used' },
};

export function kindOfHresult(hresult: number): ErrorKind {
  const kinds = Object.keys(MEANINGS) as ErrorKind[];
  return kinds.find((kind) => MEANINGS[kind].codes.includes(hresult >>> 0)) ?? 'failed';
}
