// What each maker's way of controlling a camera must offer. Its calls come one at a time.
import type { DeviceEvent } from '../../protocol/driver';
import { WpdError } from '../../protocol/errors';
import type { CameraFile } from '../link/camera-files';
import type { Control, SettingName } from '../settings/setting';

export type Controls = { [Name in SettingName]?: Control };

export interface Shooting {
  /** The shots need not stay on the card. */
  move: boolean;
  /** The photographer presses the shutter, so the camera's own controls must go on working. */
  isTethered: boolean;
  warn: (warning: string) => void;
}

export interface LiveView {
  /** Its changes are noted in the scope `live-view`. */
  start(): Promise<void>;
  /** A JPEG, or undefined if none is ready yet. */
  frame(): Promise<Buffer | undefined>;
}

export interface Dialect {
  readonly liveView?: LiveView;
  /** Runs first. It must change nothing that a read-only connection may not. */
  connect?(): Promise<void>;
  /** Hears each event that comes from the driver. */
  onEvent(event: DeviceEvent): void;
  controls(names: readonly SettingName[]): Promise<Controls>;
  setClock(time: Date): Promise<void>;
  /** Says where shots go, in the scope `shooting`. Files that reached the card before are no longer announced. */
  prepare(shooting: Shooting): Promise<void>;
  /** Presses the shutter and lets go. `doubtful` means that the camera has probably found no focus. */
  release(): Promise<'doubtful' | void>;
  /** The next new file, or `complete` where the camera says that a shot has no more. One in memory comes again until it is dropped. */
  next(): Promise<CameraFile | 'complete' | undefined>;
}

/** The longest exposure that a camera makes by itself is 900 seconds. */
export const LONGEST_EXPOSURE_MS = 1_000_000;

export const NOT_ON_CARD = 'The camera sends its shots to this computer only, so they will not be on a card';

export function noFocusError(message: string = 'The camera found no focus'): WpdError {
  return new WpdError('failed', message, { advice: 'Give it more light or contrast, or set it to manual focus.' });
}

export function noClockError(): WpdError {
  return new WpdError('unsupported', 'The camera lets no computer set its clock');
}
