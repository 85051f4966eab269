// Windows lists USB sticks and card readers as devices. With the phone unplugged, one may be the only device there is.

import type { Device } from '../api/device';
import { WpdError } from '../protocol/errors';
import { asString } from '../protocol/values';
import { noteProse } from '../terminal/output';
import type { CommandSpec } from './command';
import type { Invocation } from './program';
import type { Runtime } from './runtime';

const MASS_STORAGE = 'MSC:';

interface Flags {
  allDevices?: boolean;
  delete?: boolean;
  deleteExcluded?: boolean;
  dryRun?: boolean;
  move?: boolean;
}

function writes({ writes: rule }: CommandSpec, { args, options }: Invocation): boolean {
  const flags: Flags = options;
  return Boolean(
    flags.move ||
    flags.delete ||
    flags.deleteExcluded ||
    (typeof rule === 'function' ? rule(args, options as never) : rule),
  );
}

/** A command that writes or deletes uses such a device only if it was named. A dry run goes on, and says so. */
export async function refuseLoneStick(
  runtime: Runtime,
  spec: CommandSpec,
  invocation: Invocation,
  device: Device,
): Promise<void> {
  const flags: Flags = invocation.options;
  if (runtime.selectors.length > 0 || flags.allDevices || !writes(spec, invocation)) return;
  const values = await device.getProperties('/', { keys: ['WPD_DEVICE_PROTOCOL'], signal: runtime.signal });
  if (!asString(values.WPD_DEVICE_PROTOCOL)?.startsWith(MASS_STORAGE)) return;
  const name = device.info.name.trim();
  const message = `The device that was found is a USB stick or card reader, "${name}"`;
  // A short number would be taken for an index.
  const selector = /^\d{0,2}$/.test(name) ? '0' : `"${name}"`;
  const advice = `If you mean it, add --device ${selector}. If you mean a phone or camera, plug that in.`;
  if (!flags.dryRun) throw new WpdError('no-device', message, { advice });
  noteProse(`${message}. ${advice}`, 'yellow');
}
