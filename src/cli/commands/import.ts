import { parseKeep, parseTimeShift } from '../../helpers/option-values';
import { checkImport, importMedia } from '../../import';
import type { ImportOptions, MediaImportSummary } from '../../import/options';
import { WpdError } from '../../protocol/errors';
import { importLines } from '../../terminal/text/import';
import type { CommandSpec } from '../command';
import type { ReportStyle } from '../output/transfer-report';
import { runTransfer, type TransferCall } from '../runners/transfer';
import { collect, sizeFor, TRANSFER_OPTIONS, YES } from '../shared-options';

type Flags = ImportOptions & { watch?: boolean; allDevices?: boolean; verbose?: boolean };

const linesOf: ReportStyle['linesOf'] = (summary, milliseconds) =>
  importLines(summary as MediaImportSummary, milliseconds);

export const importCommand: CommandSpec<Flags> = {
  name: 'import',
  arguments: '<local>',
  summary: 'file new photos and videos by date',
  details: 'It never overwrites, and does not fetch again what it has imported, even if you delete or rename it.',
  examples: [
    'wpd import library -d demo',
    'wpd import out --layout "{year}/{month}/{name}.{ext}" --backup second -d demo',
    'wpd import library --move --keep 1y --dry-run -d demo',
  ],
  options: [
    { flags: '--from <remote>', help: 'look here, not in DCIM and the like; may be repeated', parse: collect },
    { flags: '--search-all', help: "search every app's folder now, and not only once a week" },
    { flags: '--known <folder>', help: 'do not import what this folder has either; may be repeated', parse: collect },
    {
      flags: '--time-shift <time>',
      help: "correct the camera's clock for filing, as in --time-shift=-1h",
      parse: parseTimeShift,
    },
    {
      flags: '--layout <template>',
      help: 'from year, month, day, date, hour, minute, second, name, ext, seq, seq:4, folder, model, serial, device and kind (default: {year}/{date}/{name}.{ext})',
    },
    {
      flags: '--backup <folder>',
      help: 'keep a second copy of every imported file there; may be repeated',
      parse: collect,
    },
    { flags: '--new-backup', help: 'start a backup anew in a folder that is now missing or empty' },
    { flags: '--move', help: 'delete each shot from the device once every copy is compared and on disk' },
    {
      flags: '--keep <when>',
      help: 'with --move, delete only what was taken before then: 6mo, 1y, 2024-05-31',
      parse: parseKeep,
    },
    {
      flags: '--free <size>',
      help: 'with --move, delete the oldest shots until this much is free: 20G',
      parse: sizeFor('--free'),
    },
    YES,
    { flags: '--again', help: 'ignore the record of what was imported' },
    { flags: '--mark-imported', help: 'record the files as imported, and copy none' },
    { flags: '--watch', help: 'wait, and import from each device as it is plugged in' },
    ...TRANSFER_OPTIONS.filter(({ flags }) => flags !== '--checksum'),
  ],
  completes: 'local',
  async run(runtime, [destination = ''], flags) {
    checkImport(destination, flags);
    if (flags.watch && flags.newBackup)
      throw new WpdError('usage', '--new-backup cannot go with --watch, which would then never miss the disk', {
        advice: 'Run it once without --watch.',
      });
    const run: TransferCall['run'] = (device, options) =>
      importMedia(device, destination, { ...options, backup: flags.backup });
    const shared = { ...flags, backup: undefined };
    if (flags.watch)
      await (await import('../runners/each-arrival')).runOnEachArrival(runtime, shared, { run, linesOf });
    else await runTransfer(runtime, shared, { run, linesOf });
  },
};
