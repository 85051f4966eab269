// What the server and the page tell each other. Paths are lists of names, below the top of what is served.

export interface EntryView {
  name: string;
  /** `folder`, or a media type. */
  type: string;
  size: number | null;
  modified: number | null;
}

export interface StorageView {
  name: string;
  free: number | null;
  capacity: number | null;
}

export interface FolderView {
  /** The name of the device, or of the folder that is served. */
  top: string;
  names: string[];
  canUpload: boolean;
  /** Why nothing can be added here. */
  uploadObjection?: string;
  canDelete: boolean;
  /** The number of objects that the device could not describe. */
  unreadable: number;
  storages: StorageView[];
  entries: EntryView[];
}

export interface Totals {
  files: number;
  folders: number;
  bytes: number;
}

/** What some paths lead to. A request that brings `token` may delete or replace that, and nothing else. */
export interface Inspection {
  token: string;
  /** `names` are as the device spells them. */
  found: (Totals & { names: string[]; entry: EntryView | null })[];
}

/** One line of the answer to a search, or to the question what fills a folder. */
export interface FolderReport {
  names: string[];
  /** Those that match; or the largest files, and `rest` for the others. */
  entries: EntryView[];
  rest?: Totals;
  problem?: string;
}

export type TaskState = 'running' | 'done' | 'failed';

export interface TaskView {
  state: TaskState;
  /** What the device has taken or given. */
  bytes: number;
  error?: string;
}

/** `count` and `estimate` are the dry runs of `import` and `free`. */
export type ImportStep = 'count' | 'import' | 'estimate' | 'free';

export interface ImportResult {
  files: number;
  bytes: number;
  already: number;
  deleted: number;
  freed: number;
  failed: number;
  /** The first few failures and warnings. */
  notes: string[];
}

export interface ImportView {
  step: ImportStep;
  state: TaskState | 'stopping' | 'stopped';
  keep?: string;
  progress?: {
    phase: string;
    path: string;
    filesDone: number;
    filesTotal: number;
    bytesDone: number;
    bytesTotal: number;
  };
  result?: ImportResult;
  error?: string;
}

export interface CameraView {
  hasLiveView: boolean;
  settings: Record<string, { value: string; choices: string[]; writable: boolean }>;
}

export interface ShotView {
  /** Counts the presses of the shutter button. */
  number: number;
  state: TaskState;
  /** Its files' names in the library. */
  names: string[];
  /** The number of the shot whose picture the server has. */
  picture?: number;
  notes: string[];
  error?: string;
}

export interface DeviceChoice {
  id: string;
  name: string;
  isDemo: boolean;
}

export interface DeviceStatus {
  status: 'ready' | 'locked' | 'absent' | 'problem';
  /** For a problem. */
  message?: string;
  /** The one that is served, or was last. `key` changes when another is chosen. */
  device?: { id: string; name: string; key: string };
  choices: DeviceChoice[];
  /** The page can control it. */
  isCamera?: boolean;
  /** `path` is where a storage is found, if that lies within what is served. */
  storages: (StorageView & { path?: string[] })[];
}

/** Each event holds all of this. */
export interface ServerState extends DeviceStatus {
  readOnly: boolean;
  /** Changes whenever something on the device may have. */
  revision: number;
  tasks: Record<string, TaskView>;
  library?: string;
  importing?: ImportView;
  shot?: ShotView;
}
