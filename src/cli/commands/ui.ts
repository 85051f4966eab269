import { picturesFolder } from '../../host/pictures-folder';
import { WpdError } from '../../protocol/errors';
import { serveAnyDevice } from '../../serve';
import { noteWarning } from '../../terminal/output';
import type { CommandSpec } from '../command';
import { keepServing, PORT } from '../runners/serving';

export const ui: CommandSpec<{ port?: number; open?: boolean; library?: string }> = {
  name: 'ui',
  summary: 'manage the device in your browser',
  details: 'It needs no device to start: the page waits for one, and lets you choose among several.',
  examples: ['wpd ui', 'wpd ui --library photos --no-open -d demo'],
  options: [
    { flags: '--library <folder>', help: 'import photos into this folder (default: your Pictures folder)' },
    { flags: '--no-open', help: 'only print the URL' },
    PORT,
  ],
  async run(runtime, _args, { port, open, library = picturesFolder() }) {
    const [device, second] = runtime.selectors;
    if (second !== undefined)
      throw new WpdError('usage', 'The page shows one device at a time', {
        advice: 'Give --device once, or choose in the page.',
      });
    await runtime.waitForAny();
    const server = await serveAnyDevice(device, { ...runtime.openOptions, port, library, onWarning: noteWarning });
    await keepServing(runtime, server, 'the page', open);
  },
};
