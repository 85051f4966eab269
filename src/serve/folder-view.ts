// What the server tells the page about a folder.

export interface EntryView {
  name: string;
  /** `folder`, or a media type. */
  type: string;
  size: number | null;
  modified: number | null;
}

export interface FolderView {
  /** The name of the device, or of the folder that is served. */
  top: string;
  names: string[];
  canUpload: boolean;
  storages: { name: string; free: number | null; capacity: number | null }[];
  entries: EntryView[];
}
