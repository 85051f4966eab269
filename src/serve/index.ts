import type { Device } from '../api/device';

export interface ServeOptions {
  /** The folder on the device that is the top. The default is `/`, which holds the storages. */
  path?: string;
  /** The default, 0, picks a free one. */
  port?: number;
  readOnly?: boolean;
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
