import type { ObjectInfo } from '../../operations/objects/description';
import { print } from '../../terminal/output';
import type { CommandSpec } from '../command';
import { onEachDevice, type DevicesFlags } from '../runners/several-devices';
import { DEVICES_OPTIONS, DRY_RUN } from '../shared-options';

export const mkdir: CommandSpec<DevicesFlags & { parents?: boolean; dryRun?: boolean }> = {
  name: 'mkdir',
  arguments: '<path...>',
  summary: 'make folders on the device',
  examples: ['wpd mkdir -p /Documents/2026/Notes -d demo'],
  options: [
    { flags: '-p, --parents', help: 'make missing parents too, and accept a folder that exists' },
    ...DEVICES_OPTIONS,
    DRY_RUN,
  ],
  completes: 'device',
  writes: true,
  run: (runtime, paths, options) =>
    onEachDevice(runtime, options, async () => {
      const device = await runtime.open();
      const folders: ObjectInfo[] = [];
      for (const path of paths) folders.push(await device.mkdir(path, { ...options, signal: runtime.signal }));
      runtime.show(folders, () => {
        for (const { id, path } of folders) if (id === '') print(`Would create ${path}`);
      });
    }),
};
