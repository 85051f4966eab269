import { printServiceEvents } from '../../terminal/service-text';
import type { CommandSpec } from '../command';
import { withJsonParameters } from '../parameter-json';
import { SERVICE } from '../shared-options';

export const events: CommandSpec<{ service?: string }> = {
  name: 'events',
  summary: 'list the events that a service raises',
  examples: ['wpd events -d demo'],
  options: [SERVICE],
  async run(session, _args, { service }) {
    const found = await (await session.service(service)).events({ signal: session.signal });
    session.show(found.map(withJsonParameters), () => printServiceEvents(found));
  },
};
