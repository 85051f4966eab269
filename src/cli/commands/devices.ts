import { noDeviceError } from '../../api/choose-device';
import { listDevices } from '../../api/list-devices';
import { VIRTUAL_DEVICES } from '../../drivers/virtual';
import { noteError, print } from '../../terminal/output';
import { printDevice } from '../../terminal/text/device';
import type { CommandSpec } from '../command';

export const devices: CommandSpec<{ all?: boolean }> = {
  name: 'devices',
  summary: 'list the attached devices',
  examples: ['wpd devices', 'wpd devices --all --json'],
  options: [{ flags: '-a, --all', help: 'add the virtual devices' }],
  async run(runtime, _args, { all }) {
    await runtime.waitForAny();
    const attached = await listDevices();
    // Virtual devices have no index, so that `-d 0` never means one when the phone is unplugged.
    const rows = [
      ...attached.map((info, index) => ({ index, ...info })),
      ...(all
        ? VIRTUAL_DEVICES.filter((info) => !attached.includes(info)).map((info) => ({ index: null, ...info }))
        : []),
    ];
    runtime.show(rows, () => {
      for (const row of rows) {
        printDevice(row.index ?? row.id, row);
        if (row.index !== null) print(`    Id:           ${row.id}`);
        if (row.index !== null && row.serial) print(`    Serial:       ${row.serial}`);
      }
      if (rows.length === 0) noteError(noDeviceError());
    });
  },
};
