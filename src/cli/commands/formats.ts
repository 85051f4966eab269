import { printFormats } from '../../terminal/text/service';
import type { CommandSpec } from '../command';
import { SERVICE } from '../shared-options';

export const formats: CommandSpec<{ service?: string }> = {
  name: 'formats',
  summary: 'list the formats that a service holds',
  examples: ['wpd formats -d demo'],
  options: [SERVICE],
  async run(runtime, _args, { service }) {
    const found = await (await runtime.service(service)).formats({ signal: runtime.signal });
    runtime.show(found, () => printFormats(found));
  },
};
