import type { Driver } from '../protocol/driver';

/** The driver through which this platform reaches real devices. It loads on demand: virtual devices need none. */
export async function platformDriver(): Promise<Driver> {
  return process.platform === 'win32' ? (await import('./windows')).windowsDriver : (await import('./mtp')).mtpDriver;
}
