// The numbers of PTP (ISO 15740) and MTP 1.1, as far as wpd uses them.

export const Operation = {
  GetDeviceInfo: 0x1001,
  OpenSession: 0x1002,
  CloseSession: 0x1003,
  GetStorageIDs: 0x1004,
  GetStorageInfo: 0x1005,
  GetObjectHandles: 0x1007,
  GetObjectInfo: 0x1008,
  GetObject: 0x1009,
  GetThumb: 0x100a,
  DeleteObject: 0x100b,
  SendObjectInfo: 0x100c,
  SendObject: 0x100d,
  InitiateCapture: 0x100e,
  ResetDevice: 0x1010,
  GetDevicePropDesc: 0x1014,
  GetDevicePropValue: 0x1015,
  SetDevicePropValue: 0x1016,
  MoveObject: 0x1019,
  CopyObject: 0x101a,
  GetPartialObject: 0x101b,
  NikonGetObjectSize: 0x9421,
  NikonGetPartialObjectEx: 0x9431,
  GetPartialObject64: 0x95c1,
  GetObjectPropsSupported: 0x9801,
  GetObjectPropDesc: 0x9802,
  GetObjectPropValue: 0x9803,
  SetObjectPropValue: 0x9804,
  GetObjectPropList: 0x9805,
  SendObjectPropList: 0x9808,
  GetObjectReferences: 0x9810,
  SetObjectReferences: 0x9811,
} as const;

export const ResponseCode = {
  OK: 0x2001,
  GeneralError: 0x2002,
  SessionNotOpen: 0x2003,
  InvalidTransactionID: 0x2004,
  OperationNotSupported: 0x2005,
  ParameterNotSupported: 0x2006,
  IncompleteTransfer: 0x2007,
  InvalidStorageID: 0x2008,
  InvalidObjectHandle: 0x2009,
  DevicePropNotSupported: 0x200a,
  InvalidObjectFormatCode: 0x200b,
  StoreFull: 0x200c,
  ObjectWriteProtected: 0x200d,
  StoreReadOnly: 0x200e,
  AccessDenied: 0x200f,
  NoThumbnailPresent: 0x2010,
  PartialDeletion: 0x2012,
  StoreNotAvailable: 0x2013,
  NoValidObjectInfo: 0x2015,
  DeviceBusy: 0x2019,
  InvalidParentObject: 0x201a,
  InvalidDevicePropValue: 0x201c,
  InvalidParameter: 0x201d,
  SessionAlreadyOpen: 0x201e,
  TransactionCancelled: 0x201f,
  InvalidObjectPropCode: 0xa801,
  InvalidObjectPropValue: 0xa803,
  InvalidDataset: 0xa806,
  SpecificationByDepthUnsupported: 0xa808,
  ObjectTooLarge: 0xa809,
  ObjectPropNotSupported: 0xa80a,
} as const;

export const EventCode = {
  ObjectAdded: 0x4002,
  ObjectRemoved: 0x4003,
  StoreAdded: 0x4004,
  StoreRemoved: 0x4005,
  DevicePropChanged: 0x4006,
  ObjectInfoChanged: 0x4007,
  DeviceInfoChanged: 0x4008,
  RequestObjectTransfer: 0x4009,
  StoreFull: 0x400a,
  DeviceReset: 0x400b,
  StorageInfoChanged: 0x400c,
  CaptureComplete: 0x400d,
  ObjectPropChanged: 0xc801,
} as const;

export const ObjectProperty = {
  StorageID: 0xdc01,
  ObjectFormat: 0xdc02,
  ProtectionStatus: 0xdc03,
  ObjectSize: 0xdc04,
  ObjectFileName: 0xdc07,
  DateCreated: 0xdc08,
  DateModified: 0xdc09,
  Keywords: 0xdc0a,
  ParentObject: 0xdc0b,
  Hidden: 0xdc0d,
  SystemObject: 0xdc0e,
  PersistentUID: 0xdc41,
  Name: 0xdc44,
  Artist: 0xdc46,
  DateAuthored: 0xdc47,
  Description: 0xdc48,
  RepresentativeSampleFormat: 0xdc81,
  RepresentativeSampleSize: 0xdc82,
  RepresentativeSampleHeight: 0xdc83,
  RepresentativeSampleWidth: 0xdc84,
  RepresentativeSampleData: 0xdc86,
  Width: 0xdc87,
  Height: 0xdc88,
  Duration: 0xdc89,
  Track: 0xdc8b,
  Genre: 0xdc8c,
  Composer: 0xdc96,
  OriginalReleaseDate: 0xdc99,
  AlbumName: 0xdc9a,
  AlbumArtist: 0xdc9b,
  SampleRate: 0xde93,
  AudioBitRate: 0xde9a,
} as const;

export const DeviceProperty = {
  BatteryLevel: 0x5001,
  CompressionSetting: 0x5004,
  WhiteBalance: 0x5005,
  FNumber: 0x5007,
  ExposureTime: 0x500d,
  ExposureIndex: 0x500f,
  ExposureBiasCompensation: 0x5010,
  DateTime: 0x5011,
  SynchronizationPartner: 0xd401,
  DeviceFriendlyName: 0xd402,
  PerceivedDeviceType: 0xd407,
} as const;

export const Format = { Undefined: 0x3000, Association: 0x3001, Album: 0xba03 } as const;

export const DataType = {
  uint8: 2,
  uint16: 4,
  uint32: 6,
  uint64: 8,
  uint128: 10,
  array: 0x4000,
  string: 0xffff,
} as const;

/** By its place: every property, the root of a storage, or a size that does not fit in 32 bits. */
export const ALL_ONES = 0xffffffff;

export function hex(code: number): string {
  return `0x${code.toString(16)}`;
}

export function nameOf(table: Record<string, number>, code: number): string {
  return Object.keys(table).find((name) => table[name] === code) ?? hex(code);
}
