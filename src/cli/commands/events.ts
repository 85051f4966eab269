import { printServiceEvents } from '../../terminal/text/service';
import type { CommandSpec } from '../command';
import { withJsonParameters } from '../output/parameter-json';
import { SERVICE } from '../shared-options';

export const events: CommandSpec<{ service?: string }> = {
  name: 'events',
  summary: 'list the events that a service raises',
  examples: ['wpd events -d demo'],
  options: [SERVICE],
  async run(runtime, _args, { service }) {
    const found = await (await runtime.service(service)).events({ signal: runtime.signal });
    runtime.show(found.map(withJsonParameters), () => printServiceEvents(found, 'full'));
  },
};
