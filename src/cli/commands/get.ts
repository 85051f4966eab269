import { download } from '../../transfer/download';
import type { CommandSpec } from '../command';
import { runTransfer, splitDestination, type TransferFlags } from '../runners/transfer';
import { EXISTING_OPTIONS, INTO_FOLDER, OVERWRITE, TRANSFER_OPTIONS, YES } from '../shared-options';

export const get: CommandSpec<TransferFlags> = {
  name: 'get',
  arguments: '<remote...>',
  usage: '<remote...> <local>',
  summary: 'copy files and folders from the device',
  details: 'They are placed as cp -r places them. A file that is already there and the same is skipped.',
  examples: [
    'wpd get /DCIM . -d demo',
    'wpd get "/DCIM/Camera/*.jpg" pictures/ --verify -d demo',
    'wpd get /DCIM/Camera thumbs --thumbnail -d demo',
  ],
  options: [
    OVERWRITE,
    INTO_FOLDER,
    { flags: '--move', help: 'delete each file from the device once its copy is verified and on disk' },
    YES,
    { flags: '--thumbnail', help: 'save thumbnails in place of the files' },
    ...EXISTING_OPTIONS,
    ...TRANSFER_OPTIONS,
  ],
  completes: 'both',
  run(runtime, args, flags) {
    const [sources, into] = splitDestination(args, 'get');
    return runTransfer(runtime, flags, {
      into,
      run: (device, options, local) => download(device, sources, local, options),
    });
  },
};
