import { wholeNumber } from '../../helpers/option-values';
import { unlessAborted } from '../../helpers/timing';
import { openInBrowser } from '../../host/browser';
import { serve as startServer } from '../../serve';
import { note, noteProse, noteWarning, print, printRaw } from '../../terminal/output';
import type { CommandSpec } from '../command';

export const serve: CommandSpec<{ port?: number; open?: boolean }> = {
  name: 'serve',
  arguments: '[path]',
  summary: 'serve the device to file managers and browsers',
  details:
    'It prints a URL for WebDAV and for a browser, which works on this computer only. With --json it prints one line.',
  examples: ['wpd serve --open -d demo', 'wpd serve /DCIM --read-only --port 8080 -d demo'],
  options: [
    {
      flags: '-p, --port <number>',
      help: 'listen on this port (default: 0, any free one)',
      parse: wholeNumber('--port', 0),
    },
    { flags: '--open', help: 'open the page in your browser' },
  ],
  completes: 'device',
  async run(runtime, [path], { port, open }) {
    const device = await runtime.open();
    const server = await startServer(device, { path, port, onWarning: noteWarning });
    try {
      if (runtime.json) printRaw(`${JSON.stringify({ url: server.url })}\n`);
      else print(server.url);
      noteProse(`Serving ${device.info.name}. Whoever has that URL on this computer can use it. Ctrl-C stops.`, 'dim');
      if (open) openInBrowser(server.url, () => note('No browser could be started. Open the URL yourself.', 'yellow'));
      await unlessAborted(new Promise(() => undefined), runtime.signal);
    } finally {
      await server.close();
    }
  },
};
