import type { CommandSpec } from '../command';
import { runRelocation } from '../runners/relocation';
import { DRY_RUN } from '../shared-options';

export const mv: CommandSpec<{ dryRun?: boolean }> = {
  name: 'mv',
  arguments: '<source...>',
  usage: '<source...> <destination>',
  summary: 'move or rename on the device',
  details: 'A name that is taken is refused. Where the device cannot move or rename, it copies, compares and deletes.',
  examples: [
    'wpd mv /Documents/Welcome.txt /Documents/Hello.txt -d demo',
    'wpd mv /Documents/Hello.txt /Movies -d demo',
  ],
  options: [DRY_RUN],
  completes: 'device',
  writes: true,
  run: (runtime, args, { dryRun }) => runRelocation(runtime, 'mv', args, dryRun),
};
