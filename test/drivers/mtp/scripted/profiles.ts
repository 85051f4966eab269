// The kinds of device that the scripted responder can be.

export interface Profile {
  identity: [extensions: string, manufacturer: string, model: string, version: string];
  operations: number[];
  formats: number[];
  /** The object properties that may be set. */
  writable: number[];
  packetSize: number;
  eventPacketSize: number;
  /** The header of a data phase comes, and must come, as a transfer of its own. */
  splitsHeaders?: boolean;
  /** It sends no empty packet after data that fills its last one. */
  omitsEmptyPacket?: boolean;
  /** It sends one byte in that packet's place. */
  sendsStrayByte?: boolean;
  /** What it gives as a container's length, whatever the data's size or only when that does not fit. */
  lengths?: 'always unknown' | 'wrap around';
  /** What GetObjectHandles does with 0xFFFFFFFF for a parent; or that nothing new is taken there, as in PTP mode. */
  root?: 'whole storage' | 'refused' | 'closed';
  ignoresCancel?: boolean;
  keepsFullFolders?: boolean;
  /** It keeps what it got of a broken upload, and counts bytes without heeding short packets. */
  keepsBrokenUploads?: boolean;
  /** It takes a short packet for the end of a file, and keeps that file, as Androids on the kernel's `f_mtp` do. */
  keepsShortUploads?: boolean;
  /** Setting the Name property renames the file. */
  hasOneName?: boolean;
  /** The names that its file system refuses. */
  forbids?: (name: string) => boolean;
  /** What its file system makes of a name, without a word. */
  alters?: (name: string) => string;
  /**
   * It has the faults of Android's server: it ends at anything but a command, lists a folder that it could not make,
   * goes deaf to data after a cancel or reset that finds it idle, and never answers a read beyond a file's end. It
   * ignores a change of case, cuts a copy's handle to 16 bits, and keeps a ghost of a copy that it could not make.
   */
  isAndroid?: boolean;
  /** Its controller takes a response at once, so that it reads on before the host has fetched that. */
  buffersResponses?: boolean;
  /** For how many milliseconds it lists a deleted object, and refuses a name that has become free. */
  remembersFor?: number;
  /** GetObject is refused for a larger file, and a partial read for more than a mebibyte. */
  largestObject?: number;
  /** It hangs if a partial read reaches the end of the file and fills its last packet. */
  hangsOnFullLastPart?: boolean;
  /** After CloseSession it refuses everything. */
  diesAtClose?: boolean;
}

const READING = [0x1001, 0x1002, 0x1003, 0x1004, 0x1005, 0x1007, 0x1008, 0x1009, 0x100a, 0x100b, 0x1014];
const WRITING = [0x100c, 0x100d, 0x1016, 0x9801, 0x9802, 0x9803, 0x9804];
const EDITING = [0x95c1, 0x95c2, 0x95c3, 0x95c4, 0x95c5];

/** After Android's MtpServer. */
export const PHONE: Profile = {
  identity: ['microsoft.com: 1.0; android.com: 1.0;', 'Maker', 'Model', '1.0'],
  operations: [...READING, ...WRITING, ...EDITING, 0x1010, 0x1019, 0x101a, 0x101b, 0x9805],
  formats: [0x3000, 0x3001, 0x3004, 0x3009, 0x3801, 0x380b],
  writable: [0xdc07],
  packetSize: 512,
  eventPacketSize: 28,
  forbids: (name) => /["*:<>?\\|]/.test(name) || Buffer.byteLength(name) > 255,
  isAndroid: true,
};

/** After uMTP-Responder, which has Android's extension and none of its care. */
export const LOOK_ALIKE: Profile = {
  ...PHONE,
  identity: [PHONE.identity[0], 'Maker', 'Model', 'Rev A'],
  operations: [...READING, ...WRITING, ...EDITING, 0x101b, 0x9805],
  forbids: undefined,
  alters: (name) => Buffer.from(name).toString('utf8', 0, 255),
  isAndroid: false,
  keepsBrokenUploads: true,
};

export const GALAXY: Profile = {
  ...PHONE,
  identity: ['microsoft.com: 1.0; samsung.com/kies: 5.0;', 'Samsung Electronics Co., Ltd.', 'SM-A405FN', 'A405FN'],
  isAndroid: false,
  hangsOnFullLastPart: true,
};

/** PTP alone, at full speed. */
export const CAMERA: Profile = {
  identity: ['', 'Maker', 'Model', '1.0'],
  operations: READING,
  formats: [0x3001, 0x3801],
  writable: [],
  packetSize: 64,
  eventPacketSize: 8,
  keepsFullFolders: true,
};

export const CANON: Profile = {
  ...CAMERA,
  identity: ['', 'Canon Inc.', 'Canon EOS 80D', '3-1.0.1'],
  operations: [...READING, 0x101b],
  packetSize: 512,
  largestObject: 3 * 2 ** 20,
  diesAtClose: true,
};

export const NIKON: Profile = {
  ...CANON,
  identity: ['', 'Nikon Corporation', 'Z 6', 'V3.00'],
  operations: [...READING, 0x101b, 0x9421, 0x9431],
  diesAtClose: false,
};

export const IPHONE: Profile = { ...CAMERA, identity: ['', 'Apple Inc.', 'Apple iPhone', '17.4'] };

/** A player or watch that keeps tags. */
export const PLAYER: Profile = {
  identity: ['microsoft.com: 1.0;', 'Maker', 'Model', '1.0'],
  operations: [...READING, ...WRITING, 0x101b, 0x9805, 0x9808],
  formats: [0x3000, 0x3001, 0x3009],
  writable: [0xdc07, 0xdc09, 0xdc44, 0xdc46, 0xdc89, 0xdc8b, 0xdc9a],
  packetSize: 1024,
  eventPacketSize: 64,
  splitsHeaders: true,
  keepsBrokenUploads: true,
};

export const without = (profile: Profile, ...operations: number[]): Profile => ({
  ...profile,
  operations: profile.operations.filter((operation) => !operations.includes(operation)),
});
