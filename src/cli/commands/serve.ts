import { serve as startServer } from '../../serve';
import { noteWarning } from '../../terminal/output';
import type { CommandSpec } from '../command';
import { keepServing, PORT } from '../runners/serving';

export const serve: CommandSpec<{ port?: number; open?: boolean; library?: string }> = {
  name: 'serve',
  arguments: '[path]',
  summary: 'serve the device to file managers and browsers',
  details:
    'It prints a URL for WebDAV and for a browser, which works on this computer only. With --json it prints one line.',
  examples: ['wpd serve --open -d demo', 'wpd serve /DCIM --read-only --port 8080 -d demo'],
  options: [
    PORT,
    { flags: '--library <folder>', help: 'let the page import photos into this folder' },
    { flags: '--open', help: 'open the page in your browser' },
  ],
  completes: 'device',
  async run(runtime, [path], { port, open, library }) {
    const device = await runtime.open();
    const server = await startServer(device, { path, port, library, onWarning: noteWarning });
    await keepServing(runtime, server, device.info.name, open);
  },
};
