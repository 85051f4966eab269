import { wholeNumber } from '../../helpers/option-values';
import { WpdError } from '../../protocol/errors';
import { directionOf, sync as syncFolders } from '../../transfer/sync';
import type { CommandSpec } from '../command';
import { runTransfer, type TransferFlags } from '../runners/transfer';
import { collect, EXISTING_OPTIONS, TRANSFER_OPTIONS, UPLOAD_OPTIONS, YES } from '../shared-options';

type Flags = Omit<TransferFlags, 'to'> & { to?: string };

export const sync: CommandSpec<Flags> = {
  name: 'sync',
  arguments: '<source> <destination>',
  summary: "make one folder's contents match another's",
  details:
    'Write the side on the device as device:PATH. Changed files are replaced, and the old local ones kept; extra ones go only with --delete. With --to, both sides are on a device. For music, give --playlist, and perhaps --convert.',
  examples: [
    'wpd sync device:/DCIM photos -d demo',
    'wpd sync pictures device:/Pictures/Best --delete --max-delete 50 --yes -d demo',
    'wpd sync device:/DCIM device:/DCIM -d demo --to folder:.',
  ],
  options: [
    { flags: '--to <device>', help: 'the device that the destination is on; --device is then the source' },
    { flags: '--delete', help: 'delete what the source does not have, if all else went well' },
    { flags: '--delete-excluded', help: 'as --delete, and delete what the filters leave out too' },
    {
      flags: '--max-delete <count>',
      help: 'delete nothing if more than this many items would go',
      parse: wholeNumber('--max-delete', 0),
    },
    YES,
    { flags: '--no-backup', help: 'keep no copy of the local files that are replaced' },
    {
      flags: '--playlist <file>',
      help: 'send only the tracks of this M3U or PLS playlist, and the playlist; may be repeated',
      parse: collect,
    },
    {
      flags: '--files-from <file>',
      help: 'take only the paths that this file lists, one a line; - is the standard input',
    },
    ...UPLOAD_OPTIONS,
    ...EXISTING_OPTIONS,
    ...TRANSFER_OPTIONS,
  ],
  completes: 'both',
  writes: ([source = '', destination = ''], { to }) => directionOf(source, destination, to !== undefined) === 'up',
  async run(runtime, [source = '', destination = ''], { to: selector, ...flags }) {
    const direction = directionOf(source, destination, selector !== undefined);
    if (
      selector !== undefined &&
      (selector === '' || direction !== 'across' || flags.allDevices || runtime.selectors.length > 1)
    )
      throw new WpdError('usage', '--to needs a device, one source device, and both sides written as device:PATH', {
        advice: 'For example: wpd sync device:/DCIM device:/DCIM -d OLD --to NEW',
      });
    const target = selector === undefined ? undefined : await runtime.find(selector);
    await runTransfer(runtime, flags, {
      into: direction === 'down' ? destination : undefined,
      async run(device, options, local) {
        const to = target && (target.id === device.info.id ? device : await runtime.open(target));
        return syncFolders(device, source, direction === 'down' ? local : destination, { ...options, to });
      },
    });
  },
};
