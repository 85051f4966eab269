// Tells Android's own MTP server from the responders that borrow its extension.

/** What a device says of itself, which every driver can ask. */
export interface Identity {
  /** The vendor extension description. */
  extensions: string;
  /** At least its vendor operations. */
  operations: readonly number[];
  manufacturer: string;
  /** MTP's device version, which is WPD_DEVICE_FIRMWARE_VERSION. */
  firmware: string;
}

/** In PTP mode it names none. */
const EXTENSION: RegExp = /^$|(^|[;\s])android\.com\s*:/;
/** Android's partial reads and edits. */
const OPERATIONS: number[] = [0x95c1, 0x95c2, 0x95c3, 0x95c4, 0x95c5];
/** Android's MtpService gives this in every release, where other responders give their firmware's version. */
const VERSION = '1.0';
/** uMTP-Responder's maker, unless its configuration names another. */
const LOOK_ALIKE: RegExp = /viveris/i;
/** From this size on Android is not told a file's length, and takes the first short packet for its end. */
const UNKNOWN_SIZE = 0xffffffff;

/**
 * uMTP-Responder has the same extension and vendor operations, so the version decides. That passes over the few phones
 * whose maker changed it, which is the safe mistake.
 */
export function isAndroid({ extensions, operations, manufacturer, firmware }: Identity): boolean {
  return (
    EXTENSION.test(extensions) &&
    OPERATIONS.every((operation) => operations.includes(operation)) &&
    firmware.trim() === VERSION &&
    !LOOK_ALIKE.test(manufacturer)
  );
}

/** For `Connection.wholeUploadLimit`. Android unlinks a file that gets fewer bytes than were announced. */
export function wholeUploadLimitOf(identity: Identity): number {
  return isAndroid(identity) ? UNKNOWN_SIZE : 0;
}
