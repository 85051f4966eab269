import type { CommandSpec } from '../command';
import { runRelocation } from '../runners/relocation';
import { DRY_RUN } from '../shared-options';

export const cp: CommandSpec<{ dryRun?: boolean }> = {
  name: 'cp',
  arguments: '<source...>',
  usage: '<source...> <destination>',
  summary: 'copy files and folders within the device',
  details: 'A name that is taken is refused.',
  examples: ['wpd cp /DCIM/Camera/IMG_0001.jpg /Pictures -d demo'],
  options: [{ flags: '-r, --recursive', help: 'has no effect: folders are always copied whole' }, DRY_RUN],
  completes: 'device',
  writes: true,
  run: (runtime, args, { dryRun }) => runRelocation(runtime, 'cp', args, dryRun),
};
