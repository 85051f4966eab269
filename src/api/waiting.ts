// Waits for a device to be plugged in and unlocked.
import { parseWait } from '../helpers/option-values';
import { wrongType } from '../helpers/options';
import { pause } from '../helpers/timing';
import type { Cancellable } from '../protocol/driver';
import { hasKind, toWpdError, WpdError } from '../protocol/errors';
import { SeveralDevicesError } from './choose-device';
import type { Device } from './device';

const RETRY_MS = 500;

export interface WaitOptions extends Cancellable {
  /** How long to wait for the device to be plugged in and unlocked: milliseconds, or text such as `60s`. */
  wait?: number | string;
  /** Hears why the wait goes on, whenever that changes. */
  onNotReady?: (reason: WpdError) => void;
}

/** In milliseconds. A program may pass a `wait` of its own, of another type, among its options. */
export function timeToWait({ wait }: WaitOptions): number | undefined {
  if (typeof wait === 'string') return parseWait(wait);
  if (typeof wait !== 'number') return undefined;
  if (wait >= 0) return wait;
  throw wrongType('option "wait"', 'milliseconds, or text such as 60s');
}

/** On Linux, the permission to open a device can come a moment after the device. */
function mayPass(error: unknown): boolean {
  if (error instanceof SeveralDevicesError) return false;
  return hasKind(error, 'no-device', 'locked', 'busy', 'disconnected', 'not-responding', 'access-denied', 'transient');
}

function gaveUp({ kind, message, advice }: WpdError): WpdError {
  const isAboutDevice = kind !== 'access-denied' && kind !== 'transient';
  return new WpdError(isAboutDevice ? kind : 'no-device', `Gave up waiting. ${message}`, { advice });
}

/** An attempt that is under way when the time runs out is finished. */
export async function retryUntilReady<Result>(attempt: () => Promise<Result>, options: WaitOptions): Promise<Result> {
  const deadline = performance.now() + (timeToWait(options) ?? 0);
  for (let lastReason = ''; ;) {
    try {
      return await attempt();
    } catch (error) {
      if (!mayPass(error)) throw error;
      const reason = toWpdError(error);
      const left = deadline - performance.now();
      if (left <= 0) throw gaveUp(reason);
      if (reason.message !== lastReason) options.onNotReady?.(reason);
      lastReason = reason.message;
      await pause(Math.min(left, RETRY_MS), options.signal);
    }
  }
}

/** Closes a device that is locked, since it often comes back as another one when it is unlocked. */
export async function requireUnlocked(device: Device, { signal }: Cancellable): Promise<Device> {
  try {
    await device.list('/', { signal }).next();
    return device;
  } catch (error) {
    await device.close();
    throw error;
  }
}
