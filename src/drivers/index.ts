import type { Driver } from '../protocol/driver';

/** The driver through which this platform reaches real devices. It loads on demand: virtual devices need none. */
export async function platformDriver(): Promise<Driver> {
  const driver =
    process.platform === 'win32' ? (await import('./windows')).windowsDriver : (await import('./mtp')).mtpDriver;
  // So that a test of a script cannot reach the phone or the stick that happens to be plugged in.
  return process.env.WPD_VIRTUAL_ONLY ? { ...driver, list: () => Promise.resolve([]) } : driver;
}
