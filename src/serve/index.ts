import type { Device } from '../api/device';
import type { OpenOptions } from '../api/open-device';

/** @internal The drive for which a server runs, where its client sends a file later than a program saves it. */
export interface Mount {
  /** Whether a program has saved a file at this path that the client has yet to send. */
  isUnsent(names: readonly string[]): boolean;
  /** Hears of each failure that may have ended a rename. `source` is the file, or the top if that is not known. */
  onFailedRename(source?: readonly string[]): void;
  /** Whether the client may take this file for another, so that a program changes it by mistake. */
  mayBeMistaken(names: readonly string[]): boolean;
  /** Whether an upload to this path may hold what a program has saved under another name. */
  isMeantForAnother(names: readonly string[]): boolean;
}

export interface ServeOptions {
  /** The folder on the device that is the top. The default is `/`, which holds the storages. */
  path?: string;
  /** The default, 0, picks a free one. */
  port?: number;
  readOnly?: boolean;
  /** The local folder into which the page may import photos. Without it, the page offers no import. */
  library?: string;
  /** @internal */
  mount?: () => Mount | undefined;
  /** Hears when the device goes and comes, and of requests that failed on it. */
  onWarning?: (warning: string) => void;
}

export interface Server {
  /** It ends in a slash. Its first segment is the secret that lets a client in. */
  readonly url: string;
  /** Whether a request that changes something is under way. */
  readonly isWriting: boolean;
  /** Whether any request is under way. */
  readonly isBusy: boolean;
  /** Cuts the open requests, of which an upload leaves the old file whole. The device stays open. */
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}

/** Serves a device over WebDAV, and as a page, on 127.0.0.1. After an unplug it opens the device anew by itself. */
export async function serve(device: Device, options: ServeOptions = {}): Promise<Server> {
  return (await import('./start')).startServer(device, options);
}

/** As `serve`, but it waits for a device, and the page can choose another. `selector` is as for `openDevice`. */
export async function serveAnyDevice(
  selector?: string,
  options: Omit<ServeOptions, 'path'> & OpenOptions = {},
): Promise<Server> {
  return (await import('./start')).startServer(selector, { ...options, path: '/' });
}
