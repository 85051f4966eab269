// What `ui` and `serve` share.
import { wholeNumber } from '../../helpers/option-values';
import { unlessAborted } from '../../helpers/timing';
import { openInBrowser } from '../../host/browser';
import type { Server } from '../../serve';
import { note, noteProse, print, printRaw } from '../../terminal/output';
import type { OptionSpec } from '../command';
import type { Runtime } from '../runtime';

export const PORT: OptionSpec = {
  flags: '-p, --port <number>',
  help: 'listen on this port (default: 0, any free one)',
  parse: wholeNumber('--port', 0),
};

/** Prints the URL, and serves until Ctrl-C. */
export async function keepServing(
  runtime: Runtime,
  server: Server,
  what: string,
  opens: boolean | undefined,
): Promise<void> {
  try {
    if (runtime.json) printRaw(`${JSON.stringify({ url: server.url })}\n`);
    else print(server.url);
    noteProse(`Serving ${what}. Whoever has that URL on this computer can use it. Ctrl-C stops.`, 'dim');
    if (opens) openInBrowser(server.url, () => note('No browser could be started. Open the URL yourself.', 'yellow'));
    await unlessAborted(new Promise(() => undefined), runtime.signal);
  } finally {
    await server.close();
  }
}
