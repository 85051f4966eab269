import { parseInterval, wholeNumber } from '../../helpers/option-values';
import { didYouMean } from '../../helpers/suggest';
import { WpdError } from '../../protocol/errors';
import type { CommandSpec } from '../command';
import type { CameraFlags } from '../runners/camera';

/** With the flags that each takes. */
const ACTIONS = {
  settings: [],
  capture: ['count', 'every', 'layout', 'move'],
  tether: ['count', 'layout', 'move'],
  preview: ['overwrite'],
  'set-clock': [],
} satisfies Record<string, (keyof CameraFlags)[]>;
const NAMES = Object.keys(ACTIONS) as (keyof typeof ACTIONS)[];

export const camera: CommandSpec<CameraFlags> = {
  name: 'camera',
  arguments: '[action] [arguments...]',
  summary: "take pictures, tether, and change a camera's settings",
  details:
    '"settings [NAME=VALUE...]" shows or sets iso, aperture, shutter, exposure-bias, white-balance and format. ' +
    '"capture FOLDER" shoots, and "tether FOLDER" waits for your shots; both file them as import does, and with --json print one a line. ' +
    '"preview FILE" saves a frame of the live view. "set-clock [TIME]" sets the time.',
  examples: [
    'wpd camera settings iso=400 shutter=1/250 aperture=f/8 -d demo-camera',
    'wpd camera capture shots --count 3 --every 200ms -d demo-camera',
    'wpd camera tether shots -c 1 -d demo-camera --fault photographer=200',
    'wpd camera preview frame.jpg -d demo-camera',
  ],
  options: [
    { flags: '-c, --count <count>', help: 'stop after this many shots', parse: wholeNumber('--count', 1) },
    { flags: '--every <time>', help: 'capture a time-lapse, until --count or Ctrl-C: 10s, 2m', parse: parseInterval },
    { flags: '--layout <template>', help: 'as for import (default: {year}/{date}/{name}.{ext})' },
    { flags: '--move', help: "do not leave the shots on the camera's card" },
    { flags: '--overwrite', help: 'let preview replace a file' },
  ],
  completes: NAMES,
  async run(runtime, [typed = 'settings', ...args], flags) {
    const name = NAMES.find((each) => each === typed);
    if (!name)
      throw new WpdError('usage', `There is no action "${typed}"`, {
        advice: typed.includes('=')
          ? `Write it as: wpd camera settings ${typed}`
          : (didYouMean(typed, NAMES) ?? `Choose from: ${NAMES.join(', ')}.`),
      });
    const stray = Object.keys(flags).find((flag) => !(ACTIONS[name] as string[]).includes(flag));
    if (stray)
      throw new WpdError('usage', `--${stray} does not go with "camera ${name}"`, { advice: 'See: wpd camera --help' });
    await (await import('../runners/camera')).ACTIONS[name](runtime, args, flags);
  },
};
