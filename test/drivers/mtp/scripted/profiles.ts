// The kinds of device that the scripted responder can be.

export interface Profile {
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
  /** What it gives as a container's length, whatever the data's size or only when that does not fit. */
  lengths?: 'always unknown' | 'wrap around';
  /** What GetObjectHandles does with 0xFFFFFFFF for a parent. */
  root?: 'whole storage' | 'refused';
  ignoresCancel?: boolean;
  keepsFullFolders?: boolean;
  /** It keeps what it got of a broken upload, and counts bytes without heeding short packets. */
  keepsBrokenUploads?: boolean;
  /** Setting the Name property renames the file. */
  hasOneName?: boolean;
  forbids?: RegExp;
}

const READING = [0x1001, 0x1002, 0x1003, 0x1004, 0x1005, 0x1007, 0x1008, 0x1009, 0x100a, 0x100b, 0x1014];
const WRITING = [0x100c, 0x100d, 0x1016, 0x9801, 0x9802, 0x9803, 0x9804];

/** After Android's MtpServer. */
export const PHONE: Profile = {
  operations: [...READING, ...WRITING, 0x1019, 0x101a, 0x101b, 0x9805, 0x95c1],
  formats: [0x3000, 0x3001, 0x3004, 0x3009, 0x3801, 0x380b],
  writable: [0xdc07],
  packetSize: 512,
  eventPacketSize: 28,
  forbids: /["*:<>?\\|]/,
};

/** PTP alone, at full speed. */
export const CAMERA: Profile = {
  operations: READING,
  formats: [0x3001, 0x3801],
  writable: [],
  packetSize: 64,
  eventPacketSize: 8,
  keepsFullFolders: true,
};

/** A player or watch that keeps tags. */
export const PLAYER: Profile = {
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
