import { printFormats } from '../../terminal/service-text';
import type { CommandSpec } from '../command';
import { SERVICE } from '../shared-options';

export const formats: CommandSpec<{ service?: string }> = {
  name: 'formats',
  summary: 'list the formats that a service holds',
  examples: ['wpd formats -d demo'],
  options: [SERVICE],
  async run(session, _args, { service }) {
    const found = await (await session.service(service)).formats({ signal: session.signal });
    session.show(found, () => printFormats(found));
  },
};
