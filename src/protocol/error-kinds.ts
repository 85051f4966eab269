import { HR, hresultOfMtpResponse } from './hresults';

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

const mtp = (...responses: number[]): number[] => responses.map(hresultOfMtpResponse);

/** Every code on Microsoft's page "Error Constants" is here or in PARTICULAR, unless it is a plain failure. */
export const MEANINGS: Record<ErrorKind, Meaning> = {
  invalid: {
    codes: [
      ...[HR.E_INVALIDARG, HR.ERROR_INVALID_NAME, HR.E_WPD_SERVICE_BAD_PARAMETER_ORDER],
      ...[0x80070216, 0x8007070c, 0x8007076d, 0x802a0064, 0x802a0065],
      ...mtp(0x2016, 0x201a, 0x201b, 0x201c, 0x201d, 0xa802, 0xa803, 0xa804, 0xa806),
    ],
    cause: 'the device refused a value',
  },
  disconnected: {
    codes: [
      ...[HR.ERROR_DEVICE_NOT_CONNECTED, 0x80070651, 0x800710df],
      ...[HR.E_WPD_DEVICE_NOT_OPEN, 0x802a0004, 0x802a00c9, 0x802a00cb, ...mtp(0x2003)],
      // These two can also be about one object. The Windows driver finds out which.
      ...[HR.ERROR_FILE_NOT_FOUND, HR.ERROR_NOT_READY],
    ],
    cause: 'the device is no longer connected',
    advice: 'Plug it in again and repeat the command.',
  },
  busy: {
    codes: [HR.ERROR_BUSY, 0x80070964, ...mtp(0x2019)],
    cause: 'the device is busy',
    advice: 'Close other programs that use it, then try again.',
  },
  'not-responding': {
    codes: [HR.E_WPD_DEVICE_IS_HUNG, 0x8007001f, 0x8007045d, 0x80070079, HR.ERROR_TIMEOUT, 0x80070141, 0x8007274c],
    cause: 'the device is not responding',
    advice: 'Unplug it, plug it in again and repeat the command.',
  },
  'not-found': {
    codes: [HR.ERROR_NOT_FOUND, HR.ERROR_RESOURCE_NOT_AVAILABLE, ...mtp(0x2008, 0x2009, 0x2010, 0xa301)],
    cause: 'there is no such object',
  },
  exists: { codes: [HR.ERROR_ALREADY_EXISTS, 0x80070050], cause: 'that name is taken' },
  'not-empty': { codes: [HR.ERROR_DIR_NOT_EMPTY, 0x800710dd], cause: 'the folder is not empty' },
  'access-denied': {
    codes: [HR.E_ACCESSDENIED, 0x80030005, 0x80070013, ...mtp(0x200d, 0x200e, 0x200f)],
    cause: 'access is denied',
  },
  unsupported: {
    codes: [
      ...[HR.E_NOTIMPL, HR.E_NOINTERFACE, HR.ERROR_NOT_SUPPORTED, 0x80030001, 0x80070001],
      // Microsoft's list calls 0xA807 "too large". In MTP that is 0xA809, and this one refuses a property group.
      ...mtp(0x2005, 0x2006, 0x200a, 0x2014, 0x2017, 0x2020, 0xa302, 0xa801, 0xa807, 0xa808, 0xa80a),
    ],
    cause: 'this is not supported by the device',
  },
  full: {
    codes: [HR.STG_E_MEDIUMFULL, 0x80070070, ...mtp(0x200c)],
    cause: 'the storage is full',
    advice: 'Free some space and repeat the command.',
  },
  transient: {
    codes: [HR.ERROR_READ_FAULT, 0x8007001d, 0x8007000d, 0x8007065d, ...mtp(0x2007)],
    cause: 'the transfer broke off',
    advice: 'Try again, with another cable if it keeps happening.',
  },
  cancelled: { codes: [HR.ERROR_CANCELLED, 0x800703e3, ...mtp(0x201f)], cause: 'it was cancelled' },
  failed: { codes: [HR.E_FAIL], cause: 'the device reported a failure' },

  // The kinds below are ours: no code leads to them from here.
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

/** Codes that say more than their kind does. */
const PARTICULAR: (Meaning & { kind: ErrorKind })[] = [
  {
    codes: [0x8007065e, HR.MTP_INVALID_OBJECT_FORMAT_CODE],
    kind: 'unsupported',
    cause: 'the device does not take that format',
  },
  { codes: [0xc00d00cd, 0xc00d2767], kind: 'access-denied', cause: 'it is protected by DRM' },
  { codes: [0x800710d2], kind: 'failed', cause: 'the device sent no data' },
  { codes: mtp(0x2012), kind: 'failed', cause: 'not all of it could be deleted' },
  // Not fatal, as the device may have another storage; and no second try would help.
  {
    codes: mtp(0x2013),
    kind: 'access-denied',
    cause: 'the storage is not available',
    advice: 'Unlock the device, or put its card in.',
  },
  {
    codes: mtp(0xa809),
    kind: 'limit',
    cause: 'the file is too large for the storage',
    advice: 'A card formatted as FAT32 holds no file of 4 GiB or more. Use another storage.',
  },
];

export function meaningOfHresult(hresult: number): Omit<Meaning, 'codes'> & { kind: ErrorKind } {
  const holdsIt = ({ codes }: Meaning): boolean => codes.includes(hresult >>> 0);
  const kind = (Object.keys(MEANINGS) as ErrorKind[]).find((each) => holdsIt(MEANINGS[each])) ?? 'failed';
  return PARTICULAR.find(holdsIt) ?? { kind, ...MEANINGS[kind] };
}

export function kindOfHresult(hresult: number): ErrorKind {
  return meaningOfHresult(hresult).kind;
}
