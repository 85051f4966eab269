import { upload } from '../../transfer/upload';
import type { CommandSpec } from '../command';
import { runTransfer, splitDestination, type TransferFlags } from '../runners/transfer';
import { EXISTING_OPTIONS, INTO_FOLDER, OVERWRITE, TRANSFER_OPTIONS, UPLOAD_OPTIONS } from '../shared-options';

export const put: CommandSpec<TransferFlags> = {
  name: 'put',
  arguments: '<local...>',
  usage: '<local...> <remote>',
  summary: 'copy files and folders to the device',
  details:
    'They are placed as cp -r places them. Symbolic links inside a folder are reported and skipped, unless you give --copy-links.',
  examples: ['wpd put pictures /Pictures -d demo', 'wpd put DCIM /Documents --include "*.jpg" --dry-run -d demo'],
  options: [OVERWRITE, INTO_FOLDER, ...UPLOAD_OPTIONS, ...EXISTING_OPTIONS, ...TRANSFER_OPTIONS],
  completes: 'both',
  writes: true,
  run(runtime, args, flags) {
    const [sources, remote] = splitDestination(args, 'put');
    return runTransfer(runtime, flags, { run: (device, options) => upload(device, sources, remote, options) });
  },
};
