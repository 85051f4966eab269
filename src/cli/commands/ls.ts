import type { CommandSpec } from '../command';
import { LISTING_OPTIONS, showListing, type ListingFlags } from '../output/listing';
import { onEachDevice, type DevicesFlags } from '../runners/several-devices';
import { DEVICES_OPTIONS, IN_SERVICE } from '../shared-options';

export const ls: CommandSpec<ListingFlags & DevicesFlags & { recursive?: boolean; service?: string }> = {
  name: 'ls',
  arguments: '[path]',
  summary: 'list a folder, or what a glob matches',
  examples: [
    'wpd ls -l /DCIM/Camera -d demo',
    'wpd ls "/Music/*.mp3" -d demo',
    'wpd ls -RH --sort size -d demo',
    'wpd ls -R --json -d demo',
  ],
  options: [
    ...LISTING_OPTIONS,
    { flags: '-R, --recursive', help: 'list all that lies below, by full path' },
    IN_SERVICE,
    ...DEVICES_OPTIONS,
  ],
  completes: 'device',
  run: (runtime, [path], { recursive, service, ...flags }) =>
    onEachDevice(runtime, flags, async () => {
      const { signal, onProblem } = runtime;
      const objects = (await runtime.content(service))[recursive ? 'walk' : 'list'](path, { signal, onProblem });
      await showListing(runtime, objects, recursive ? 'path' : 'name', flags);
    }),
};
