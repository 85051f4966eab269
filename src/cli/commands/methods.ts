import { printMethods } from '../../terminal/text/service';
import type { CommandSpec } from '../command';
import { withJsonParameters } from '../output/parameter-json';
import { SERVICE } from '../shared-options';

export const methods: CommandSpec<{ service?: string }> = {
  name: 'methods',
  summary: "list a service's methods and their parameters",
  examples: ['wpd methods -d demo'],
  options: [SERVICE],
  async run(runtime, _args, { service }) {
    const found = await (await runtime.service(service)).methods({ signal: runtime.signal });
    runtime.show(found.map(withJsonParameters), () => printMethods(found, 'full'));
  },
};
