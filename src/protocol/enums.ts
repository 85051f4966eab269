// WPD's fixed identifiers and enumerations, as far as the code uses them.

export const DEVICE_ID = 'DEVICE';
/** What Windows calls the functional object that takes a camera's pictures. */
export const STILL_CAPTURE_ID = 'StillCapture';

export const CommandAccess = { read: 1, readWrite: 3 } as const;
export const DeleteOption = { noRecursion: 0, withRecursion: 1 } as const;
export const StreamMode = { read: 0, write: 1, readWrite: 2 } as const;
export const SeekOrigin = { start: 0, current: 1, end: 2 } as const;
export const Form = { unspecified: 0, range: 1, enumeration: 2, regularExpression: 3, objectIdentifier: 4 } as const;
export const Usage = { return: 0, in: 1, out: 2, inOut: 3 } as const;
export const StorageAccess = { readWrite: 0, readOnly: 1, readOnlyWithDeletion: 2 } as const;
export const StorageType = { undefined: 0, fixedRom: 1, removableRom: 2, fixedRam: 3, removableRam: 4 } as const;
export const DeviceType = { generic: 0, camera: 1, mediaPlayer: 2, phone: 3 } as const;

/** A bulk read by format with this depth covers the whole tree. */
export const ANY_DEPTH = 0xffffffff;

/** A storage whose WPD_STORAGE_FILE_SYSTEM_TYPE holds this text keeps `a.jpg` and `A.jpg` apart. */
export const CASE_SENSITIVE_MARK = 'case-sensitive';
