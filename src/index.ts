// The library. test/index.test.ts pins what is exported here.
/// <reference types="node" preserve="true" />
export { findAllDevices, type AllDevicesOptions } from './api/all-devices';
export type { MkdirOptions } from './api/changes/make-folder';
export type { ChangeOptions, ConfirmDelete } from './api/changes/options';
export type { MoveOptions, Relocation } from './api/changes/relocate';
export type { RemoveOptions } from './api/changes/remove';
export type { Capabilities, CategoryInfo } from './operations/connection/device-capabilities';
export type { WatchOptions } from './operations/connection/events';
export type { TraceRecord } from './operations/connection/trace';
export type { ResourceInfo } from './operations/objects/resources';
export type { Content } from './api/content';
export type { Device, DeviceDetails } from './api/device';
export { listDevices, watchDevices, type DeviceChange } from './api/list-devices';
export type { Batches } from './operations/objects/bulk-properties';
export type { ObjectInfo, ObjectKind, Target } from './operations/objects/description';
export type { Listing, Problem } from './operations/objects/listing';
export type { Trail } from './operations/objects/paths';
export type { StorageInfo } from './operations/objects/storages';
export type { ListOptions } from './operations/objects/walk';
export { openDevice, type OpenOptions } from './api/open-device';
export type { Service } from './api/service';
export type { EventInfo, FormatInfo, MethodInfo, ParameterInfo } from './api/services/capabilities';
export type { InvokeOptions, InvokeResult } from './api/services/invoke';
export type { MethodArguments } from './api/services/method-arguments';
export type { ReadOptions } from './operations/streams/object-reader';
export type { WriteOptions } from './operations/streams/writing';
export { cameraDialect, openCamera } from './camera';
export type { Camera } from './camera/camera';
export type { DialectName } from './camera/dialects';
export type { CameraShot, CaptureOptions, ShotFile, TetherOptions } from './camera/options';
export type { CameraSettings, Setting, SettingChanges, SettingName } from './camera/settings/setting';
export { exportContacts, listContacts } from './contacts/export';
export { importContacts, type ImportSummary } from './contacts/import';
export type { ContactInfo } from './contacts/store';
export type { Faults } from './drivers/virtual/faults/faults';
export type { Command, ParametersOf, ResultsOf } from './protocol/commands';
export type { Cancellable, DeviceEvent, DeviceInfo, ServiceInfo } from './protocol/driver';
export type { ErrorKind } from './protocol/error-kinds';
export { WpdError } from './protocol/errors';
export type { Guid, Key } from './protocol/names';
export { Variant, type Value, type Values } from './protocol/values';
export { serve, serveAnyDevice, type ServeOptions, type Server } from './serve';
export { download } from './transfer/download';
export type {
  DownloadOptions,
  Filters,
  Progress,
  SyncOptions,
  TransferOptions,
  UploadOptions,
} from './transfer/job/options';
export { TransferError, type Copied, type Skipped, type TransferSummary } from './transfer/job/summary';
export { createFromFile, updateFromFile, type ObjectFromFileOptions } from './transfer/object-from-file';
export { importMedia } from './import';
export type { BackupSummary, ImportOptions, KeptOnDevice, LeftFolder, MediaImportSummary } from './import/options';
export { verifyLibrary } from './import/verify';
export type { Damaged, Finding, Repaired, VerifyOptions, VerifyReport } from './import/verify/report';
export { sync } from './transfer/sync';
export { upload } from './transfer/upload';
