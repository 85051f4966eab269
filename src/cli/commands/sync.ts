import { wholeNumber } from '../../helpers/option-values';
import { isDownload, sync as syncFolders } from '../../transfer/sync';
import type { CommandSpec } from '../command';
import { EXISTING_OPTIONS, TRANSFER_OPTIONS, YES } from '../shared-options';
import { runTransfer, type TransferFlags } from '../transfer-runner';

export const sync: CommandSpec<TransferFlags> = {
  name: 'sync',
  arguments: '<source> <destination>',
  summary: "make one folder's contents match another's",
  details:
    'Write the side on the device as device:PATH. Changed files are replaced, and the old local ones kept; extra ones go only with --delete.',
  examples: [
    'wpd sync device:/DCIM photos -d demo',
    'wpd sync pictures device:/Pictures/Best --delete --max-delete 50 --yes -d demo',
  ],
  options: [
    { flags: '--delete', help: 'delete what the source does not have, if all else went well' },
    {
      flags: '--max-delete <count>',
      help: 'delete nothing if more than this many items would go',
      parse: wholeNumber('--max-delete', 0),
    },
    YES,
    { flags: '--no-backup', help: 'keep no copy of the local files that are replaced' },
    ...EXISTING_OPTIONS,
    ...TRANSFER_OPTIONS,
  ],
  completes: 'both',
  writes: ([source = '', destination = '']) => !isDownload(source, destination),
  run(session, [source = '', destination = ''], flags) {
    const into = isDownload(source, destination) ? destination : undefined;
    return runTransfer(session, flags, {
      into,
      run: (device, options, local) => syncFolders(device, source, into === undefined ? destination : local, options),
    });
  },
};
