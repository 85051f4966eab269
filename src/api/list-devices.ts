// Which devices there are.
import { platformDriver } from '../drivers';
import { VIRTUAL_DEVICES, virtualDevice } from '../drivers/virtual';
import { refuseNearMisses } from '../helpers/options';
import { pause } from '../helpers/timing';
import type { Cancellable, DeviceInfo } from '../protocol/driver';
import { hasKind } from '../protocol/errors';

export const POLL_MS = 1000;

/** WPD_ATTACH makes virtual devices count as plugged in. One whose folder is missing counts as unplugged. */
function attachedVirtualDevices(): DeviceInfo[] {
  return (process.env.WPD_ATTACH ?? '').split(',').flatMap((selector) => {
    try {
      return virtualDevice(selector.trim()) ?? [];
    } catch (error) {
      if (hasKind(error, 'no-device')) return [];
      throw error;
    }
  });
}

/** The attached devices. `all` adds `demo`, `sensor` and `demo-camera`. */
export async function listDevices(options: { all?: boolean } = {}): Promise<DeviceInfo[]> {
  refuseNearMisses(options);
  const attached = [...(await (await platformDriver()).list()), ...attachedVirtualDevices()];
  return options.all ? [...attached, ...VIRTUAL_DEVICES.filter((device) => !attached.includes(device))] : attached;
}

export interface DeviceChange {
  change: 'arrived' | 'removed';
  device: DeviceInfo;
}

/** Arrivals and removals from now on. `onReady` gets the devices that were there already. */
export async function* watchDevices(
  options: Cancellable & { onReady?: (devices: DeviceInfo[]) => void } = {},
): AsyncGenerator<DeviceChange, void> {
  refuseNearMisses(options);
  const { signal, onReady } = options;
  const onlyIn = (some: DeviceInfo[], others: DeviceInfo[]): DeviceInfo[] =>
    some.filter(({ id }) => !others.some((other) => other.id === id));
  let before = await listDevices();
  onReady?.(before);
  for (;;) {
    await pause(POLL_MS, signal);
    const now = await listDevices();
    for (const device of onlyIn(before, now)) yield { change: 'removed', device };
    for (const device of onlyIn(now, before)) yield { change: 'arrived', device };
    before = now;
  }
}
