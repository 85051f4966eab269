import { formatSize } from '../../helpers/text';
import type { StorageInfo } from '../../operations/objects/storages';
import { print } from '../../terminal/output';
import type { CommandSpec } from '../command';
import { onEachDevice, type DevicesFlags } from '../runners/several-devices';
import type { Runtime } from '../runtime';
import { DEVICES_OPTIONS } from '../shared-options';

function storageText({ path, free, capacity, readOnly, removable }: StorageInfo): string {
  const space =
    free === null || capacity === null ? 'free space unknown' : `${formatSize(free)} free of ${formatSize(capacity)}`;
  return `${path} (${[space, removable && 'removable', readOnly && 'read-only'].filter(Boolean).join(', ')})`;
}

async function showInfo(runtime: Runtime): Promise<void> {
  const device = await runtime.open();
  const { signal } = runtime;
  const details = await device.details({ signal });
  // Tells a locked phone from a device that never has a storage.
  if (details.storages.length === 0) await device.list('/', { signal }).next();
  const { id, driver } = device.info;
  runtime.show({ id, driver, ...details, readOnly: device.readOnly }, () => {
    const rows: [string, string | null][] = [
      ['Name', details.name],
      ['Manufacturer', details.manufacturer],
      ['Model', details.model],
      ['Serial', details.serial],
      ['Firmware', details.firmware],
      ['Protocol', details.protocol],
      ['Battery', details.battery === null ? null : `${details.battery}%`],
      ['Access', device.readOnly ? 'read-only' : null],
      ...details.storages.map((storage): [string, string] => ['Storage', storageText(storage)]),
    ];
    for (const [label, value] of rows) if (value) print(`${label}:`.padEnd(14) + value);
  });
}

export const info: CommandSpec<DevicesFlags> = {
  name: 'info',
  summary: 'show the model, serial number, battery and storages',
  examples: ['wpd info -d demo'],
  options: DEVICES_OPTIONS,
  run: (runtime, _args, flags) => onEachDevice(runtime, flags, () => showInfo(runtime)),
};
