import { note, print } from '../../terminal/output';
import type { CommandSpec } from '../command';

export const services: CommandSpec<{ service?: string }> = {
  name: 'services',
  summary: "list the device's services",
  examples: ['wpd services -d demo'],
  options: [{ flags: '-s, --service <service>', help: 'show only this one' }],
  async run(runtime, _args, { service }) {
    const found =
      service === undefined
        ? await (await runtime.open()).services({ signal: runtime.signal })
        : [(await runtime.service(service)).info];
    runtime.show(found, () => {
      for (const { name, type, id } of found) print(`${name}  ${type}  ${id}`);
      if (found.length === 0) note('The device offers no services.');
    });
  },
};
