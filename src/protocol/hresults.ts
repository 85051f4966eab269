export const HR = {
  S_OK: 0,
  S_FALSE: 1,
  E_NOTIMPL: 0x80004001,
  E_NOINTERFACE: 0x80004002,
  E_FAIL: 0x80004005,
  E_ACCESSDENIED: 0x80070005,
  E_INVALIDARG: 0x80070057,
  ERROR_FILE_NOT_FOUND: 0x80070002,
  ERROR_NOT_READY: 0x80070015,
  ERROR_READ_FAULT: 0x8007001e,
  ERROR_NOT_SUPPORTED: 0x80070032,
  ERROR_INVALID_NAME: 0x8007007b,
  ERROR_DIR_NOT_EMPTY: 0x80070091,
  ERROR_BUSY: 0x800700aa,
  ERROR_ALREADY_EXISTS: 0x800700b7,
  ERROR_DEVICE_NOT_CONNECTED: 0x8007048f,
  ERROR_NOT_FOUND: 0x80070490,
  ERROR_CANCELLED: 0x800704c7,
  ERROR_TIMEOUT: 0x800705b4,
  ERROR_RESOURCE_NOT_AVAILABLE: 0x8007138e,
  STG_E_MEDIUMFULL: 0x80030070,
  MTP_INVALID_OBJECT_FORMAT_CODE: 0x8004200b,
  E_WPD_DEVICE_NOT_OPEN: 0x802a0002,
  E_WPD_DEVICE_IS_HUNG: 0x802a0006,
  E_WPD_SERVICE_BAD_PARAMETER_ORDER: 0x802a00cc,
} as const;

export function isFailure(hresult: number): boolean {
  return hresult >>> 31 === 1;
}

/** As Microsoft's samples print it: `0x0`, `0x80070490`. */
export function formatHresult(hresult: number): string {
  return `0x${(hresult >>> 0).toString(16)}`;
}

/** WPD reports an MTP response code in the low word of 0x8004xxxx. */
export function hresultOfMtpResponse(response: number): number {
  return (0x80040000 | response) >>> 0;
}
