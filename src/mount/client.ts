// A program that can show a WebDAV server as a drive.
import { WpdError } from '../protocol/errors';
import type { Mount } from '../serve';

export interface Wish {
  url: string;
  /** A folder, or on Windows a drive letter. */
  where: string | undefined;
  /** The device's name, safe as a file name. */
  label: string;
  readOnly: boolean;
  /** The folder on this computer that holds a virtual device's files. */
  deviceFolder: string | undefined;
  signal: AbortSignal | undefined;
}

export interface Attached {
  /** Where the files are. */
  path: string;
  /** False while a program still uses the drive, or the client has files to send. */
  detach(): Promise<boolean>;
  /** Where the client keeps files that it has yet to send. */
  unsentIn?: string;
  /** For a client that sends a file later than a program saves it. */
  mount?: Mount;
  /** Resolves if the client ends of its own accord, as after an eject. */
  ended?: Promise<void>;
}

export interface Client {
  /** As it stands on the PATH. */
  program: string;
  platforms: NodeJS.Platform[];
  attach(program: string, wish: Wish): Promise<Attached>;
}

export function clientFailed(name: string, output: string, { url }: Wish): WpdError {
  const reason = output
    .trim()
    .split('\n')
    .at(-1)
    ?.replaceAll(new URL(url).pathname.slice(1, -1), '…')
    .replace(/\.\s*$/, '');
  return new WpdError('local', `${name} could not attach the device${reason ? `: ${reason}` : ''}`);
}
