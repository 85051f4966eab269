// Controls a camera: its settings, its shutter and its live view. See docs/camera.md.
import type { Device } from '../api/device';
import { reopenDevice } from '../api/open-device';
import { readOptions, wrongType } from '../helpers/options';
import type { Cancellable } from '../protocol/driver';
import type { Camera } from './camera';
import type { DialectName } from './dialects';

function requireDevice(device: Device): void {
  if (typeof device?.tree !== 'function') throw wrongType('device', 'one from openDevice');
}

/** Null for a device that takes no pictures for a computer. It changes nothing on the device. */
export async function cameraDialect(device: Device, options: Cancellable = {}): Promise<DialectName | null> {
  requireDevice(device);
  const { signal } = readOptions(options);
  return (await (await import('./dialects')).recognise(device, signal))?.name ?? null;
}

/** Takes control of a camera, and first undoes what a run that was killed has left on it. */
export async function openCamera(device: Device, options: Cancellable = {}): Promise<Camera> {
  requireDevice(device);
  const { signal } = readOptions(options);
  const [{ Camera }, { Session }] = await Promise.all([import('./camera'), import('./session')]);
  return new Camera(await Session.open(device, signal), reopenDevice);
}
