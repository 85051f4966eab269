// Known faults that no behaviour safe on every device can answer. docs/usb-quirks.md lists those that one does.
import { Operation } from './wire/codes';
import type { DeviceDescription } from '../../ptp/device-datasets';

export interface Quirks {
  /** It refuses a file only after the data has begun, and lists a refused folder or a deleted file for a while. */
  refusesLate?: boolean;
  /** It must never be sent CloseSession. */
  keepsSession?: boolean;
  /** It has NikonGetObjectSize and NikonGetPartialObjectEx if it lists them. Other makers use those codes otherwise. */
  hasNikonOperations?: boolean;
  /** It shows its storage some seconds after its owner has agreed. */
  awaitsTrust?: boolean;
  /** What to do when it shows no storage. */
  lockedAdvice?: string;
}

interface Row extends Quirks {
  matches: (device: DeviceDescription) => boolean;
}

/** Every row that matches applies, a later one over an earlier. */
const ROWS: Row[] = [
  {
    matches: () => true,
    lockedAdvice: 'Check that its memory card is in. Unlock it, and agree if it asks about the connection.',
  },
  // Android's MtpServer::doSendObject and doSendObjectInfo, and MtpStorageManager. In PTP mode it names no extension.
  {
    matches: ({ extensions, operations }) =>
      extensions.includes('android.com') || operations.includes(Operation.GetPartialObject64),
    refusesLate: true,
    lockedAdvice: 'Unlock the phone and choose File transfer in its USB notification.',
  },
  // OpenMTP's issue 118: a Galaxy lists no storage until its own question is answered.
  {
    matches: ({ extensions }) => extensions.includes('samsung.com'),
    lockedAdvice: 'Unlock the phone, choose File transfer in its USB notification, and tap Allow when it asks.',
  },
  // libgphoto2's camera_init, in camlibs/ptp2/library.c.
  {
    matches: ({ manufacturer }) => /^apple\b/i.test(manufacturer),
    awaitsTrust: true,
    lockedAdvice: 'Unlock the iPhone or iPad, tap Trust or Allow when it asks, and repeat the command.',
  },
  // libgphoto2's PTP_DONT_CLOSE_SESSION: these refuse everything afterwards, until they are plugged in again. It flags
  // bodies since 2016 one by one. A model's name does not tell its year, and an open session harms no older one.
  {
    matches: ({ manufacturer, model }) => /^canon\b/i.test(manufacturer) && /\bEOS\b|\bG7 X|\bSX530/.test(model),
    keepsSession: true,
  },
  // libgphoto2's fixup_cached_deviceinfo: a Sony has this operation in its PC Remote mode, in which it may list no storage.
  {
    matches: ({ manufacturer, operations }) => /^sony\b/i.test(manufacturer) && operations.includes(0x9209),
    lockedAdvice:
      'In PC Remote mode it can be controlled, but may hide its card. For its files, set its USB mode to MTP.',
  },
  // libgphoto2's ptp_object_want and get_file_func, for files of 4 GiB and more.
  { matches: ({ manufacturer }) => /^nikon\b/i.test(manufacturer), hasNikonOperations: true },
];

export function quirksOf(device: DeviceDescription): Quirks {
  return ROWS.reduce<Quirks>((all, { matches, ...quirks }) => (matches(device) ? { ...all, ...quirks } : all), {});
}
